"""Numbering a graph by its structure, so that a heuristic's result does not depend on the given numbers."""

import numpy as np

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.color_refinement import individualized, refined, tied
from cliquecolor.core.graph import Graph

_MOST_STEPS = 5_000_000


def structural_order(graph: Graph) -> Int64s:
    """The vertices of a graph without isolated ones, by color refinement, with ties broken one at a time.

    Isomorphic graphs come out equal if each tie is between symmetric vertices and the work is not too much.
    """
    words = np.random.default_rng(0).integers(1 << 62, size=graph.n + 1)
    colors = np.zeros(graph.n, np.int64)
    for _ in range(_MOST_STEPS // (2 * graph.m + 20 * graph.n + 1000)):
        if (top := colors.max()) == graph.n - 1:
            break
        colors, _ = refined(colors, words, lambda own: np.add.reduceat(own[graph.indices], graph.indptr[:-1]))
        if colors.max() == top:
            colors = individualized(colors, int(np.where(tied(colors), colors, graph.n).argmin()))
    return np.argsort(colors, kind="stable")
