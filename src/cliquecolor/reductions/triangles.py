"""The check that a graph is triangle-free."""

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, kernel


@kernel
def _find_triangle(indptr: Int64s, indices: Int32s, seen_from: Int32s) -> tuple[int, int, int]:
    """A triangle, or three times -1. Each edge costs the lesser degree of its ends."""
    for v in range(len(seen_from)):
        for i in range(indptr[v], indptr[v + 1]):
            seen_from[indices[i]] = v
        for i in range(indptr[v], indptr[v + 1]):
            u = indices[i]
            if indptr[u + 1] - indptr[u] <= indptr[v + 1] - indptr[v]:
                for j in range(indptr[u], indptr[u + 1]):
                    if seen_from[indices[j]] == v:
                        return v, u, indices[j]
    return -1, -1, -1


def require_triangle_free(graph: Graph) -> None:
    """Raise, naming a triangle, if the graph has one."""
    work = graph.m * min(int(graph.degrees.max(initial=0)), 100)
    triangle = fast(_find_triangle, work)(graph.indptr, graph.indices, np.full(graph.n, -1, np.int32))
    if triangle[0] >= 0:
        a, b, c = (graph.names[int(v)] for v in sorted(triangle))
        raise InputError(f"the graph must be triangle-free, but has the triangle {a}, {b}, {c}", graph.source)
