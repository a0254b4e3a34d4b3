"""What work costs, in seconds of a typical machine.

Budgets count work and never read the clock, so that a run can be repeated. These figures let different
engines share the time fairly. A change to one can change which coloring a seed gives, but no verdict.
"""

# A step of a kernel, as that kernel counts them
BRANCHING_STEP = 6e-10  # about a vector of a plane
ANNEALING_STEP = 8e-10  # rotations of an elimination tree
SWEEP_STEP = 1.5e-9  # a word of a row, or a neighbor, while a color is priced
COUNTING_STEP = 2e-9  # a word of a set, in the search that counts
TABLE_STEP = 2e-9  # an operation on a cell
CLIQUE_STEP = 3e-9  # a word of a row, in the search for cliques
GREEDY_STEP = 3e-9  # a neighbor, in a greedy elimination
CONE_STEP = 6e-8  # a neighbor, in Python's sets


def checking(steps: int) -> float:
    """The search for the cliques that a coloring violates, with the passes of NumPy around it."""
    return 5e-4 + CLIQUE_STEP * steps


def peeling(k: int, edges: int, steps: int) -> float:
    """One try: a pass over the edges for each color, and a search among the vertices that are left."""
    return 2e-4 + 6e-9 * k * edges + CLIQUE_STEP * steps


def walk_step(violations: int) -> float:
    """A set through the vertex that moves. The more places are in trouble, the fewer are in the cache."""
    return min(6e-9 + 4e-12 * violations, 2.5e-8)


def belief_sweep(members: int, k: int) -> float:
    """A call from Python, and a message of k numbers to each member of each set."""
    return 2e-6 + (5e-9 + 1.2e-9 * k) * members


def refining(n: int, members: int) -> float:
    """A round of color refinement: some calls of NumPy, a sort of the vertices, and a pass over the sets."""
    return 4e-5 + 2e-8 * n + 8e-9 * members


def conflict(literals: int, variables: int) -> float:
    """One of the SAT solver. It grows with the formula, and above all with the length of a watch list."""
    return 1.2e-5 + literals * (1e-10 + 1e-7 / variables)


def trial(size: int) -> float:
    """Random colors for so many vertices and edges, and the verifier on them."""
    return 1e-4 + 2e-8 * size


SAMPLED_VERTEX = 2e-5  # the counts of its branches, in Python
SAT_VARIABLE = 1e-6  # for each call, since the model comes back as a list
SAT_LITERAL = 2e-7  # of a clause that is added, through Python

SENDING = 0.003  # what Dask's client and scheduler take for each bundle of tasks

# The least budget of a task of cubes, which repays setting its solver up


def branching_task(cliques: int) -> float:
    """Some five times the layout of the cliques. Longer tasks would fill a cluster late."""
    return 0.004 + 1.5e-7 * cliques


def sat_task(literals: int) -> float:
    """Each starts a process, and loads the formula. Stored checkpoints need this as it is."""
    return 1.0 + 5e-6 * literals


# Decompositions and tables
MINIMUM_DEGREE_EDGE = 1e-6
PLAN_EDGE = 2e-6  # that elimination, and the tables' plan for it


def minimum_fill(edges: int, width: int) -> float:
    """Each edge is looked at about once for each vertex of its bag. Wide bags are rows of bits."""
    return 1e-3 + 1e-7 * edges * min(width, 40)


def primal_graph(pairs: float) -> float:
    """Building it from the pairs within listed cliques, and loading the code of the tables."""
    return 0.03 + 3e-7 * pairs


def branch_decomposition(n: int, edges: int) -> float:
    """The first that the finder gives, in Python for each vertex."""
    return 2e-4 * n + 1e-6 * edges


SUBSET = 2e-10  # with two colors, a subset is a bit of a table
SUBSET_VERTEX, SUBSET_PRODUCT = 8e-9, 3e-10  # with more, it is transformed for each vertex, and multiplied
