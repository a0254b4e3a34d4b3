"""Elimination orders: a tree decomposition with one bag for each vertex.

Forgetting the vertices in some order makes each vertex's later neighbors pairwise adjacent. The later
neighbors in that filled graph are the vertex's *scope*; with the vertex they are its bag, and the first
of them is its parent.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, doubled
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import root


class Elimination(NamedTuple):
    order: Int32s  # the vertices, in the order that they are forgotten
    parent: Int32s  # of each vertex, or -1
    starts: Int64s  # the scope of order[i] is scopes[starts[i]:starts[i + 1]]
    scopes: Int32s  # as ascending places in `order`

    @property
    def width(self) -> int:
        return int(np.diff(self.starts).max(initial=-1))

    def to_tree_decomposition(self, graph: Graph) -> TreeDecomposition:
        """The bags, less each that lies within the bag of a child."""
        n, sizes = graph.n, np.diff(self.starts)
        if not n:
            return TreeDecomposition.from_bags([[]])
        above = np.full(n, n - 1)  # the last bag joins the components
        above[sizes > 0] = self.scopes[self.starts[:-1][sizes > 0]]
        stand_in = np.arange(n)
        covers_parent = np.flatnonzero(sizes == sizes[above] + 1)
        stand_in[above[covers_parent]] = covers_parent
        while not np.array_equal(further := stand_in[stand_in], stand_in):
            stand_in = further
        kept = stand_in == np.arange(n)
        bag_of = (np.cumsum(kept) - 1)[stand_in]
        edges = np.stack((bag_of, bag_of[above]), axis=1)
        places = np.insert(self.scopes, self.starts[:-1], np.arange(n))[np.repeat(kept, sizes + 1)]
        starts = np.append(0, np.cumsum(sizes[kept] + 1))
        return TreeDecomposition(starts, self.order[places], edges[edges[:, 0] != edges[:, 1]], graph.names)


def forgetting_order(graph: Graph, decomposition: TreeDecomposition) -> Int32s:
    """An order in which a walk up the tree forgets the vertices. Its width is at most the tree's."""
    return np.lexsort((graph.degrees, -root(decomposition).top)).astype(np.int32)


def eliminate(graph: Graph, decomposition: TreeDecomposition) -> Elimination:
    """The elimination that a decomposition of this graph stands for."""
    elimination = eliminate_in_order(graph, forgetting_order(graph, decomposition), graph.n)
    assert elimination is not None
    return elimination


def eliminate_in_order(graph: Graph, order: Array, max_width: int) -> Elimination | None:
    """The elimination in this order, or None as soon as a scope has more than `max_width` vertices."""
    order = np.ascontiguousarray(order, np.int32)
    place = np.empty(graph.n, np.int32)
    place[order] = np.arange(graph.n)
    starts = np.zeros(graph.n + 1, np.int64)
    work = 4 * graph.m + graph.n * min(max_width, graph.n, 10)
    scopes = fast(_scopes, work)(graph.indptr, graph.indices, order, place, max_width, starts)
    if starts[-1] < 0:
        return None
    parent = np.full(graph.n, -1, np.int32)
    inner = np.diff(starts) > 0
    parent[order[inner]] = order[scopes[starts[:-1][inner]]]
    return Elimination(order, parent, starts, scopes[: starts[-1]])


@kernel
def _scopes(
    indptr: Int64s, indices: Int32s, order: Int32s, place: Int32s, max_width: int, starts: Int64s
) -> Int32s:
    """A scope is the later neighbors together with the children's scopes. Too wide: starts[-1] is -1."""
    n = len(order)
    scopes = np.empty(len(indices) + n, np.int32)
    seen_by = np.full(n, -1, np.int32)
    child, sibling = np.full(n, -1, np.int32), np.full(n, -1, np.int32)
    end = 0
    for i in range(n):
        if end + n - i > len(scopes):
            scopes = doubled(scopes)
        seen_by[i] = i
        c = child[i]
        while c >= 0:
            for j in range(starts[c], starts[c + 1]):
                end = _insert(scopes, starts[i], end, scopes[j], seen_by, i)
            c = sibling[c]
        for j in range(indptr[order[i]], indptr[order[i] + 1]):
            if place[indices[j]] > i and end - starts[i] <= max_width:
                end = _insert(scopes, starts[i], end, place[indices[j]], seen_by, i)
        if end - starts[i] > max_width:
            starts[n] = -1
            break
        starts[i + 1] = end
        if end > starts[i]:
            sibling[i], child[scopes[starts[i]]] = child[scopes[starts[i]]], i
    return scopes


@inline_kernel
def _insert(scopes: Int32s, start: int, end: int, u: int, seen_by: Int32s, i: int) -> int:
    """Add u to the ascending scopes[start:end] unless it is there. Returns the new end."""
    if seen_by[u] == i:
        return end
    seen_by[u] = i
    j = end
    while j > start and scopes[j - 1] > u:
        scopes[j] = scopes[j - 1]
        j -= 1
    scopes[j] = u
    return end + 1
