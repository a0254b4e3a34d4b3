"""Lower bounds from some of the sets: if those have no coloring, the whole has none."""

import logging
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict

log = logging.getLogger(__name__)


def is_crowded(part: Part) -> bool:
    domains, cliques, family = part.constraints
    return bool(family) or len(cliques) >= tuning.CROWDED * domains.n


class Refuter:
    """A `Step`. Each of some ever larger dense parts gets a trial. With threads, the last keeps its race."""

    def __init__(self, part: Part, trial: float) -> None:
        self._context, self._trial = part.context._replace(is_aside=True), trial
        limits, haste = part.context.limits, 1 if is_crowded(part) else tuning.SPOT_HASTE
        is_large = (
            part.constraints.domains.n >= 2 * haste * tuning.DENSE_PARTS[0] and not part.context.is_aside
        )
        self._subsets = _dense_parts(part.constraints, haste, limits) if is_large else iter(())
        self._race: Race | None = None
        self._left = 0.0  # of the trial

    def __call__(self, seconds: float) -> Verdict | None:
        while True:
            if (not self._race or self._left <= 0) and (subset := next(self._subsets, None)):
                domains, cliques, _ = subset
                log.info("trying a dense part of %d vertices and %d sets", domains.n, len(cliques))
                self._race, self._left = Race(Part(subset, self._context)), self._trial
            turn = seconds if self._context.threads else min(seconds, self._left)
            self._left -= turn
            if not self._race or not (verdict := self._race(turn)):
                return None
            if verdict.colors is None:
                return verdict
            self._race = None


def _dense_parts(constraints: Constraints, haste: int, limits: Limits) -> Iterator[Constraints]:
    """Nested parts, the smallest first. They are what is left as the least constrained vertices go."""
    domains, cliques, family = constraints
    part, parts = Constraints(domains, _smallest(family, limits) if family else cliques), []
    for size in reversed(tuning.DENSE_PARTS):
        while part.domains.n > size and len(part.cliques):
            limits.check()
            load = part.load(2)
            share = (0.75 if len(part.cliques.members) > tuning.MANY_MEMBERS else 0.93) ** haste
            count = max(size, int(share * np.count_nonzero(load)))
            part = part.within(np.sort(np.argsort(-load, kind="stable")[:count]))
        if 2 * haste * size <= domains.n and len(part.cliques):
            parts.append(part)
    return reversed(parts)


def _smallest(family: Family, limits: Limits) -> Cliques:
    """Each small size among as many vertices of high degree as it allows, until the cliques are plenty."""
    rank = np.argsort(np.argsort(-family.graph.degrees, kind="stable"))
    pool, cap = [Cliques.from_lists([])], min(tuning.POOL, limits.memory // 400)
    for size in family.small_sizes(limits):
        count, found = 2 * tuning.DENSE_PARTS[0], pool[0]
        while True:
            finder = family.ignoring(rank >= count).finder(limits)
            cliques, finished = finder.find(cap=cap, largest=size, steps=tuning.POOL_STEPS)
            found = cliques if finished else found
            is_plenty = len(cliques) << min(size, 8) > cap or 4 * finder.steps > tuning.POOL_STEPS
            if is_plenty or count >= len(rank):
                break
            count *= 2
        pool.append(found.select(found.sizes == size))
        if 16 * sum(map(len, pool)) > cap:
            break
    return Cliques.concatenate(pool)
