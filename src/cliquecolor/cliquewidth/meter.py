"""The account of work and memory that the clique-width algorithm keeps as it goes."""

import math

from cliquecolor.core.errors import LimitError
from cliquecolor.core.limits import Limits

_STEPS_BETWEEN_CHECKS = 2000


class OverBudgetError(LimitError):
    """The work budget ran out. Unlike a time limit, this happens at the same point in every run."""


class Meter:
    """Work is counted in steps of about a microsecond, and memory by an upper estimate of what is kept."""

    def __init__(self, limits: Limits, budget: float | None = None, source: str | None = None) -> None:
        self.limits = limits
        self.spent = 0
        self.held = 0
        self._budget = math.inf if budget is None else budget
        self._source = source
        self._next_check = 0

    @property
    def remaining(self) -> float:
        return self._budget - self.spent

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self._budget:
            raise OverBudgetError("the work budget of the clique-width algorithm ran out")
        if self.spent >= self._next_check:
            self._next_check = self.spent + _STEPS_BETWEEN_CHECKS
            self.limits.check()

    def require(self, size: int) -> None:
        """Raise unless this many bytes fit for a moment beside those that are held."""
        what = "the clique-width tables need at least {}"
        self.limits.require(self.held + size, what, self._source, "use --method auto")

    def hold(self, size: int) -> None:
        self.require(size)
        self.held += size

    def release(self, size: int) -> None:
        self.held -= size


def mask_bytes(bits: int) -> int:
    """The size of a Python integer, with a reference to it."""
    return 48 + bits // 7
