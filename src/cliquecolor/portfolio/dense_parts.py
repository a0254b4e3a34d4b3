"""Lower bounds for large graphs: the smallest cliques among a few vertices often have no coloring already."""

import logging
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.listed import decide_listed
from cliquecolor.search import cones
from cliquecolor.search.constraints import Constraints, inside
from cliquecolor.search.rounds import Search, Verdict

log = logging.getLogger(__name__)


def with_dense_parts(search: Search, constraints: Constraints, context: Context) -> Search:
    """The search takes turns with that of a dense part. Listed cliques mostly need only its first round."""
    domains, cliques, family = constraints
    if domains.n < 2 * tuning.DENSE_PARTS[0] or (not family and len(cliques) < tuning.CROWDED * domains.n):
        return search

    def rounds() -> Iterator[Verdict | None]:
        if not family:
            yield search()
        # Cones go first: a part would cut them, and keep the whole from its turn.
        if cones.suits(constraints, context.limits):
            seconds = tuning.CONES_PER_PAIR * np.count_nonzero(cliques.sizes == 2)
            if verdict := cones.Cones(constraints, context.limits).step(min(seconds, tuning.LONGEST_CONES)):
                yield verdict
        for turn, refutation in enumerate(_refutations(constraints, context), 1):
            yield refutation or (None if turn % tuning.DENSE_TURNS else search())
        while True:
            yield search()

    return rounds().__next__


def _refutations(constraints: Constraints, context: Context) -> Iterator[Verdict | None]:
    """Each part gets a moment, the smallest first, and the last that is still open gets further rounds."""
    hard = verdict = None
    context.limits.report(f"trying {constraints.domains.k} colors on a dense part")
    for part in dense_parts(constraints, context.limits):
        log.info("a dense part has %d vertices and %d cliques", part.domains.n, len(part.cliques))
        search = decide_listed(part, context)
        verdict = next(filter(None, (search() for _ in range(tuning.DENSE_ROUNDS))), None)
        if verdict and verdict.colors is None:
            yield verdict
        hard = None if verdict else search
    while hard and not verdict:
        yield None
        verdict = hard()
    if verdict and verdict.colors is None:
        yield verdict


def dense_parts(constraints: Constraints, limits: Limits) -> list[Constraints]:
    """Nested parts, the smallest first. They are what is left as the least constrained vertices go."""
    domains, cliques, family = constraints
    cliques = _smallest(family, limits) if family else cliques
    kept, parts = np.arange(domains.n), []
    for size in reversed(tuning.DENSE_PARTS):
        while len(kept) > size and len(cliques):
            limits.check()
            sizes = cliques.sizes
            load = np.bincount(cliques.members, np.repeat((domains.k + 2.0) ** -sizes, sizes), len(kept))
            share = 0.75 if len(cliques.members) > tuning.MANY_MEMBERS else 0.93
            count = max(size, int(share * np.count_nonzero(load)))
            best = np.sort(np.argsort(-load, kind="stable")[:count])
            kept, cliques = kept[best], inside(len(kept), cliques, best)
        if 2 * size <= domains.n and len(cliques):
            parts.append(Constraints(domains.restrict(kept), cliques))
    return parts[::-1]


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
            if (
                count >= len(rank)
                or len(cliques) << min(size, 8) > cap
                or 4 * finder.steps > tuning.POOL_STEPS
            ):
                break
            count *= 2
        pool.append(found.select(found.sizes == size))
        if 16 * sum(map(len, pool)) > cap:
            break
    return Cliques.concatenate(pool)
