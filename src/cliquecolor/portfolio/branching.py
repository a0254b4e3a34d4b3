"""The search of `search/counter.pyx` as one object that counts, lists and samples, like the tables."""

import itertools
import logging
import math
import random
from collections.abc import Generator, Iterator
from functools import cached_property, lru_cache, partial

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.builds import fastest
from cliquecolor.core.errors import MemoryLimitError, option
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.search.counter import MOST_VERTICES, Counter

log = logging.getLogger(__name__)

_Cube = tuple[tuple[int, int], ...]

_BYTES_PER_MEMBER = 32
_BATCH = 1 << 16  # colors
_KEPT_BRANCHES = 1 << 14


def lengths() -> Iterator[float]:
    """Of the rounds, in seconds."""
    return (tuning.BRIEF_COUNT * 3.0**round for round in itertools.count())


class Branching:
    def __init__(self, problem: Problem, limits: Limits, sets: Cliques | None = None) -> None:
        n, source = problem.graph.n, problem.graph.source
        if n > MOST_VERTICES:
            raise MemoryLimitError(f"branching takes at most {MOST_VERTICES:,} vertices, not {n:,}", source)
        if sets is None:
            sets, finished = Family.of(problem).find(limits, members=limits.memory // _BYTES_PER_MEMBER)
            if not finished:
                raise MemoryLimitError(
                    f"branching cannot hold all the cliques; raise {option('memory')}", source
                )
        self._problem, self._limits, self._sets, self._n = problem, limits, sets, n
        self._make = partial(_make, sets, problem.lists or {})
        self._totals: dict[int, int | None] = {}

    def rounds(self, k: int, alone: bool = False) -> Generator[bool]:
        """After each, whether the count is known. `alone`, it keeps to one thread, and repeats exactly."""
        limits = self._limits
        for round, seconds in enumerate(lengths()):
            if self._problem.has_cubes or (round > 3 and not alone):
                break
            if round < 2:  # the first is too brief for a decomposition
                handicap, cache = (
                    (self._handicaps, tuning.CACHE_WORDS) if round else (np.ones(self._n), 1 << 15)
                )
                self._counter = self._make(k, handicap, cache, limits).enter()
            self._totals[k] = self._counter.count(limits, seconds)
            yield self._totals[k] is not None
        from cliquecolor.portfolio.context import open_context
        from cliquecolor.search.cubes.tally import Tally
        from cliquecolor.search.cubes.tasks import Idle

        log.info("counting by %s", "cubes")
        make = partial(self._make, k, self._handicaps, tuning.CACHE_WORDS)
        job = Tally(make, Idle([vars(self).pop("_counter")] if round else []))
        with open_context(self._problem, (), limits, "count") as context:
            threads, start = context.threads, limits.elapsed
            assert threads
            for total in job.total(threads, context.cluster, context.checkpoint, context.limits):
                self._totals[k] = total
                if total is None and limits.elapsed > start + seconds:
                    yield False
                    start, seconds = limits.elapsed, 3 * seconds
        yield True

    def count(self, k: int, alone: bool = False) -> int:
        if self._totals.get(k) is None:
            any(self.rounds(k, alone))
        return self._totals[k] or 0

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        return self.listed((), up_to_renaming, math.inf) or iter(())

    def listed(self, cube: _Cube, renaming: bool, seconds: float) -> Iterator[Int32s] | None:
        """The colorings in a cube, unless it takes so long to find the first, or that there is none."""

        def batches(rows: Int32s, is_over: bool) -> Iterator[Int32s]:
            yield rows
            while not is_over:
                rows, is_over = self._lister.fill(
                    min(128 * len(rows), _BATCH // self._n) + 1, self._limits, 0.1
                )
                yield rows

        first, is_over = self._lister.enter(cube, True, renaming).fill(1, self._limits, seconds)
        return filter(len, batches(first, is_over)) if len(first) or is_over else None

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        """Each goes down the tree by the counts of the branches. Then the colors of each run are shuffled."""
        total, counter, limits = self.count(k, alone=True), self._counter, self._limits

        @lru_cache(_KEPT_BRANCHES)
        def branches(cube: _Cube, count: int) -> list[tuple[_Cube, int]]:
            cubes = [(*cube, choice) for choice in counter.branch(cube) or []]
            counts = [counter.enter(below).count(limits) or 0 for below in cubes[:-1]]
            return list(zip(cubes, [*counts, count - sum(counts)], strict=False))

        rng, runs = random.Random(str(self._problem.seed)), list(map(range, counter.cuts, counter.cuts[1:]))
        for _ in range(number if total else 0):
            cube, count, ticket = _Cube(), total, rng.randrange(total)
            while below := branches(cube, count):
                for cube, count in below:  # noqa: B007
                    if ticket < count:
                        break
                    ticket -= count
            colors = counter.enter(cube, listing=True).fill(1, limits)[0]
            used = sorted(set(colors[0].tolist()))
            names = [name for run in runs for name in rng.sample(run, sum(color in run for color in used))]
            yield np.array(names, np.int32)[np.searchsorted(used, colors)]

    @cached_property
    def _lister(self) -> Counter:
        return self._make(self._problem.k or 0, np.ones(self._n), 0, self._limits)

    @cached_property
    def _handicaps(self) -> Array:
        """Down a narrow decomposition, a search soon comes to small components, and often to the same."""
        from cliquecolor.decompositions.tree.elimination import eliminate
        from cliquecolor.decompositions.tree.finder import find_tree_decomposition

        n, widest = self._n, tuning.GUIDING_WIDTH
        depth, handicap = np.zeros(n + 1), np.ones(n)
        if self._sets.sizes.max(initial=0) > widest:
            return handicap
        graph = self._sets.graph(n)
        tree = find_tree_decomposition(graph, self._limits, 0, widest, 10 * tuning.BRIEF_COUNT)
        if tree.width <= min(widest if self._problem.k == 2 else 2 * widest / 3, n / 2):
            order, parent, *_ = eliminate(graph, tree)
            for place in reversed(range(n)):
                depth[place] = depth[parent[place]] + 1
            handicap[order] = 1.5 ** depth[:n]
        return handicap


def _make(sets: Cliques, lists: Lists, k: int, handicap: Array, cache_words: int, limits: Limits) -> Counter:
    """Each worker takes the build that suits its processor."""
    return fastest(Counter)(sets, k, lists, handicap, cache_words, limits)
