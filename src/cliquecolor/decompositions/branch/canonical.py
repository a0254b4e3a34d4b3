"""Numbering a graph by its structure, so that a heuristic's result does not depend on the given numbers."""

import numpy as np

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.graph import Graph

_MOST_STEPS = 5_000_000


def structural_order(graph: Graph) -> Int64s:
    """The vertices of a graph without isolated ones, by color refinement, with ties broken one at a time.

    Isomorphic graphs come out equal if each tie is between symmetric vertices and the work is not too much.
    """
    words = np.random.default_rng(0).integers(1 << 62, size=graph.n + 1)
    colors = np.zeros(graph.n, np.int64)
    for _ in range(_MOST_STEPS // (2 * graph.m + 20 * graph.n + 1000)):
        around = np.add.reduceat(words[colors][graph.indices], graph.indptr[:-1])
        _, refined, sizes = np.unique(
            3 * around + (words[colors] >> 1), return_inverse=True, return_counts=True
        )
        if len(sizes) == colors.max() + 1:
            if len(sizes) == graph.n:
                break
            refined[np.argmax(refined == np.argmax(sizes > 1))] = len(sizes)
        colors = refined
    return np.argsort(colors, kind="stable")
