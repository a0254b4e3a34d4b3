"""From decisions to bounds: which number of colors to work on next."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.core import tuning
from cliquecolor.core.domains import thresholds
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Start
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.search import peeling
from cliquecolor.search.rounds import Step, Verdict

_DESCENT = -1  # takes turns as a rung does: the top one again, for the searches that list nothing


class Pace(NamedTuple):
    first_turn: float = 0  # seconds; each further turn of a rung is as long as all before it
    descends: bool = False  # from the best coloring, one color at a time
    is_crowded: bool = False  # the sweeps are then the best local search, and need a coloring to start from


class Ladder:
    """Rung i stands for `_ks[i]` colors. The lowest open one takes turns with that below the best coloring.

    `decide` gives the search for a k.
    """

    def __init__(
        self,
        problem: Problem,
        bounds: Bounds,
        context: Context,
        decide: Callable[[int, Start | None], Step],
        pace: Pace,
    ) -> None:
        self._problem, self._bounds, self._context = problem, bounds, context
        self._decide, self._pace = decide, pace
        unlisted = np.delete(problem.graph.enough, list(problem.lists or ()))
        self._ks = thresholds(problem.lists, int(unlisted.max(initial=2)))  # the trivial bound needs a rung
        self._searches: dict[int, Step] = {}
        self._spent: dict[int, float] = {}  # by each rung that was tried; infinite once it is out of memory

    def climb(self) -> None:
        """Settle the problem."""
        bounds, lists = self._bounds, (self._problem.lists or {}).values()
        bounds.refute(max((colors[0] for colors in lists), default=1) - 1, "trivial")
        first = bisect_left(self._ks, bounds.lower)
        while not bounds.settled and bounds.lower <= self._ks[-1]:
            shares = self._shares(first)
            rung = min(shares, key=lambda i: self._spent.get(i, 0) / shares[i])
            for other in set(self._searches) - set(shares):
                del self._searches[other]
                self._spent[other] = 0
            try:
                self._take_turn(rung)
            except MemoryLimitError:
                self._searches.pop(rung, None)
                self._spent[rung] = np.inf
                if all(self._spent.get(i) == np.inf for i in shares):
                    raise
        if not bounds.settled:
            bounds.refute_all(bounds.lower_by, bounds.why)

    def _below(self, k: int | None) -> int:
        return len(self._ks) - 1 if k is None else bisect_right(self._ks, min(k, self._ks[-1])) - 1

    @property
    def _top(self) -> int:
        return self._below(self._bounds.upper and self._bounds.upper - 1)

    def _shares(self, first: int) -> dict[int, float]:
        """The rungs that are in play, each with its share of the time. The lowest began as `first`."""
        low, top = bisect_left(self._ks, self._bounds.lower), self._top
        if self._problem.k is not None:
            goal = self._below(self._problem.k)
            is_long = self._spent.get(goal, 0) > tuning.BOUND_AFTER
            if is_long and self._bounds.upper and not self._pace.descends and top not in self._spent:
                return {goal: 1.0, top: 1.0}
            is_far = self._pace.is_crowded and goal > first + 1  # no hurried refutation changes that
            return {goal: 0.5 if is_far else 1.0} | self._descent(is_far)
        if self._pace.descends and not self._problem.lists:
            is_far = top > low + 1
            rungs = [low] if is_far and self._bounds.upper_by != peeling.NAME else [low, top]
            return dict.fromkeys(rungs, 1.0) | self._descent(is_far)
        return self._strides(first, low, top)

    def _descent(self, is_far: bool) -> dict[int, float]:
        """It never gives up, so where memory is short the top rung takes its place."""
        if not self._pace.descends:
            return {}
        has_room = tuning.DESCENT_BYTES * self._problem.graph.n <= self._context.limits.memory
        rung = _DESCENT if has_room and np.inf not in self._spent.values() else self._top
        return {rung: tuning.FAR_DESCENT if is_far else tuning.DESCENT}

    def _strides(self, first: int, low: int, top: int) -> dict[int, float]:
        """Up to a coloring, in growing strides; then both ends of the gap, and the middle of a wide one."""
        tried = max([low - 1, *(rung for rung in self._spent if rung <= top)])
        if tried < top:
            stride = min(tried + max(1, (tried - first) // 2), (tried + top + 1) // 2)
            return {stride: 1} | {rung: 1e-9 for rung in self._searches if rung == low != stride}
        return {low: 1.0, top: 1.0} | ({(low + top) // 2: 1} if top - low >= tuning.WIDE_GAP else {})

    def _take_turn(self, rung: int) -> None:
        place = self._top if rung == _DESCENT else rung
        k, checkpoint, spent = self._ks[place], self._context.checkpoint, self._spent.setdefault(rung, 0)
        if len(self._searches) > 1 or rung not in self._searches:  # else the cubes have more to tell
            self._context.limits.report(f"trying {k}")
        verdict = _recall(checkpoint, k)
        if not verdict or (self._problem.proving and verdict.colors is None):  # the cubes have the evidence
            if rung not in self._searches:
                start = self._start(k)._replace(descends=rung == _DESCENT) if place == self._top else None
                self._searches[rung] = self._decide(k, start)
            seconds = max(min(spent, tuning.LONGEST_ROUND), self._pace.first_turn, tuning.FIRST_ROUND)
            self._spent[rung] += seconds
            if not (verdict := self._searches[rung](seconds)):
                return
            _remember(checkpoint, k, verdict)
        self._record(place, verdict)

    def _start(self, k: int) -> Start:
        """The best coloring, less its smallest class or, with lists, its last. A proper one is of no help."""
        colors, hint = self._bounds.coloring, self._problem.start
        if colors is None or self._bounds.upper_by == "greedy":
            return Start(np.zeros(self._problem.graph.n, np.int32) if hint is None else hint * (hint <= k))
        if not self._problem.lists:
            rank = np.argsort(np.argsort(-np.bincount(colors), kind="stable"))
            colors = (1 + rank).astype(np.int32)[colors]
        return Start(colors * (colors <= k), is_valid=True)

    def _record(self, rung: int, verdict: Verdict) -> None:
        if verdict.width is not None:
            self._bounds.width = verdict.width
        if verdict.colors is not None:
            self._bounds.offer(verdict.colors, verdict.by)
            self._searches.pop(_DESCENT, None)
            if self._problem.k is None or self._pace.is_crowded:  # or else it serves only a limit's bound
                owed = min(self._spent.get(_DESCENT, 0), tuning.DESCENT_DEBT)
                self._spent[_DESCENT] = owed + tuning.CHECK_PER_EDGE * self._problem.graph.size
            return
        refuted = most_refuted(self._problem, self._ks[rung], verdict, self._context.limits)
        if refuted < self._ks[-1]:
            refuted = self._ks[self._below(refuted) + 1] - 1
        self._bounds.refute(refuted, verdict.by, verdict.explanation)


def _recall(checkpoint: Checkpoint | None, k: int) -> Verdict | None:
    if not checkpoint or not (record := checkpoint.recall(k, "")):
        return None
    colors = None if record["colors"] is None else np.array(record["colors"], np.int32)
    return Verdict(colors, record["by"], record["width"])


def _remember(checkpoint: Checkpoint | None, k: int, verdict: Verdict) -> None:
    if checkpoint:
        colors = None if verdict.colors is None else verdict.colors.tolist()
        checkpoint.record(k, "", {"colors": colors, "by": verdict.by, "width": verdict.width})
