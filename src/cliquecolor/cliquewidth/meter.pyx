"""The account of work and memory that the clique-width algorithm keeps as it goes."""

from cliquecolor.core.errors import LimitError, option

cimport cython


class OverBudgetError(LimitError):
    """The work budget ran out. Unlike a time limit, this happens at the same point in every run."""


@cython.final
cdef class Meter:
    """Work is counted in nanoseconds of a typical machine, and memory in bytes. The budget is in seconds."""

    def __init__(self, limits, double budget=float("inf"), source=None):
        self.limits, self.memory, self.budget, self.source = limits, limits.memory, budget, source

    cpdef int spend(self, int64_t nanoseconds) except -1:
        self.spent += nanoseconds
        if self.spent > 1e9 * self.budget:
            raise OverBudgetError("the work budget of the clique-width algorithm ran out")
        if self.spent >> 20 != self.spent - nanoseconds >> 20:
            self.limits.check()
        return 0

    cpdef int hold(self, int64_t size) except -1:
        if self.held + size > self.memory:
            what = "the clique-width tables need at least {}"
            self.limits.require(self.held + size, what, self.source, f"use {option('method', 'auto')}")
        self.held += size
        return 0
