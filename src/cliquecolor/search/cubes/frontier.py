"""The cubes that are still open, and the order of their tasks.

Outcomes are taken in the order of the tasks, and each makes a fixed number of further ones ready. So the
sequence is the same for any number of workers, and its first coloring is the answer.
"""

import math
from collections import deque

from cliquecolor.search.cubes.tasks import Cube, Outcome, Task

_FIRST_READY = 8  # tasks, and one more for every two that are done
_DOUBLING = 100  # tasks, after which the budget has grown by its first value: a long run needs fewer records
_LONGEST = 4.0  # seconds, beyond which it does not grow


class Frontier:
    def __init__(self, least_budget: float) -> None:
        self.ready: deque[Task] = deque()  # the search is over when none is left
        self.done = 0  # tasks
        self.work = 0.0  # their seconds
        self.refuted = 0.0  # the share of the tree
        self._least_budget = least_budget
        self._waiting = [([Cube((), 1.0)], True)]
        self._refill()

    @property
    def work_left(self) -> float:
        """Knuth's estimate, which is mostly too low at first."""
        return self.work * max(1 - self.refuted, 0) / self.refuted if self.refuted else math.inf

    def take(self, outcome: Outcome) -> None:
        """Take the outcome of the first ready task, which found no coloring."""
        task, untried = self.ready.popleft(), outcome.untried
        self.done += 1
        self.work += outcome.work
        if outcome.refuted or not outcome.hard:
            left = sum(cube.share for cube in outcome.hard + untried)
            self.refuted += max(sum(cube.share for cube in task.cubes) - left, 0)
        # The untried cubes are likely to be as hard as those that were tried.
        size = max(outcome.refuted, 1)
        self._waiting += [(untried[i : i + size], not outcome.refuted) for i in range(0, len(untried), size)]
        self._waiting += [([cube], True) for cube in outcome.hard]
        self._refill()

    def _refill(self) -> None:
        budget = max(min(self._least_budget * (1 + self.done / _DOUBLING), _LONGEST), self._least_budget)
        while self._waiting and len(self.ready) < _FIRST_READY + self.done // 2:
            self.ready.append(Task(*self._waiting.pop(), budget))
