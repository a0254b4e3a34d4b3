"""Upper bounds for dense graphs: no neighborhood contains a maximal clique, so it can be one color class."""

import numpy as np

from cliquecolor.core.arrays import Bools, Int32s
from cliquecolor.core.cliques import CliqueFinder
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

NAME = "peeling"

_SHARE = 1 / 5  # of the uncolored vertices that a neighborhood must take for peeling to go on
_STEPS = 200_000_000  # for each check of the rest


def peel(graph: Graph, limits: Limits) -> Int32s | None:
    """Peel off the largest neighborhood until the rest holds no maximal clique; None if they are small."""
    colors, rest = np.ones(graph.n, np.int32), np.ones(graph.n, bool)
    finder = None
    while (center := _center(graph, rest)) is not None:
        rest[graph.neighbors(center)] = False
        colors += rest
        finder = finder or CliqueFinder(graph, limits)
        # Only the rest is in doubt, so the other vertices get colors of their own.
        if finder.monochromatic(np.where(rest, 0, np.arange(1, graph.n + 1)), cap=1, steps=_STEPS).finished:
            return colors
    return None


def _center(graph: Graph, rest: Bools) -> int | None:
    """The vertex with the most neighbors in `rest`, if that is enough."""
    counts = graph.degrees
    if not rest.all():
        counts = np.diff(np.searchsorted(np.flatnonzero(rest[graph.indices]), graph.indptr))
    center = int(counts.argmax())
    return center if counts[center] >= _SHARE * rest.sum() else None
