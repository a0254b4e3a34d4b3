"""From decisions to bounds: which number of colors to work on next."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.core.domains import thresholds
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import tuning
from cliquecolor.portfolio.context import Context
from cliquecolor.search.rounds import Search, Verdict


def climb(problem: Problem, bounds: Bounds, context: Context, decide: Callable[[int], Search]) -> None:
    """Settle the problem with the searches that `decide` makes."""
    lists = (problem.lists or {}).values()
    bounds.refute(max((colors[0] for colors in lists), default=1) - 1, "trivial")
    ladder = _Ladder(problem, bounds, context, decide)
    while not bounds.settled:
        ladder.step()


def _recall(checkpoint: Checkpoint | None, k: int) -> Verdict | None:
    if not checkpoint or not (record := checkpoint.recall(k, "")):
        return None
    colors = None if record["colors"] is None else np.array(record["colors"], np.int32)
    return Verdict(colors, record["by"], record["width"])


def _remember(checkpoint: Checkpoint | None, k: int, verdict: Verdict) -> None:
    if checkpoint:
        colors = None if verdict.colors is None else verdict.colors.tolist()
        checkpoint.record(k, "", {**verdict._asdict(), "colors": colors})


class _Ladder:
    """Rung i stands for `_ks[i]` colors."""

    def __init__(
        self, problem: Problem, bounds: Bounds, context: Context, decide: Callable[[int], Search]
    ) -> None:
        self._context = context
        self._stage = ""
        self._goal = problem.k
        self._bounds = bounds
        self._decide = decide
        # With one color more than it has neighbors, a vertex can differ from them all.
        self._ks = thresholds(problem.lists, int(problem.graph.degrees.max(initial=0)) + 1)
        self._first = bisect_left(self._ks, bounds.lower)
        self._searches: dict[int, Search] = {}
        self._rounds: Counter[int] = Counter()

    def step(self) -> None:
        self._context.limits.check()
        bounds = self._bounds
        ceiling = min(self._ks[-1] if self._goal is None else self._goal, (bounds.upper or 1 << 62) - 1)
        low, top = bisect_left(self._ks, bounds.lower), bisect_right(self._ks, ceiling) - 1
        turns = [top] if self._goal is not None else [low, top]
        if self._goal is None and top - low >= tuning.WIDE_GAP:
            turns.insert(0, (low + top) // 2)
        rung = self._untried(low, top)
        rung = min(turns, key=self._rounds.__getitem__) if rung is None else rung
        for other in set(self._searches) - {*turns, rung}:
            del self._searches[other]
        k, checkpoint = self._ks[rung], self._context.checkpoint
        if (stage := f"trying {k} colors; bounds {bounds.lower} and {bounds.upper or 'none'}") != self._stage:
            self._context.limits.report(stage)  # only when it changes, as the cubes have more to tell
        self._stage = stage
        self._rounds[rung] = 1 + self._rounds[rung] * (rung in self._searches)
        if not (verdict := _recall(checkpoint, k)):
            self._searches[rung] = self._searches.get(rung) or self._decide(k)
            if not (verdict := self._searches[rung]()):
                return
            _remember(checkpoint, k, verdict)
        self._record(rung, verdict)

    def _untried(self, low: int, top: int) -> int | None:
        """The next rung on the way up to a coloring, in growing strides; None if `top` has been tried."""
        if not self._rounds:
            return low if self._goal is None else min(max(low, tuning.FEW_COLORS - 1), top)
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
