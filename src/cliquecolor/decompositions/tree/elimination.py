"""Elimination orders: a tree decomposition with one bag for each vertex.

Forgetting the vertices in some order makes each vertex's later neighbors pairwise adjacent. The later
neighbors in that filled graph are the vertex's *scope*; with the vertex they are its bag, and the first
of them is its parent.
"""

import math
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import root
from cliquecolor.decompositions.tree.passes import find_scopes, outer_bags


class Elimination(NamedTuple):
    order: Int32s  # the vertices, in the order that they are forgotten
    parent: Int32s  # of each place in `order`, as a place; n for a root
    starts: Int64s  # the scope of order[i] is scopes[starts[i]:starts[i + 1]]
    scopes: Int32s  # as ascending places in `order`

    @property
    def width(self) -> int:
        return int(np.diff(self.starts).max(initial=-1))

    def to_tree_decomposition(self, graph: Graph) -> TreeDecomposition:
        """The bags, less each that lies within the bag of a child."""
        if not graph.n:
            return TreeDecomposition.from_bags([[]])
        return TreeDecomposition(*outer_bags(*self), graph.names)


def forgetting_order(graph: Graph, decomposition: TreeDecomposition) -> Int32s:
    """An order in which a walk up the tree forgets the vertices. Its width is at most the tree's."""
    return np.lexsort((graph.degrees, -root(decomposition).top)).astype(np.int32)


def eliminate(graph: Graph, decomposition: TreeDecomposition) -> Elimination:
    """The elimination that a decomposition of this graph stands for."""
    elimination = eliminate_in_order(graph, forgetting_order(graph, decomposition), graph.n)
    assert elimination is not None
    return elimination


def eliminate_in_order(
    graph: Graph, order: Array, max_width: int, room: float = math.inf
) -> Elimination | None:
    """The elimination in this order, or None once a scope is over `max_width`, or all are over `room`."""
    order = np.ascontiguousarray(order, np.int32)
    if not (found := find_scopes(graph, order, min(max_width, graph.n), room)):
        return None
    starts, scopes = found
    parent = np.full(graph.n, graph.n, np.int32)
    inner = np.diff(starts) > 0
    parent[inner] = scopes[starts[:-1][inner]]
    return Elimination(order, parent, starts, scopes)
