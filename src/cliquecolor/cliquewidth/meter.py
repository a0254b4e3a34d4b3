"""The account of work and memory that the clique-width algorithm keeps as it goes."""

import math

from cliquecolor.core.errors import LimitError
from cliquecolor.core.limits import Limits


class OverBudgetError(LimitError):
    """The work budget ran out. Unlike a time limit, this happens at the same point in every run."""


class Meter:
    """Work is counted in nanoseconds of a typical machine, and memory in bytes. The budget is in seconds."""

    def __init__(self, limits: Limits, budget: float = math.inf, source: str | None = None) -> None:
        self.limits = limits
        self.budget = budget
        self.spent = 0
        self.held = 0
        self._source = source

    def spend(self, nanoseconds: int) -> None:
        self.spent += nanoseconds
        if self.spent > 1e9 * self.budget:
            raise OverBudgetError("the work budget of the clique-width algorithm ran out")
        self.limits.check()

    def hold(self, size: int) -> None:
        if self.held + size > self.limits.memory:
            what = "the clique-width tables need at least {}"
            self.limits.require(self.held + size, what, self._source, "use --method auto")
        self.held += size

    def release(self, size: int) -> None:
        self.held -= size
