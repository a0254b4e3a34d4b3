"""The side of the race that runs compiled, in this process: local search, and what it leads to."""

from functools import cached_property

from cliquecolor.core.arrays import Int32s
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.hard_subsets import refute_subset
from cliquecolor.search import local
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Verdict

_LOCAL_SHARE = 0.6  # of a round, so that the SAT solver seldom waits
_SUBSETS = (1000, 3000, 10_000)  # cliques


class Kernels:
    def __init__(self, constraints: Constraints, context: Context, hint: Int32s | None = None) -> None:
        self._constraints = constraints
        self._context = context
        self._hint = hint
        self._subsets = list(_SUBSETS)

    @cached_property
    def walker(self) -> local.LocalSearch | None:
        limits, _, seed = self._context
        if not local.fits(self._constraints, limits):
            return None
        return local.LocalSearch(self._constraints, limits, seed, self._hint)

    def step(self, seconds: float) -> Verdict | None:
        """Work for a round."""
        if self.walker is None:
            return None
        verdict = self.walker.step(_LOCAL_SHARE * seconds)
        if not verdict and self._subsets:
            verdict = refute_subset(self._constraints, self.walker, self._subsets.pop(0), self._context)
        return verdict
