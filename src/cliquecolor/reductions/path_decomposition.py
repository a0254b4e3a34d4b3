"""The path decomposition that an order of the vertices gives."""

import numpy as np

from cliquecolor.core.arrays import Array, offsets, owners
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.reductions.requirements import require_size


def path_edges(length: int) -> Array:
    """The edges of the path on 0..length-1."""
    return np.arange(length - 1, dtype=np.int32)[:, None] + np.arange(2, dtype=np.int32)


def path_decomposition(graph: Graph, order: Array) -> TreeDecomposition:
    """One bag for each vertex in `order`, where it enters. It stays until its last neighbor has entered.

    The vertices that are not in `order` are in every bag.
    """
    length = max(len(order), 1)
    position = np.full(graph.n, -1, np.int64)
    position[order] = np.arange(len(order))
    everywhere = np.flatnonzero(position < 0).astype(np.int32)
    last = position.copy()
    np.maximum.at(last, owners(graph.indptr), position[graph.indices])
    stays = offsets(last[order] - position[order] + 1)
    require_size("the path decomposition", bag_entries=int(stays[-1]) + length * len(everywhere))

    entered = owners(stays)
    bag = entered + np.arange(stays[-1]) - stays[entered]
    by_bag = np.argsort(bag, kind="stable")
    starts = offsets(np.bincount(bag, minlength=length) + len(everywhere))
    passing = np.zeros(starts[-1], np.bool_)
    passing[np.arange(len(bag)) + (bag[by_bag] + 1) * len(everywhere)] = True
    members = np.empty(starts[-1], np.int32)
    members[passing] = order[entered[by_bag]]
    members[~passing] = np.tile(everywhere, length)
    return TreeDecomposition(starts, members, path_edges(length), graph.names)
