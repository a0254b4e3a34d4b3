"""True twins lie in the same maximal cliques. Give them different colors, and all of those are settled."""

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.core.arrays import Int32s, scrambled
from cliquecolor.core.problem import Lists
from cliquecolor.core.traversal import count_neighbors


def color_twins(family: Family, lists: Lists | None) -> Int32s:
    """Colors 1 and 2 for each class of twins without lists, and 0 for the other vertices.

    Closed neighborhoods are compared by 64-bit hashes. A collision could only drop cliques, and so make no
    lower bound wrong; and every coloring is verified.
    """
    graph = family.graph
    if not family.maximal:
        return np.zeros(graph.n, np.int32)
    keys = scrambled(graph.n, 0)
    hashes = keys + count_neighbors(graph, keys)
    free = np.delete(np.arange(graph.n), np.fromiter(lists or (), np.int64))
    ascending = np.sort(hashes[free])  # far quicker than the stable sort, which is kept for the few twins
    twins = free[np.isin(hashes[free], ascending[1:][np.diff(ascending) == 0])]
    order = twins[np.argsort(hashes[twins], kind="stable")]
    repeats = np.flatnonzero(np.diff(hashes[order]) == 0)
    colors = np.zeros(graph.n, np.int32)
    colors[order[repeats]] = 1
    colors[order[repeats + 1]] = 2
    return colors
