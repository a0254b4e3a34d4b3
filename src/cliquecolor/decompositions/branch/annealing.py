"""Improving a branch decomposition by simulated annealing.

A rotation exchanges a node with its uncle, and changes the classes of just one node, its parent. A move
walks a subtree up the tree and down again by rotations, and keeps the walk as far as its best stop. Classes
are told apart by a hash of their outside neighbors alone: a mistake could cost width but not correctness.
"""

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import unnest
from cliquecolor.decompositions.branch.greedy_merging import adjacency_words
from cliquecolor.decompositions.branch.rotations import Annealer

# In each phase a node costs its width to some power, at some temperature. Low powers free misplaced subtrees.
_PHASES = ((1, 0.3), (2, 4), (3, 10), (4, 10))


def annealing_bytes(n: int, width: int) -> int:
    return n * (n // 8 + 96 * (width + tuning.WIDTH_SLACK) + 400)


def anneal(graph: Graph, merges: Int32s, width: int, enough: int, limits: Limits, seed: int) -> Int32s:
    """Merges no wider than the given ones, which have this width. The search ends at width `enough`."""
    n, cap = graph.n, width + tuning.WIDTH_SLACK
    tree = Annealer(adjacency_words(graph), merges, cap, seed % 2**64)
    moves = min(3000 + 30 * n, tuning.PHASE_MOVES)

    def quality() -> tuple[int, int]:
        return int(tree.widths.max()), int(np.count_nonzero(tree.widths == tree.widths.max()))

    best, best_children, last_gain = quality(), tree.children, -1
    for round_ in range(tuning.MOST_PHASES):
        if best[0] <= enough or round_ - last_gain > tuning.IDLE_PHASES:
            break
        for power, temperature in _PHASES:
            tree.anneal(np.arange(2.0 * cap + 1) ** power / temperature, moves, limits.flag)
            limits.report("improving the branch decomposition", round_, tuning.MOST_PHASES)
            if quality() < best:
                best, best_children, last_gain = quality(), tree.children, round_
    return unnest(2 * n - 2, dict(enumerate(best_children.tolist(), n)), range(n))
