"""From vertices whose forbidden sets rule out k colors, to some of which none can be left out.

The least constrained vertices go, many at a time while that works. A coloring without one vertex shows that
it is needed, and by recoloring often that others are too.
"""

import logging
import math
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Part, Start
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.symmetry.least import central_order
from cliquecolor.simplify.stripping import Stripped
from cliquecolor.witnesses.rotation import rotate

log = logging.getLogger(__name__)


def decide(
    constraints: Constraints, context: Context, hint: Int32s | None = None, seconds: float = math.inf
) -> Verdict | None:
    """Those that come with a hint are stripped already."""
    domains, cliques, _ = constraints
    if not len(cliques) or domains.k < 2:
        return Verdict(None if len(cliques) else domains.colors_of(0), "trivial")
    start = None if hint is None else Start(hint)
    return Race(Part(constraints, context, start, is_stripped=bool(start)))(seconds)


def dense_neighborhood(whole: Constraints, context: Context) -> Array | None:
    """Vertices around the most constrained one that are soon seen to have no coloring, if there are such."""
    domains, cliques, _ = whole
    order = islice(context.limits.checked(central_order(domains.n, cliques)), tuning.LAST_NEIGHBORHOOD)
    vertices, count = np.zeros(0, np.int64), tuning.FIRST_NEIGHBORHOOD
    while more := list(islice(order, count)):
        vertices = np.sort(np.append(vertices, more))
        if not (verdict := decide(whole.within(vertices), context, seconds=tuning.NEIGHBORHOOD_TRIAL)):
            break
        if verdict.colors is None:
            return vertices
        count = len(vertices) // tuning.NEIGHBORHOOD_GROWTH + 1
    return None


class Shrinker:
    """`keep` hears of each smaller set of constraints that has no coloring. No domain may be empty."""

    def __init__(
        self, constraints: Constraints, context: Context, keep: Callable[[Constraints], None]
    ) -> None:
        self._context, self._keep = context, keep
        self._now = constraints
        self._needed = np.zeros(constraints.domains.n, bool)
        self._colors = np.zeros(constraints.domains.n, np.int32)  # of the last coloring

    def shrink(self) -> None:
        self._adopt(np.arange(self._now.domains.n), Stripped(self._now))
        count = self._now.domains.n // tuning.FIRST_DROP + 1
        while not self._needed.all():
            domains, cliques, _ = self._now
            self._context.limits.report(f"a witness of {domains.n} vertices", self._needed.sum(), domains.n)
            open_ones = np.flatnonzero(~self._needed)
            gone = open_ones[np.argsort(self._now.load(1)[open_ones], kind="stable")[:count]]
            if not self._is_colorable(np.delete(np.arange(domains.n), gone)):
                continue
            if len(gone) == 1:
                incidence, flag = cliques.incidence(domains.n), self._context.limits.flag
                rotate(incidence, domains, int(gone[0]), self._colors.copy(), self._needed, flag)
            count = max(len(gone) // 2, 1)

    def _is_colorable(self, vertices: Array) -> bool:
        """If they are not, they are all that is left."""
        stripped = Stripped(self._now.within(vertices))
        core = stripped.core._replace(domains=replace(stripped.core.domains, traced=False))
        verdict = decide(core, self._context, self._colors[vertices[stripped.kept]])
        assert verdict
        if verdict.colors is None:
            self._adopt(vertices, stripped)
        else:
            self._colors[vertices] = stripped.extend(verdict.colors)
        return verdict.colors is not None

    def _adopt(self, vertices: Array, stripped: Stripped) -> None:
        vertices, self._now = vertices[stripped.kept], stripped.core
        self._needed, self._colors = self._needed[vertices], self._colors[vertices]
        log.info("a witness of %d vertices and %d sets", len(vertices), len(self._now.cliques))
        self._keep(self._now)
