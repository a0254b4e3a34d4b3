"""Lower bounds from some of the sets: if those have no coloring, the whole has none."""

import heapq
import itertools
import logging
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import distinct
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.local import LocalSearch
from cliquecolor.search.rounds import Verdict

log = logging.getLogger(__name__)


class Refuter:
    """A `Step`. Each of some ever larger subsets gets a trial, and the last may keep its race."""

    def __init__(self, name: str, subsets: Iterator[Constraints], trial: float, context: Context) -> None:
        self._name, self._subsets, self._trial = name, subsets, trial
        self._context = context._replace(is_aside=True)
        self._race: Race | None = None
        self._left = 0.0  # of the trial

    def __call__(self, seconds: float) -> Verdict | None:
        while True:
            if (not self._race or self._left <= 0) and (subset := next(self._subsets, None)):
                domains, cliques, _ = subset
                log.info("trying %s of %d vertices and %d sets", self._name, domains.n, len(cliques))
                self._race, self._left = Race(Part(subset, self._context)), self._trial
            self._left -= seconds
            if not self._race or not (verdict := self._race(seconds)):
                return None
            if verdict.colors is None:
                log.debug("decided by %s", self._name)
                return verdict
            self._race = None


def dense_parts(constraints: Constraints, limits: Limits) -> Iterator[Constraints]:
    """Nested parts, the smallest first. They are what is left as the least constrained vertices go."""
    domains, cliques, family = constraints
    part, parts = Constraints(domains, _smallest(family, limits) if family else cliques), []
    for size in reversed(tuning.DENSE_PARTS):
        while part.domains.n > size and len(part.cliques):
            limits.check()
            load = part.load(2)
            share = 0.75 if len(part.cliques.members) > tuning.MANY_MEMBERS else 0.93
            count = max(size, int(share * np.count_nonzero(load)))
            part = part.within(np.sort(np.argsort(-load, kind="stable")[:count]))
        if 2 * size <= domains.n and len(part.cliques):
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


def hard_subset(constraints: Constraints, local: LocalSearch, count: int) -> Constraints:
    """Up to `count` cliques that hang together, grown from those that gave the local search most trouble."""
    weights, (starts, members, first, through) = local.weights, local.incidence
    chosen = np.zeros(len(weights), bool)
    reached: set[int] = set()
    arrivals = itertools.count()  # among equal weights, the nearest goes first
    violated = np.flatnonzero(local.cliques.monochromatic(local.colors))
    heap = [(0, 0, int(violated[weights[violated].argmax()]))] if len(violated) else []
    while heap and count:
        clique = heapq.heappop(heap)[2]
        if chosen[clique]:
            continue
        chosen[clique], count = True, count - 1
        for v in set(members[starts[clique] : starts[clique + 1]].tolist()) - reached:
            reached.add(v)
            near = through[first[v] : first[v + 1]]
            near = near[np.argsort(-weights[near], kind="stable")[: tuning.FAN_OUT]]
            for entry in zip((-weights[near]).tolist(), arrivals, near.tolist(), strict=False):
                heapq.heappush(heap, entry)
    subset = local.cliques.select(chosen)
    return Constraints(constraints.domains, subset).within(distinct(subset.members))
