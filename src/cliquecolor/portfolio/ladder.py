"""From decisions to bounds: which number of colors to work on next."""

import itertools
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.core import tuning
from cliquecolor.core.domains import thresholds
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.search.rounds import Search, Verdict, length


def climb(
    problem: Problem,
    bounds: Bounds,
    context: Context,
    decide: Callable[[int], Search],
    descend: Callable[[float], None] | None = None,
) -> None:
    """Settle the problem with the searches that `decide` makes.

    While the bounds are two or more apart, `descend` gets a turn of some seconds after each round that was
    in vain. While they are far apart, it gets one more after any round.
    """
    lists = (problem.lists or {}).values()
    bounds.refute(max((colors[0] for colors in lists), default=1) - 1, "trivial")
    share = min(problem.graph.size / tuning.DESCENT_EDGES, tuning.DESCENT_SHARE) if descend else 0
    least = min(tuning.BRIEF + tuning.DESCENT_PER_EDGE * problem.graph.size, tuning.LONGEST_DESCENT)
    ladder, rounds = _Ladder(problem, bounds, context, decide, share), itertools.count()
    while not bounds.settled:
        decided = ladder.step()
        gap = (bounds.upper or bounds.lower + 2) - bounds.lower
        if descend and (turns := (gap > 1 and not decided) + (gap >= tuning.WIDE_GAP)):
            descend(turns * (least + share * length(next(rounds))))


def _recall(checkpoint: Checkpoint | None, k: int) -> Verdict | None:
    if not checkpoint or not (record := checkpoint.recall(k, "")):
        return None
    colors = None if record["colors"] is None else np.array(record["colors"], np.int32)
    return Verdict(colors, record["by"], record["width"])


def _remember(checkpoint: Checkpoint | None, k: int, verdict: Verdict) -> None:
    if checkpoint:
        colors = None if verdict.colors is None else verdict.colors.tolist()
        checkpoint.record(k, "", {"colors": colors, "by": verdict.by, "width": verdict.width})


class _Ladder:
    """Rung i stands for `_ks[i]` colors. The more `help` the upper bound has, the less the top rung gets."""

    def __init__(
        self, problem: Problem, bounds: Bounds, context: Context, decide: Callable[[int], Search], help: float
    ) -> None:
        self._context = context
        self._help = help
        self._strides = not help or bool(problem.lists)
        self._problem = problem
        self._goal, self._proving = problem.k, problem.proving
        self._bounds = bounds
        self._decide = decide
        self._ks = thresholds(problem.lists, int(problem.graph.enough.max(initial=1)))
        self._first = bisect_left(self._ks, bounds.lower)
        self._searches: dict[int, Search] = {}
        self._rounds: Counter[int] = Counter()

    def step(self) -> bool:
        """A round on one rung. Returns whether it gave a verdict."""
        self._context.limits.check()
        bounds = self._bounds
        ceiling = min(self._ks[-1] if self._goal is None else self._goal, (bounds.upper or 1 << 62) - 1)
        low, top = bisect_left(self._ks, bounds.lower), bisect_right(self._ks, ceiling) - 1
        turns = [top] if self._goal is not None else [low, top]
        if self._goal is None and self._strides and top - low >= tuning.WIDE_GAP:
            turns.insert(0, (low + top) // 2)
        rung = self._untried(low, top)
        if rung is None:
            rung = min(turns, key=lambda i: (self._rounds[i] + 1) * (1 + 2 * self._help * (i > low)))
        for other in set(self._searches) - {*turns, rung}:
            del self._searches[other]
        k, checkpoint = self._ks[rung], self._context.checkpoint
        if rung not in self._searches or turns[0] < top:  # else the cubes have more to tell
            self._context.limits.report(f"trying {k}")
        self._rounds[rung] = 1 + self._rounds[rung] * (rung in self._searches)
        verdict = _recall(checkpoint, k)
        if not verdict or (self._proving and verdict.colors is None):  # the evidence is with the cubes
            self._searches[rung] = self._searches.get(rung) or self._decide(k)
            if not (verdict := self._searches[rung]()):
                return False
            _remember(checkpoint, k, verdict)
        self._record(rung, verdict)
        return True

    def _untried(self, low: int, top: int) -> int | None:
        """The next rung on the way up to a coloring, in growing strides; None if `top` has been tried."""
        if not self._rounds:
            return low if self._goal is None else min(max(low, tuning.FEW_COLORS - 1), top)
        tried = max([low - 1, *(rung for rung in self._rounds if rung <= top)])
        if tried == top or not self._strides:
            return None
        return min(tried + max(1, (tried - self._first) // 2), (tried + top + 1) // 2)

    def _record(self, rung: int, verdict: Verdict) -> None:
        if verdict.width is not None:
            self._bounds.width = verdict.width
        if verdict.colors is not None:
            self._bounds.offer(verdict.colors, verdict.by)
            return
        refuted = most_refuted(self._problem, self._ks[rung], verdict, self._context.limits)
        why = verdict.pattern.evidence if verdict.pattern else verdict.why
        if rung + 1 < len(self._ks):
            self._bounds.refute(max(self._ks[rung + 1] - 1, refuted), verdict.by, why)
        else:
            self._bounds.refute_all(verdict.by, why)
