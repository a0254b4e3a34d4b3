"""What a search works on: domains, and cliques that must not be monochromatic."""

from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import UNLIMITED, Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

_BYTES_PER_MEMBER = 64  # in all the copies that simplification makes of a list


class Constraints(NamedTuple):
    domains: Domains
    cliques: Cliques
    family: Family | None = None  # if set, `cliques` are only some of its sets, and all count

    def within(self, vertices: Array) -> "Constraints":
        """The listed cliques that lie within these vertices, which are numbered in this order."""
        number = np.full(self.domains.n, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        starts, members = self.cliques.starts, number[self.cliques.members]
        cliques = Cliques(starts, members).select(np.minimum.reduceat(members, starts[:-1]) >= 0)
        return Constraints(self.domains.restrict(vertices), cliques)

    def load(self, slack: float) -> Array:
        """How much the cliques constrain each vertex. The greater `slack`, the less the large ones count."""
        sizes = self.cliques.sizes
        weights = np.repeat(float(self.domains.k + slack) ** -sizes, sizes)
        return np.bincount(self.cliques.members, weights, self.domains.n)


class Referee:
    """Finds the cliques that a candidate coloring violates, beyond those that the constraints list.

    One hard candidate must not hold up the other searches, so it gives up at times, and then has twice the
    patience when it is asked again.
    """

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        family = constraints.family
        self._finder = family.finder(limits) if family else None
        self._patience = tuning.LAZY_STEPS + 200 * (_edges(family.graph) if family else 0)

    def violated(self, colors: Array) -> tuple[Cliques | None, float]:
        """Some such cliques, or None if it gave up; and about how many seconds that took."""
        if self._finder is None:
            return Cliques.from_lists([]), 0
        before = self._finder.steps
        cliques, valid = self._finder.monochromatic(colors, steps=self._patience)
        seconds = costs.checking(self._finder.steps - before)
        if valid or len(cliques):
            return cliques, seconds
        self._patience *= 2
        return None, seconds


def few_cliques(family: Family, limits: Limits, leeway: int = 1) -> Cliques | None:
    """All the cliques, unless they are so many that it is better to look for them as they are needed."""
    cap = leeway * tuning.FEW_CLIQUES + tuning.FEW_PER_EDGE * _edges(family.graph)
    members = min(12 * cap, limits.memory // _BYTES_PER_MEMBER)
    cliques, finished = family.find(limits, cap=cap, members=members, steps=2000 * cap)
    return cliques if finished else None


def small_cliques(family: Family, limits: Limits) -> Cliques:
    """The smallest cliques, beginning with the edges in no triangle, for a lazy search to start with."""
    finder, edges, members = family.finder(limits), _edges(family.graph), limits.memory // _BYTES_PER_MEMBER
    least, *others = family.small_sizes(limits)
    cap, steps = UNLIMITED if least == 2 else tuning.FEW_CLIQUES, tuning.LAZY_STEPS + 100 * edges
    cliques = finder.find(largest=least, cap=cap, members=members, steps=steps).cliques
    for size in others:
        cap = tuning.FEW_CLIQUES + edges
        more, finished = finder.find(largest=size, cap=cap, members=members, steps=tuning.LAZY_STEPS)
        if not finished:
            break
        cliques = more
    return cliques


def _edges(graph: Graph) -> int:
    return min(graph.size, tuning.COUNTED_EDGES * graph.n)
