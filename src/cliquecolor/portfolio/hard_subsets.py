"""Lower bounds from some of the cliques: if those have no coloring, the whole has none."""

import contextlib
import heapq
import itertools
import logging

import numpy as np

from cliquecolor.cliques.evidence import Pattern
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.traversal import two_sides
from cliquecolor.portfolio.context import Context, Part
from cliquecolor.portfolio.runners import Step
from cliquecolor.search import branching
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.local import LocalSearch, fits
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sat import solving as sat
from cliquecolor.simplify.passes import cycles

log = logging.getLogger(__name__)

ODD_CYCLE = "odd-cycle"


def sides_of_pairs(constraints: Constraints) -> Int32s | Verdict:
    """Colors 1 and 2 for the ends of the forbidden pairs, and 0 elsewhere; or else an odd cycle of them."""
    domains, cliques, _ = constraints
    pairs = cliques.select(cliques.sizes == 2)
    found = two_sides(*cycles(pairs.starts, pairs.members, domains.n))
    if found[0] is not None:
        return found[0]
    return Verdict(None, ODD_CYCLE, pattern=Pattern(domains.in_whole(found[1]), [len(found[1]) // 2]))


class Walk:
    """Local search, with a look at the cliques that gave it most trouble after each of its first rounds."""

    def __init__(self, part: Part) -> None:
        self._constraints, self._context = constraints, context = part.constraints, part.context
        self.walker = LocalSearch(constraints, context.limits, context.seed, part.hint)
        self._subsets = [] if branching.suits(constraints, context.limits) else list(tuning.SUBSETS)

    @classmethod
    def of_part(cls, part: Part) -> Step | None:
        return cls(part) if fits(part.constraints, part.context.limits) else None

    def first_round(self) -> Verdict | None:
        """Long enough to color most graphs, however large, unless it stalls."""
        part = tuning.FIRST_WALK_PER_MEMBER * len(self.walker.cliques.members) / 10
        for _ in range(10):
            before = self.walker.violations
            if verdict := self.walker.step(part):
                return verdict
            if part > tuning.FIRST_WALK and self.walker.violations > tuning.STALLED * before:
                break
        return self(tuning.FIRST_WALK)

    def __call__(self, seconds: float) -> Verdict | None:
        if (verdict := self.walker.step(seconds)) or not self._subsets:
            return verdict
        return refute_subset(self._constraints, self.walker, self._subsets.pop(0), self._context)


def refute_subset(
    constraints: Constraints, local: LocalSearch, count: int, context: Context
) -> Verdict | None:
    """Give the SAT solver a short round on the hardest `count` cliques, if those are few among all."""
    if 4 * count > len(local.cliques):
        return None
    subset = hardest(constraints, local, count)
    if not len(subset.cliques) or sat.literals(subset) > tuning.SMALL_FORMULA:
        return None
    with contextlib.closing(sat.SatSearch(subset, context.children, context.limits, context.seed)) as search:
        verdict = search.step(tuning.SHORT_SAT)
    if verdict is None or verdict.colors is not None:
        return None
    log.info("%d of the %d cliques already have no coloring", len(subset.cliques), len(local.cliques))
    return verdict


def hardest(constraints: Constraints, local: LocalSearch, count: int) -> Constraints:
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
    vertices, numbers = np.unique(subset.members, return_inverse=True)
    return Constraints(
        constraints.domains.restrict(vertices), Cliques(subset.starts, numbers.astype(np.int32))
    )
