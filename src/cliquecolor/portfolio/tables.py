"""The methods that fill tables, each run once it is expected to cost no more than the search has."""

from __future__ import annotations

import contextlib
import logging
import math
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Protocol

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import format_size
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio.context import Context, Part
from cliquecolor.search.rounds import Verdict, length
from cliquecolor.treewidth import method as treewidth
from cliquecolor.treewidth.planner import Planner, widest
from cliquecolor.treewidth.walk import DECIDE

if TYPE_CHECKING:
    from cliquecolor.decompositions.branch import BranchDecomposition

log = logging.getLogger(__name__)


class Table(Protocol):
    def attempt(self, seconds: float) -> Verdict | None:
        """Decide, if that takes about this long or less. May raise `MemoryLimitError`."""


class Tables:
    """Some table methods, at work on one k."""

    def __init__(self, find: Callable[[], list[Table]], spent: float = 0, delay: float = 0) -> None:
        self._tables = cache(find)
        self._spent = spent  # seconds of search
        self._delay = delay  # until so many, no decomposition is looked for

    @classmethod
    def given(cls, problem: Problem, context: Context) -> Tables:
        """The method that goes with the problem's decomposition."""
        if isinstance(problem.decomposition, TreeDecomposition):
            return cls(lambda: [_Treewidth(problem, Domains.of_problem(problem, problem.k or 0), context)])
        return cls(lambda: _Cliquewidth.suitable(problem, context))

    @classmethod
    def of_part(cls, part: Part) -> Callable[[float], Verdict | None]:
        _, cliques, family = part.constraints
        delay = tuning.LAZY_SECONDS if family else costs.primal_graph(float((cliques.sizes**2).sum()))
        return cls(partial(_suitable, part), sum(map(length, range(part.first_round))), delay).step

    def step(self, seconds: float) -> Verdict | None:
        """Run a method that is due, before a round of so many seconds. If those are infinite, all are."""
        spent, self._spent = self._spent if seconds < math.inf else seconds, self._spent + seconds
        for table in list(self._tables()) if spent >= self._delay else []:
            try:
                if verdict := table.attempt(tuning.HEAD_START + tuning.TABLE_SHARE * spent):
                    return verdict
            except MemoryLimitError as error:
                log.info("going on without these tables: %s", error)
                self._tables().remove(table)
        return None


def _suitable(part: Part) -> list[Table]:
    """The methods that may suit a part, which comes with no decomposition."""
    (domains, cliques, family), context = part.constraints, part.context
    if context.insisting:  # the tables may be too large to explain
        return []
    if not family:
        if (
            cliques.sizes.max() > widest(domains)
            or 160 * int((cliques.sizes**2).sum()) > context.limits.memory
        ):
            return []
        problem = Problem(cliques.graph(domains.n), domains.k, domains.as_lists(), seed=context.seed)
        return [_Treewidth(problem, domains, context, widest(domains), cliques)]
    graph = family.graph
    if tuning.SPLIT_BYTES * graph.m > context.limits.memory:
        return []
    problem = Problem(graph, domains.k, domains.as_lists(), seed=context.seed, cliques=family.kind)
    tables: list[Table] = [_Treewidth(problem, domains, context, widest(domains))]
    if not problem.lists and graph.n <= tuning.SUBSET_VERTICES:
        tables.append(_Subsets(problem, context))
    return tables + _Cliquewidth.suitable(problem, context)


def _make_room(memory: float, context: Context) -> None:
    if memory > context.limits.memory // 4:
        context.children.close()  # they start afresh if they are needed again


class _Treewidth:
    """Its cost is known from the decomposition. A better one is looked for while the first is too dear."""

    def __init__(
        self,
        problem: Problem,
        domains: Domains,
        context: Context,
        max_width: int | None = None,
        cliques: Cliques | None = None,
    ) -> None:
        self._domains, self._cliques = domains, cliques
        self._problem = problem
        self._context = context
        self._max_width = max_width
        self._width: int | None = None

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self._problem, self._context.limits, self._max_width, self._cliques)

    def attempt(self, seconds: float) -> Verdict | None:
        graph, k = self._problem.graph, self._problem.k or 0
        if self._max_width is not None and (
            seconds < costs.PLAN_EDGE * graph.m or graph.m > graph.n * self._max_width
        ):
            return None
        domains = self._planner.domains(k)
        time, memory = self._planner.cost(domains, DECIDE, seconds / 32)
        if time <= tuning.FAR_OFF * seconds:
            time, memory = self._planner.cost(domains, DECIDE, seconds / 8)
        width = self._planner.decomposition.width
        if width != self._width and math.isfinite(memory):
            log.info(
                "tables for %d colors at width %d: about %.2g s and %s", k, width, time, format_size(memory)
            )
        self._width = width
        if time > seconds or memory > self._context.limits.memory:
            return None
        log.info("the search has had its share of time: running the treewidth tables")
        _make_room(memory, self._context)
        colors = treewidth.decide(self._planner, domains)
        return Verdict(colors, treewidth.NAME, width, self._planner.explanation(self._domains))


class _Cliquewidth:
    """Its cost is not known in advance, so it starts over whenever it may take four times as long."""

    def __init__(self, problem: Problem, context: Context) -> None:
        self._problem = problem
        self._context = context
        self._next = costs.branch_decomposition(problem.graph.n, problem.graph.m)  # seconds

    @classmethod
    def suitable(cls, problem: Problem, context: Context) -> list[Table]:
        return [cls(problem, context)] if problem.kind == MAXIMAL and not problem.lists else []

    def attempt(self, seconds: float) -> Verdict | None:
        if seconds < self._next or self._branch is None:
            return None
        from cliquecolor.cliquewidth.meter import OverBudgetError
        from cliquecolor.cliquewidth.method import NAME, settle

        self._next = 4 * seconds
        log.info("running the cliquewidth tables for about %.2g s", seconds / 2)
        limits = self._context.limits.share(memory=self._context.limits.memory // 4)
        bounds = Bounds(self._problem, limits)
        with contextlib.suppress(OverBudgetError):
            settle(self._problem, self._branch, bounds, limits, seconds / 2)
        return _verdict(self._problem, bounds, NAME)

    @cached_property
    def _branch(self) -> BranchDecomposition | None:
        from cliquecolor.decompositions.branch.finder import find_branch_decomposition
        from cliquecolor.decompositions.conversions import as_branch

        graph, given = self._problem.graph, self._problem.decomposition
        if given is not None:
            return as_branch(graph, given)
        return find_branch_decomposition(
            graph, self._context.limits, self._context.seed, max_width=tuning.MODULE_WIDTH
        )


class _Subsets:
    def __init__(self, problem: Problem, context: Context) -> None:
        self._problem = problem
        self._context = context

    def attempt(self, seconds: float) -> Verdict | None:
        from cliquecolor.search.subsets import counting as subsets_count
        from cliquecolor.search.subsets import method as subsets

        assert self._problem.k
        time, memory = subsets_count.cost(self._problem.graph.n, self._problem.k)
        if time > seconds:
            return None
        log.info("the search has had its share of time: going through all subsets")
        _make_room(memory, self._context)
        bounds = Bounds(self._problem, self._context.limits)
        subsets.run(self._problem, bounds, self._context.limits)
        return _verdict(self._problem, bounds, subsets.NAME)


def _verdict(problem: Problem, bounds: Bounds, by: str) -> Verdict | None:
    if not bounds.settled:
        return None
    return Verdict(None if bounds.lower > (problem.k or 0) else bounds.coloring, by, bounds.width)
