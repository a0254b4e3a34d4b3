"""The search as one object that counts, lists and samples, as each of the tables is."""

import logging
import math
from collections.abc import Callable, Generator, Iterator
from functools import cached_property, partial
from itertools import count

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.builds import fastest
from cliquecolor.core.errors import MemoryLimitError, option
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.search import counting
from cliquecolor.search.counter import MOST_VERTICES, Counter

log = logging.getLogger(__name__)

_BYTES_PER_MEMBER = 32


def lengths() -> Iterator[float]:
    """Of the rounds, in seconds."""
    return (tuning.BRIEF_COUNT * 3.0**round for round in count())


class Branching:
    def __init__(self, problem: Problem, limits: Limits, sets: Cliques | None = None) -> None:
        graph, finished = problem.graph, True
        if sets is None and graph.n <= MOST_VERTICES:
            sets, finished = Family.of(problem).find(limits, members=limits.memory // _BYTES_PER_MEMBER)
        if sets is None or not finished:
            cause = f"takes at most {MOST_VERTICES:,} vertices, not {graph.n:,}"
            if not finished:
                cause = f"cannot hold all the cliques; raise {option('memory')}"
            raise MemoryLimitError(f"{graph.source + ': ' if graph.source else ''}branching {cause}")
        self._problem, self._limits, self._sets = problem, limits, sets
        self._totals: dict[int, int] = {}

    def rounds(self, k: int, alone: bool = False) -> Generator[bool]:
        """After each, whether the count is known. `alone`, it keeps to one thread, and repeats exactly."""
        limits, total = self._limits, None
        for round, seconds in enumerate(lengths()):
            if self._problem.has_cubes or (round > 3 and not alone):
                break
            if round < 2:  # the first is too brief for a decomposition
                handicap = self._handicaps if round else np.ones(self._problem.graph.n)
                self._counter = self._maker(k, handicap)(limits).enter()
            if (total := self._counter.count(limits, seconds)) is not None:
                log.info("counting by %s", "branching")
                self._totals[k] = total
            yield total is not None
        from cliquecolor.portfolio.context import open_context
        from cliquecolor.search.cubes.tally import Tally

        job = Tally(self._maker(k, self._handicaps), [self._counter] if round else [])
        with open_context(self._problem, (), limits, "count") as context:
            threads, start = context.threads, limits.elapsed
            assert threads
            for total in job.total(threads, context.cluster or threads, context.checkpoint, context.limits):
                if total is not None:
                    log.info("counting by %s", "cubes")
                    self._totals[k] = total
                elif limits.elapsed > start + seconds:
                    yield False
                    start, seconds = limits.elapsed, 3 * seconds
        yield True

    def count(self, k: int, alone: bool = False) -> int:
        if k not in self._totals:
            any(self.rounds(k, alone))
        return self._totals[k]

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        return self.listed([], up_to_renaming, math.inf) or iter(())

    def listed(self, cube: list[tuple[int, int]], renaming: bool, seconds: float) -> Iterator[Int32s] | None:
        """The colorings in a cube, unless it takes so long to find the first, or that there is none."""
        first, is_over = self._lister.enter(cube, True, renaming).fill(1, self._limits, seconds)
        batches = filter(len, counting.colorings(self._lister, first, self._limits))
        return batches if len(first) or is_over else None

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        total = self.count(k, alone=True)
        return counting.samples(self._counter, total, number, self._problem.seed, self._limits)

    @cached_property
    def _lister(self) -> Counter:
        return self._maker(self._problem.k or 0, np.ones(self._problem.graph.n))(self._limits)

    @cached_property
    def _handicaps(self) -> Array:
        return counting.handicaps(self._problem.graph.n, self._sets, self._limits)

    def _maker(self, k: int, handicap: Array) -> Callable[[Limits], Counter]:
        return partial(_make, self._sets, k, self._problem.lists or {}, handicap)


def _make(*arguments: object) -> Counter:
    """Each worker takes the build that suits its processor."""
    return fastest(Counter)(*arguments)  # type: ignore[arg-type]
