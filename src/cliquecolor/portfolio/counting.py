"""The choice of a method to count, list or sample colorings.

The cost of the treewidth tables and of the subsets is known in advance, and that of the others is not. So
those get rounds of growing length, until one of them is done or the tables cost only a few rounds.
"""

from __future__ import annotations

import contextlib
import logging
import math
from collections.abc import Callable, Generator, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio import unlisted
from cliquecolor.portfolio.branching import Branching, lengths
from cliquecolor.search.constraints import few_cliques
from cliquecolor.search.counter import MOST_VERTICES

if TYPE_CHECKING:
    from cliquecolor.portfolio.tables import Tables, Treewidth

log = logging.getLogger(__name__)

T = TypeVar("T")

COUNTERS = ("auto", "treewidth", "cliquewidth", "subsets", "branching")

_FEW_SAMPLES = 20


class Counting:
    """A problem with vertices, each of which has a color to take. Without a k, it is counted for all.

    The tables are imported only when they are due, which most small graphs never see.
    """

    def __init__(self, problem: Problem, method: str, limits: Limits) -> None:
        self._problem, self._method, self._limits = problem, method, limits
        self._k, self._is_small = problem.k or problem.graph.n, problem.graph.n <= tuning.BRIEF_VERTICES
        self._cheap = tuning.CHEAP_COUNT + costs.PLAN_EDGE * problem.graph.size

    def count(self) -> int:
        return self._run(lambda counter: counter.count(self._k)) or 0

    def counts(self) -> list[int]:
        """For k = 0..n. Something is forbidden."""
        return [0, 0, *(self._run(lambda counter: [*map(counter.count, range(2, self._k + 1))]) or [])]

    def samples(self, number: int) -> Iterator[Int32s]:
        return self._run(lambda counter: counter.samples(self._k, number), max(number, 1)) or iter(())

    def colorings(self, renaming: bool) -> Iterator[Int32s]:
        if self._method != "auto":
            return self._named().colorings(self._k, renaming)
        search = self._search if self._is_small else None
        if search and (batches := search.listed([], renaming, tuning.BRIEF_COUNT)):
            return batches
        from cliquecolor.treewidth.walk import ENUMERATE

        if self._treewidth.seconds(self._k, ENUMERATE, 0) <= self._cheap:
            return self._treewidth.colorings(self._k, renaming)
        log.info("enumerating by %s", "backtracking from a coloring")
        return unlisted.colorings(self._problem, renaming, self._search, self._limits)

    def _named(self) -> Tables | Branching:
        if self._method in ("auto", "branching"):
            return Branching(self._problem, self._limits)
        from cliquecolor.portfolio.tables import Cliquewidth, Subsets

        if self._method == "treewidth":
            return self._treewidth
        return (Subsets if self._method == "subsets" else Cliquewidth)(self._problem, self._limits)

    def _run(self, action: Callable[[Any], T], samples: int = 0) -> T | None:
        """Give `action` the method, or the winner of the race. None if there is no coloring."""
        if self._method != "auto" or self._problem.has_cubes:
            return action(self._named())
        with contextlib.closing(self._rounds(samples)) as rounds:
            if self._is_small and samples <= _FEW_SAMPLES and next(rounds, False):
                return action(self._search)
            return self._race(action, samples, rounds)

    def _race(self, action: Callable[[Any], T], samples: int, rounds: Generator[bool]) -> T | None:
        from cliquecolor.cliquewidth.rows import OverBudgetError
        from cliquecolor.portfolio.tables import Cliquewidth, Subsets
        from cliquecolor.treewidth.walk import COUNT, SAMPLE

        problem, limits, k, tables = self._problem, self._limits, self._k, self._treewidth
        graph, branch = problem.graph, problem.decomposition
        branch = None if isinstance(branch, TreeDecomposition) else branch
        subsets, rejection = Subsets(problem, limits), unlisted.Rejection(problem, limits)
        cliquewidth = Cliquewidth(problem._replace(decomposition=branch), limits, tuning.COUNTED_WIDTH)
        has_signatures = Family.of(problem).maximal and not problem.lists
        finding = costs.branch_decomposition(graph.n, graph.size) * (branch is None)
        # The way back through the tables is the quickest, so they keep the job wherever they are cheap.
        by_subsets = math.inf if problem.lists else subsets.seconds(k) + tuning.CHEAP_COUNT * bool(samples)
        questions, drawing = 1 if problem.k else k / 2, costs.SAMPLED_VERTEX * graph.n * samples
        for round, seconds in enumerate(lengths()):
            patience, is_late = questions * seconds / 2, seconds > tuning.CHEAP_COUNT
            by_tables = questions * tables.seconds(k, SAMPLE if samples else COUNT, patience)
            offers: dict[object, float] = {tables: by_tables, subsets: by_subsets}
            if is_late and by_tables == math.inf and problem.k and (conditioned := tables.conditioned(k)):
                offers[conditioned] = conditioned.seconds
            if samples and round:
                offers[rejection] = samples * rejection.seconds(k, patience)
            cost = offers[best := min(offers, key=offers.__getitem__)]
            if cost <= max(2 * tuning.TABLE_LEAD * patience + drawing, self._cheap):
                break
            if round == 1 and problem.k and unlisted.solved(problem, limits) is None:
                return None
            if is_done := next(rounds, None):
                return action(self._search)
            cliquewidth.budget = patience if is_done is False else cost / 2
            if (
                has_signatures
                and round
                and patience > tuning.CHEAP_COUNT / 3
                and cliquewidth.budget > finding
            ):
                with contextlib.suppress(OverBudgetError, MemoryLimitError):
                    if cliquewidth.branch:
                        log.info("trying cliquewidth")
                        return action(cliquewidth)
                has_signatures = is_done is False  # else they have had all their time
            if is_done is None and cost == math.inf and round and seconds > tuning.LAST_RESORT:
                return action(self._named() if graph.n <= MOST_VERTICES else tables)
        log.info("counting by %s", type(best).__name__.lower())
        rounds.close()
        return action(best)

    def _rounds(self, samples: int) -> Generator[bool]:
        """Those of the search, for as long as it has the memory."""
        with contextlib.suppress(MemoryLimitError):
            yield from self._search.rounds(self._k, alone=samples > 0) if self._search else ()

    @cached_property
    def _sets(self) -> Cliques | None:
        return few_cliques(Family.of(self._problem), self._limits)

    @cached_property
    def _search(self) -> Branching | None:
        if self._problem.graph.n > MOST_VERTICES or self._sets is None:
            return None
        return Branching(self._problem, self._limits, self._sets)

    @cached_property
    def _treewidth(self) -> Treewidth:
        """The graph of the cliques of one size may be far narrower than the whole."""
        from cliquecolor.portfolio.tables import Treewidth

        problem, given = self._problem, self._problem.decomposition
        if self._method == "auto" and not isinstance(given, TreeDecomposition):
            problem = problem._replace(decomposition=None)
        if problem.decomposition or not Family.of(problem).size(self._limits) or self._sets is None:
            return Treewidth(problem, self._limits)
        graph = self._sets.graph(problem.graph.n)
        graph.source = problem.graph.source
        return Treewidth(problem._replace(graph=graph), self._limits, cliques=self._sets)
