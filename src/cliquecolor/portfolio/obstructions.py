"""Lower bounds from some of the sets: if those have no coloring, the whole has none."""

import logging
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.local import LocalSearch
from cliquecolor.search.rounds import Step, Verdict

log = logging.getLogger(__name__)


def is_crowded(part: Part) -> bool:
    domains, cliques, family = part.constraints
    return bool(family) or len(cliques) >= tuning.CROWDED * domains.n


def densest(part: Part, haste: int, trial: float) -> Step | None:
    """Nested parts, which are what is left as the least constrained vertices go."""
    if not (sizes := _sizes(part, haste)):
        return None
    (domains, cliques, family), limits = part.constraints, part.context.limits
    rest, subsets = Constraints(domains, _smallest(family, limits) if family else cliques), []
    for size in reversed(sizes):
        while rest.domains.n > size and len(rest.cliques):
            limits.check()
            load = rest.load(2)
            share = (0.75 if len(rest.cliques.members) > tuning.MANY_MEMBERS else 0.93) ** haste
            count = max(size, int(share * np.count_nonzero(load)))
            rest = rest.within(np.sort(np.argsort(-load, kind="stable")[:count]))
        subsets.append(rest)
    return _Refuter(reversed(subsets), part.context, trial)


def hardest(part: Part, walk: LocalSearch, seconds: float) -> Verdict | None:
    """Once the walk has all but colored the sets, it is stuck at what has no coloring, however sparse."""
    is_due = seconds >= tuning.WALK_AFTER * part.size and walk.is_close
    if not is_due or not (sizes := _sizes(part, 1)):
        return None
    order = np.argsort(-walk.trouble(), kind="stable")
    subsets = (part.constraints.within(np.sort(order[:size])) for size in sizes)
    return _Refuter(subsets, part.context._replace(threads=None), tuning.SPOT_TRIAL)(seconds)


def _sizes(part: Part, haste: int) -> list[int]:
    most = 0 if part.context.is_aside else part.constraints.domains.n // (2 * haste)
    return [size for size in tuning.DENSE_PARTS if size <= most]


class _Refuter:
    """A `Step`. Each of some ever larger subsets gets a trial. With threads, the last keeps its race."""

    def __init__(self, subsets: Iterator[Constraints], context: Context, trial: float) -> None:
        self._subsets = (subset for subset in subsets if len(subset.cliques))
        self._context, self._trial = context._replace(is_aside=True), trial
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
