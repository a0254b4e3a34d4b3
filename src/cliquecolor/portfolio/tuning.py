"""The values that decide the portfolio's order of work. Those of single engines are in `engines`.

Seconds are counted work, at the speed of a typical machine.
"""

# Which k is next
WIDE_GAP = 4  # rungs between the bounds, from which the middle one takes turns with them
FEW_COLORS = 6  # a question about more colors is first asked about this many, which costs less

# The descent of the upper bound
DESCENT_EDGES = 30_000  # with so many it gets as much time as the searches for one k, and with fewer less,
DESCENT_SHARE = 1.5  # but never more than this many times as much
DESCENT_PER_EDGE, LONGEST_DESCENT = 2e-6, 2  # seconds on top: large graphs make all other rounds run long
BRIEF, BRIEF_PER_EDGE = 0.003, 3e-8  # seconds; about what it takes to verify a coloring
MANY_EDGES = 40  # for each vertex, from which it goes first,
HEAD_START_PER_EDGE = 1e-7  # with so many seconds for each color
LAST_DESCENT_PER_EDGE = 3e-6  # and with so many once the other searches are out of memory

# Dense parts
DENSE_PARTS = (256, 512, 1024)  # vertices; branching takes no more
DENSE_ROUNDS = 3  # that each gets at first
DENSE_TURNS = 3  # that an open one then gets for each round on the whole, which is no easier
CROWDED = 8  # listed cliques for each vertex, below which SAT finds its own way to a dense part
CONES_PER_PAIR, LONGEST_CONES = 2e-6, 1  # seconds before any part; enough where the first apexes are right

# Taking a graph apart
LARGE_BLOCK = 24  # vertices; smaller blocks have few cliques, and stay together
LISTED_ROUNDS, LAZY_ROUNDS = 4, 1  # most graphs are decided in these, sooner than they can be taken apart
SHRINKAGE = 0.75  # modules that leave no more of the vertices than this are always worth using
SPLIT_BYTES = 100  # for each edge, to find blocks, modules or a decomposition

# Before a race
FIRST_WALK = 0.02  # seconds of local search, which colors most graphs,
FIRST_WALK_PER_MEMBER = 2e-7  # and so many more for each vertex of each clique
STALLED = 0.85  # it ends early once a tenth of the latter leaves this share of the violated cliques
FIRST_SAT = 0.03  # seconds on a single block, which is often refuted before a race could start,
FIRST_SAT_LITERALS = 30_000  # if its formula is no larger
SHORT_ROUNDS = 2  # in these the SAT solver needs no process of its own, which pays among many blocks
FIRST_LAZY_ROUND = 4  # shorter rounds end before they have gathered the cliques that matter

# Hard subsets
SUBSETS = (1000, 3000, 10_000)  # cliques, in one round each

# Tables
HEAD_START = 0.3  # seconds that they may take before any have been spent on search
TABLE_SHARE = 2  # and so many for each that has: their cost is known, and that of a search is not
FAR_OFF = 100  # times their share; tables that cost more get only a brief search for a better decomposition
LAZY_SECONDS = 1.0  # of search among many cliques, before a decomposition is so much as looked for
MODULE_WIDTH = 16  # the signatures seldom finish above it
SUBSET_VERTICES = 32

# Cubes
MANY_CLIQUES = 10  # times as many as are listed at first; branching can take those
GROWTH = 0.2  # their share grows by this times the root of their seconds: a long run is mostly theirs
IN_REACH = 50  # while the work left is at most so many times the work done,
SPRINT = 25  # they get so many times their share
BACKLOG = 4  # bundles for each thread of a cluster: none waits for the network, and no subtree starts late
