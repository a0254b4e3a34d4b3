"""The side of the race that runs in this process: local search, and whichever helpers suit the part."""

from functools import cached_property

from cliquecolor.core.arrays import Int32s
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.hard_subsets import refute_subset
from cliquecolor.search import branching, local, peeling
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Verdict

_LOCAL_SHARE = 0.4  # of a round
_PEELING_SHARE = 0.5
_BRANCHING_SHARE = 1.5  # where it suits, it is mostly far ahead of the SAT solver
_SUBSETS = (1000, 3000, 10_000)  # cliques, in one round each


class Kernels:
    """Nothing is set up before the first step, so that the SAT solver need not wait for it."""

    def __init__(self, constraints: Constraints, context: Context, hint: Int32s | None = None) -> None:
        self._constraints = constraints
        self._context = context
        self._hint = hint
        self._subsets = list(_SUBSETS)

    def step(self, seconds: float) -> Verdict | None:
        """Work for a round."""
        verdict = None
        if self._peeler:
            verdict = self._peeler.step(self._constraints.domains.k, _PEELING_SHARE * seconds)
        if not verdict and self.walker:
            verdict = self.walker.step(_LOCAL_SHARE * seconds)
        if not verdict and self._brancher:
            verdict = self._brancher.step(_BRANCHING_SHARE * seconds)
        if not verdict and self.walker and self._subsets and not self._brancher:
            verdict = refute_subset(self._constraints, self.walker, self._subsets.pop(0), self._context)
        return verdict

    @cached_property
    def walker(self) -> local.LocalSearch | None:
        limits, _, seed = self._context
        if not local.fits(self._constraints, limits):
            return None
        return local.LocalSearch(self._constraints, limits, seed, self._hint)

    @cached_property
    def _brancher(self) -> branching.Branching | None:
        limits = self._context.limits
        return (
            branching.Branching(self._constraints, limits)
            if branching.suits(self._constraints, limits)
            else None
        )

    @cached_property
    def _peeler(self) -> peeling.Peeler | None:
        domains, _, graph, _ = self._constraints
        if graph is None or not domains.symmetric or not peeling.is_dense(graph):
            return None
        return peeling.Peeler(graph, self._context.limits, self._context.seed)
