"""A proper coloring is a clique coloring, and first fit finds one without looking at a single clique."""

import numpy as np

from cliquecolor.cliques.listing import degeneracy_ranks
from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast

NAME = "greedy"


def first_fit(graph: Graph) -> Int32s:
    """A proper coloring with at most one color more than the degeneracy."""
    order = np.argsort(-degeneracy_ranks(graph))
    colors, seen_by = np.zeros(graph.n, np.int32), np.full(graph.n + 2, -1, np.int64)
    fast(_fit, 2 * graph.m + graph.n)(graph.indptr, graph.indices, order, seen_by, colors)
    return colors


@bare_kernel
def _fit(indptr: Int64s, indices: Int32s, order: Int64s, seen_by: Int64s, colors: Int32s) -> None:
    for v in order:
        for arc in range(indptr[v], indptr[v + 1]):
            seen_by[colors[indices[arc]]] = v
        colors[v] = 1
        while seen_by[colors[v]] == v:
            colors[v] += 1
