"""Every value that steers a search. They decide how long it takes, and no positive ones change an answer.

The model-based tester holds them to that. Seconds are counted work: see `costs`.
"""

# The race. Each round is twice as long as the one before
FIRST_ROUND, LONGEST_ROUND = 5e-4, 1.5  # seconds
THREADED_ROUND = 0.004  # seconds; a shorter round is over before a thread could take its part
AHEAD = 3  # rounds that local search may be ahead of the others
REFUTATION_PATIENCE = 8  # rounds that a refutation may wait for its turn
SOON, LATER, LATE = 0.001, 0.03, 1.5  # seconds of a race after which further rows join it,
SETUP_PER_MEMBER = 4e-7  # and so many more for each vertex of each set,
SOLO_PER_MEMBER, SOLO = 3e-6, 0.04  # and up to so many more again, in which local search colors most parts
WALK_AFTER, LAYOUT_PER_MEMBER = 5e-8, 1e-7  # seconds a member before the walk, and before a brief branching
LAST_SEARCH_PER_MEMBER = 2e-6  # seconds that a race lasts if only local search has the memory

# The ladder
FIRST_TURN, TURN_PER_EDGE = 0.02, 1e-6  # seconds of a rung, in which most sparse graphs are decided
DESCENT_EDGES, DESCENT = 10_000, 0.4  # from which local search descends, with this share of a rung's time,
FAR_DESCENT = 2.5  # or with this, if its goal is two rungs or more above the lowest
CHECK_PER_EDGE, DESCENT_BYTES = 5e-8, 400  # seconds that a coloring costs it, and its room for each vertex
DESCENT_DEBT = 0.1  # seconds that a coloring does not wipe off its account: the lowest rung may be easy
BOUND_AFTER = 0.2  # seconds on a given k; then each rung above gets one turn, for the bound at a limit
WIDE_GAP = 4  # rungs between the bounds, from which the middle one takes turns with them

# Rules
MANY_EDGES = 40  # for each vertex, from which peeling and sweeps go before a listing,
UNLISTED_PER_ARC, UNLISTED = 5e-7, 0.06  # for so many seconds at most,
SWEEP_PER_ARC, FEW_SWEEPS = 1e-7, 0.15  # and the time of a few sweeps
PROBED_EDGES = 500_000  # up to which a listing is tried all the same,
PROBE, PROBE_STEPS = 16, 400  # of so many cliques for each vertex, and in so many steps for each edge
MODULES_AFTER, MODULES_PER_ARC = 0.7, 8e-8  # seconds of search on listed cliques, and in a dense graph
SHRINKAGE, LAZY_SHRINKAGE = 0.75, 0.98  # of the vertices that modules may leave, with and without a list
BLOCK_GROUPS = 4  # about so many races take the blocks of a part; a hard group is cut again
SPLIT_BYTES = 50  # for each arc, to find blocks, modules or a decomposition

# Tables in the race
HEAD_START = 0.3  # seconds that they may take before any have been spent on search
FAR_OFF = 100  # times their share; tables that cost more get only a brief search for a better decomposition
LAZY_TABLES = 0.5  # seconds of search among many cliques, before a decomposition is so much as looked for
MODULE_WIDTH = 16  # the signatures seldom finish above it
SUBSET_VERTICES = 32

# Cubes in the race
MANY_CLIQUES = 10  # times as many as are listed at first; branching can take those
GROWTH = 0.2  # their share grows by this times the root of their seconds: a long run is mostly theirs
IN_REACH = 50  # while the work left is at most so many times the work done,
SPRINT = 25  # they get so many times their share
BACKLOG = 4  # bundles for each thread of a cluster: none waits for the network, and no subtree starts late

# Reading: so many edges, bytes and characters at a time, whose arrays stay in the cache
EDGE_BLOCK, SCAN_BLOCK, TEXT_BLOCK = 1 << 15, 1 << 17, 1 << 20

# Small graphs
SMALL_VERTICES = 512
SMALL_STEPS = 2_000_000  # for each k and each 64 vertices: about a millisecond
QUICK_CHECK = 64  # vertices, among which the verifier needs no thread to keep to a limit
CENSUS_STEPS = 10_000_000  # more, since the portfolio holds the GIL

# Listing and verifying
FEW_CLIQUES = 60_000  # cliques are few up to this many, and so many more for each edge,
FEW_PER_EDGE = 3
COUNTED_EDGES = 50  # of at most so many. Beyond, the listing alone would hold up the search
LAZY_STEPS = 20_000_000
VERIFIER_TURN = 100_000_000  # steps
DENSE = 0.25  # the share of pairs that are edges from which a frame is a whole color class,
DENSE_IF_LARGE, LARGE_DEGREE = 0.03, 150  # and that where filling a frame for each vertex takes too long
UNORDERED_VERTICES = 24  # vertices; so few are not worth ordering
WORDS_PER_NEIGHBOR = 4  # up to which a row of bits is quicker to go through than a list of neighbors
MANY_COLORS = 64  # above this, short domains are worth more than the symmetry between the colors
WIDEST_CHECK = 20

# Peeling and local search
PEELED_SHARE = 1 / 5  # of the uncolored vertices that a neighborhood must take for peeling to go on
LARGE_NEIGHBORHOOD = 1 / 30  # of all vertices; local search makes larger classes than a smaller neighborhood
PEELING_STEPS = 200_000_000  # for each check of the rest
WALK_COLORS = 256
THREADED_SWEEP = 100_000  # steps that are worth waking a thread for
PRICE_STEPS = 5_000_000  # beyond which a move of the sweeps counts as too dear
REMEMBERED_DEGREE = 16  # below this, a price is found sooner than its examples are fetched
ANCHORS = 64

# Belief propagation
BELIEF_VERTICES = 150  # from which it joins a race
DESCENT_PER_ARC = 4e-7  # seconds before it joins a descent
THREADED_BELIEFS = 10_000  # members that are worth waking a thread for
FIRST_RUN, STRONGEST = 120, 1.5  # sweeps, in which the mean bonus grows to this
CLOSE = 0.01  # violated sets for each vertex; a run that stalls below this has frozen
MENDED, MENDING = 0.001, 5  # those from which the walk takes over at once, for the time of so many sweeps
DOUBT_PER_RUN, LONGEST_REST = 0.3, 20  # times the length of a run, which pass before it
EASY_ENTROPY = 0.45  # for each vertex; above it the walk is quicker, and below 0 a coloring is unlikely

# Patterns
PIGEONHOLE_STEPS, PIGEONHOLE_PER_EDGE = 3_000_000, 8  # for each size of clique
CONES_PER_VERTEX, CONES_START = 2e-5, 0.3  # seconds at first: in a sparse graph, enough to try every apex
CONES_FROM = 300  # vertices; among fewer, SAT is sooner done than that
CONES_PER_PAIR, LONGEST_CONES = 2e-6, 1  # more in a dense one, where the first apexes are mostly right
HIGHEST_CONE = 300
STRAY_EDGES = 16  # a base may lose one edge in so many, if they are strays of a larger graph

# Subsets of the cliques
DENSE_PARTS = (256, 512, 1024)  # vertices; branching takes no more
CROWDED = 8  # listed cliques for each vertex, below which a dense part is a mere spot
DENSE_TRIAL, SPOT_TRIAL = 0.3, 0.035  # seconds for each
SPOT_HASTE = 4  # a spot stands out, so vertices go so many times as fast, and it is as much smaller
POOL = 300_000  # cliques from which the parts are cut
POOL_STEPS = 60_000_000  # for one listing
MANY_MEMBERS = 200_000  # up to which vertices are dropped with care

# Branching and SAT
BRANCHING_VERTICES = 1024
BRANCHING_CROWDED = 20  # cliques through the average vertex
BRANCHING_SYMMETRY = 0.08
SMALL_FORMULA = 250_000  # literals; a short round on so few is over before a child process could start
SHORT_SAT = 0.1  # seconds
SYMMETRY_AFTER = 0.5  # seconds of search, since a graph that is settled by then has no use for it
SYMMETRY_SHARE = 0.2  # of the search so far

# Cubes and symmetry. Stored checkpoints spare their work only with these as they are
CUBES_SYMMETRY = 0.3
PROPAGATIONS = 8  # passes over the cliques
FAN = 16  # the cubes that one is cut into
CUBE_PATIENCE = 2  # budgets that one cube may take, about; what it has had is lost if it is then cut
LONGEST_TASK = 4.0  # seconds, beyond which a budget does not grow
LIGHT_TASK = 0.03  # seconds: light budgets grow from no more than this. Less would add work
UNTRIED_TOP = 0.001  # of the tree; light parts of a larger cube go out untried, or a cluster waits for them
SAMPLED_SHARE = 0.01  # of the tree. Two cuts go below it, so a twentieth of a run covers a dozen subtrees
LEAST_PAYLOAD = 50  # times the cost of sending a bundle, which its worker bears too
ORDERED = 200  # vertices along which colorings are compared
RENAMED = 16  # those along which a formula breaks the symmetry of the colors
COMPARED = 32  # those that a permutation moves, in a formula; colorings seldom agree on more
SYMMETRY_CLAUSES = 60_000
PERMUTATIONS = 300  # a certificate holds up to 1,000
CLOSED_ORBITS = 12  # vertices in whole orbits, all of whose colorings a search can afford to go through

# Treewidth
PLAIN_WIDTH = 64  # a plain order is given up above this, where no table fits
GREEDY_WIDTH = 128
PLAIN_EDGES = 200_000  # edges; past this, a plain order may make even minimum degree a waste of time
FIRST_ANNEALING, ANNEALING_GROWTH = 0.008, 1.5  # seconds from the best so far, and how the rounds lengthen
STEPS_PER_PLACE = 30  # in a bag; a shorter round could not reach every vertex
EXHAUSTED = 100  # times n^4 steps: a small graph has given all it has by then
TABLE_BITS = 36  # no table of more than 2^36 entries is worth a thought
GREEDY_SLACK = 2  # how much wider than the best a greedy decomposition may well be
LAST_RESORT = 4.0  # seconds of search for a decomposition whose tables fit the memory at all
THREADED_CELLS = 1 << 18  # cell operations from which a step repays waking the threads
CHAIN = 24  # clauses that unit propagation may go through in place of a lemma

# Clique-width
MATRIX_VERTICES = 2500  # vertices; up to here even a sparse graph can afford an adjacency matrix
SPARSE_EDGES = 16  # edges for each vertex; up to here a tree decomposition is worth a try
HOPELESS_WIDTH = 64  # a width that annealing will not bring within reach of the tables
WIDTH_SLACK = 4  # how much wider than at the start a node may become
PHASE_MOVES = 20_000  # in a phase
IDLE_PHASES = 3  # rounds of all phases that may pass without a better tree
MOST_PHASES = 16
FIRST_BEAM = 4
WIDENING = 4
BEAM_POOL = 2  # times the beam: so many of the least dangerous signatures are sifted for undominated ones
BREADTH = 6  # the i-th best signature of a child offers up to this * k * beam / i to the pool
RELAXED_WIDENING = 24  # of the beam; they are of use only once it holds whole tables
COLOR_HANDICAP = 8  # how many times less work each further color gets
ENTRY_FEE = 2  # times the work of planning, which the least open k has to itself
LARGEST_THREAT = 6  # vertices; dense graphs have few smaller ones
THREADED_PAIRS = 100_000  # pairs of signatures for each thread
THREADED_ROWS = 16  # for each, since the threads find many of the same signatures

# Subsets, and counting
LEAST_DIMENSIONS, MOST_DIMENSIONS = 16, 26  # of one transform; the largest takes about a second
ORACLE_SLICE = 22  # so many dimensions are transformed between two looks at the limits
BRIEF_VERTICES, BRIEF_COUNT = 128, 0.001  # seconds of search among so few, before the tables are planned
CHEAP_COUNT = 0.3  # seconds; a method this quick is not worth comparing with the others
TABLE_LEAD = 8  # the tables run once they cost only so many rounds of the search
GUIDING_WIDTH = 28  # up to which a tree decomposition guides the search, and a first look for one goes
BITS_PER_SET = 1500  # in a table for two colors, up to which that is quicker than branching
CACHED_SETS, CACHE_WORDS = 6, 1 << 27  # for each vertex of a component that is cached; and for each thread
COUNTED_WIDTH = 12  # signatures with multiplicities seldom finish above this

# Witnesses
FIRST_NEIGHBORHOOD, NEIGHBORHOOD_GROWTH, LAST_NEIGHBORHOOD = 6, 5, 250  # it grows by a fifth
QUESTION = 0.09  # seconds of an exact search on each subset, before the others get a second round
NEIGHBORHOOD_TRIAL = 0.3  # seconds for each
FOR_THE_CHECK = 0.2  # the share of the time that is kept for it
AFTER_INTERRUPT = 1  # seconds for a witness of the bound so far
WHOLE_GRAPH = 10.0  # seconds for the value of a graph whose subgraphs are too many
FIRST_DROP = 16  # one vertex in so many is tried at first
BALLS, BALL_STEPS = 200, 20_000  # for a graph that the exact search cannot take
BALL_EDGES = 10**8  # to go through for all of them
