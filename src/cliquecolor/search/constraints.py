"""What a search works on: domains, and cliques that must not be monochromatic."""

from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.listing import CliqueFinder, Cliques
from cliquecolor.core.arrays import Array, Bools
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

SECONDS_PER_STEP = 3e-9  # of `CliqueFinder`

_FEW = 60_000  # cliques are few up to this many, and so many more for each edge:
_FEW_PER_EDGE = 3
_SMALL = (2, 3, 4)  # the sizes of the cliques that a lazy search starts with
_FIRST_STEPS = 20_000_000


class Constraints(NamedTuple):
    domains: Domains
    cliques: Cliques
    graph: Graph | None = None  # if set, `cliques` are only some of its maximal cliques, and all count
    ignored: Bools | None = None  # except those through these vertices


class Referee:
    """Finds the cliques that a candidate coloring violates, beyond those that the constraints list.

    One hard candidate must not hold up the other searches, so it gives up at times, and then has twice the
    patience when it is asked again.
    """

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        graph = constraints.graph
        self._finder = None if graph is None else CliqueFinder(graph, limits, constraints.ignored)
        self._patience = _FIRST_STEPS + 200 * (0 if graph is None else graph.m)

    def violated(self, colors: Array) -> tuple[Cliques | None, float]:
        """Some such cliques, or None if it gave up; and about how many seconds that took."""
        if self._finder is None:
            return Cliques.from_lists([]), 0
        before = self._finder.steps
        cliques, valid = self._finder.monochromatic(colors, steps=self._patience)
        seconds = 5e-4 + SECONDS_PER_STEP * (self._finder.steps - before)
        if valid or len(cliques):
            return cliques, seconds
        self._patience *= 2
        return None, seconds


def inside(n: int, cliques: Cliques, vertices: Array) -> Cliques:
    """The cliques that lie within these vertices, which are numbered in this order."""
    number = np.full(n, -1, np.int32)
    number[vertices] = np.arange(len(vertices))
    members = number[cliques.members]
    return Cliques(cliques.starts, members).select(np.minimum.reduceat(members, cliques.starts[:-1]) >= 0)


def few_cliques(finder: CliqueFinder, limits: Limits, leeway: int = 1) -> Cliques | None:
    """All the cliques, unless they are so many that it is better to look for them as they are needed."""
    cap = leeway * _FEW + _FEW_PER_EDGE * finder.graph.m
    members = min(12 * cap, limits.memory // 32)
    cliques, finished = finder.find(cap=cap, members=members, steps=2000 * cap)
    return cliques if finished else None


def small_cliques(finder: CliqueFinder) -> Cliques:
    """The smallest cliques, beginning with the edges in no triangle. They constrain a coloring the most."""
    cliques = finder.find(largest=_SMALL[0]).cliques
    for size in _SMALL[1:]:
        more, finished = finder.find(cap=_FEW + finder.graph.m, largest=size, steps=_FIRST_STEPS)
        if not finished:
            break
        cliques = more
    return cliques
