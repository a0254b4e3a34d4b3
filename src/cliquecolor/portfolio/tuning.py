"""The values that decide the portfolio's order of work. Those of single engines are in `engines`.

Seconds are counted work, at the speed of a typical machine.
"""

# Which k is next
WIDE_GAP = 4  # rungs between the bounds, from which the middle one takes turns with them
FEW_COLORS = 6  # a question about more colors is first asked about this many, which costs less

# Taking a graph apart
LARGE_BLOCK = 24  # vertices; smaller blocks have few cliques, and stay together
LISTED_ROUNDS, LAZY_ROUNDS = 4, 1  # most graphs are decided in these, sooner than they can be taken apart
SHRINKAGE = 0.75  # modules that leave no more of the vertices than this are always worth using

# Before a race
FIRST_WALK = 0.02  # seconds of local search, which colors most graphs,
FIRST_WALK_PER_MEMBER = 2e-7  # and so many more for each vertex of each clique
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
SPRINT = 15  # they get so many times their share
BACKLOG = 2  # tasks for each thread of a cluster, so that none waits for the network
