"""Breadth-first search."""

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast


def breadth_first(graph: Graph, start: int = 0) -> tuple[Int32s, Int32s]:
    """The vertices, component by component from that of `start`, and their parents. A root is its own."""
    order, parent = np.empty(graph.n, np.int32), np.full(graph.n, -1, np.int32)
    fast(_visit, 2 * (graph.n + graph.m))(graph.indptr, graph.indices, start, order, parent)
    return order, parent


def count_components(graph: Graph) -> int:
    return int(np.count_nonzero(breadth_first(graph)[1] == np.arange(graph.n)))


@bare_kernel
def _visit(indptr: Int64s, indices: Int32s, start: int, order: Int32s, parent: Int32s) -> None:
    end = 0
    for head in range(len(order)):
        if head == end:
            while parent[start] >= 0:
                start = (start + 1) % len(order)
            order[end], parent[start] = start, start
            end += 1
        v = order[head]
        for i in range(indptr[v], indptr[v + 1]):
            if parent[indices[i]] < 0:
                order[end], parent[indices[i]] = indices[i], v
                end += 1
