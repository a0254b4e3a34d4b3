"""From decisions to bounds: which number of colors to work on next.

A search decides one k in rounds. The length of a round is counted in work and not by the clock, so the same
input always gives the same coloring.
"""

import contextlib
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple, TypeAlias

from cliquecolor.bounds import Bounds
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import thresholds
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem

_ROUNDS = (0.03, 0.1, 0.2, 0.4, 0.8, 1.5)  # about how many seconds each takes; the last repeats
FIRST_LAZY_ROUND = 4  # shorter rounds end before they have gathered the cliques that matter
_WIDE_GAP = 4  # rungs between the bounds, from which the middle one takes turns with them
_FEW_COLORS = 6  # a question about more colors is first asked about this many, which costs less


class Verdict(NamedTuple):
    colors: Int32s | None  # None if k colors do not suffice
    by: str
    width: int | None = None  # of the decomposition that was used

    def map(self, change: Callable[[Int32s], Int32s]) -> "Verdict":
        """The same verdict, with its coloring, if it has one, changed."""
        return self if self.colors is None else self._replace(colors=change(self.colors))


Search: TypeAlias = Generator[None, None, Verdict]  # it yields after each round that leaves k open


def rounds(first: int = 0) -> Iterator[float]:
    """The lengths of a search's rounds, in seconds of a typical machine."""
    yield from _ROUNDS[first:]
    while True:
        yield _ROUNDS[-1]


def advance(search: Search) -> Verdict | None:
    """Run one round."""
    try:
        next(search)
    except StopIteration as end:
        verdict: Verdict = end.value
        return verdict
    return None


def climb(problem: Problem, bounds: Bounds, limits: Limits, decide: Callable[[int], Search]) -> None:
    """Settle the problem with the searches that `decide` makes."""
    lists = (problem.lists or {}).values()
    bounds.refute(max((colors[0] for colors in lists), default=1) - 1, "trivial")
    with contextlib.closing(_Ladder(problem, bounds, decide)) as ladder:
        while not bounds.settled:
            ladder.step(limits)


class _Ladder:
    """Rung i stands for `_ks[i]` colors."""

    def __init__(self, problem: Problem, bounds: Bounds, decide: Callable[[int], Search]) -> None:
        self._goal = problem.k
        self._bounds = bounds
        self._decide = decide
        # With one color more than it has neighbors, a vertex can differ from them all.
        self._ks = thresholds(problem.lists, int(problem.graph.degrees.max(initial=0)) + 1)
        self._first = bisect_left(self._ks, bounds.lower)
        self._searches: dict[int, Search] = {}
        self._rounds: Counter[int] = Counter()

    def step(self, limits: Limits) -> None:
        bounds = self._bounds
        ceiling = min(self._ks[-1] if self._goal is None else self._goal, (bounds.upper or 1 << 62) - 1)
        low, top = bisect_left(self._ks, bounds.lower), bisect_right(self._ks, ceiling) - 1
        turns = [top] if self._goal is not None else [low, top]
        if self._goal is None and top - low >= _WIDE_GAP:
            turns.insert(0, (low + top) // 2)
        rung = self._untried(low, top)
        rung = min(turns, key=self._rounds.__getitem__) if rung is None else rung
        for other in set(self._searches) - {*turns, rung}:
            self._searches.pop(other).close()
        limits.report(f"trying {self._ks[rung]} colors; bounds {bounds.lower} and {bounds.upper or 'none'}")
        if rung not in self._searches:
            self._searches[rung], self._rounds[rung] = self._decide(self._ks[rung]), 0
        self._rounds[rung] += 1
        if verdict := advance(self._searches[rung]):
            self._record(rung, verdict)

    def close(self) -> None:
        for search in self._searches.values():
            search.close()

    def _untried(self, low: int, top: int) -> int | None:
        """The next rung on the way up to a coloring, in growing strides; None if `top` has been tried."""
        if not self._rounds:
            return low if self._goal is None else min(max(low, _FEW_COLORS - 1), top)
        tried = max([low - 1, *(rung for rung in self._rounds if rung <= top)])
        if tried == top:
            return None
        return min(tried + max(1, (tried - self._first) // 2), (tried + top + 1) // 2)

    def _record(self, rung: int, verdict: Verdict) -> None:
        if verdict.width is not None:
            self._bounds.width = verdict.width
        if verdict.colors is not None:
            self._bounds.offer(verdict.colors, verdict.by)
        elif rung + 1 < len(self._ks):
            self._bounds.refute(self._ks[rung + 1] - 1, verdict.by)
        else:
            self._bounds.refute_all(verdict.by)
