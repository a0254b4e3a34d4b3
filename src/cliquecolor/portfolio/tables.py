"""The methods that fill tables, each run once it is expected to cost no more than the search has."""

from __future__ import annotations

import contextlib
import logging
import math
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import format_size
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio.context import Context
from cliquecolor.search.ladder import Verdict

if TYPE_CHECKING:
    from cliquecolor.decompositions.branch import BranchDecomposition

log = logging.getLogger(__name__)

HEAD_START = 0.3  # seconds that the tables may take before any have been spent on search

_TABLE_BITS = 36  # no table of more than 2^36 entries is worth a thought
_GREEDY_SLACK = 1.5  # how much wider than the best a greedy decomposition may well be
_MODULE_WIDTH = 16
_SUBSET_VERTICES = 32


def widest(domains: Domains) -> int:
    """The treewidth beyond which there is no point in looking for a decomposition."""
    return int(_GREEDY_SLACK * _TABLE_BITS / max(np.log2(domains.sizes).mean(), 1))


class Table(Protocol):
    def attempt(self, seconds: float) -> Verdict | None:
        """Decide, if that takes about this long or less. May raise `MemoryLimitError`."""


class Tables:
    """Some table methods, at work on one k."""

    def __init__(self, tables: list[Table], n: int) -> None:
        self._tables = tables
        self._n = n  # the vertices that count; `realize` may have added more

    @classmethod
    def given(cls, problem: Problem, context: Context) -> Tables:
        """The method that goes with the problem's decomposition."""
        if isinstance(problem.decomposition, TreeDecomposition):
            return cls([_Treewidth(problem, context)], problem.graph.n)
        return cls([] if problem.lists else [_Cliquewidth(problem, context)], problem.graph.n)

    @classmethod
    def found(cls, graph: Graph, domains: Domains, context: Context, many_cliques: bool) -> Tables:
        """The methods that may suit a graph that comes with no decomposition."""
        problem = Problem(graph, domains.k, domains.as_lists())
        tables: list[Table] = [_Treewidth(problem, context, widest(domains))]
        if not problem.lists and problem.graph.n <= _SUBSET_VERTICES:
            tables.append(_Subsets(problem, context))
        if not problem.lists and many_cliques:
            tables.append(_Cliquewidth(problem, context))
        return cls(tables, domains.n)

    def attempt(self, seconds: float) -> Verdict | None:
        for table in list(self._tables):
            try:
                if verdict := table.attempt(seconds):
                    return verdict.map(lambda colors: colors[: self._n])
            except MemoryLimitError as error:
                log.info("going on without these tables: %s", error)
                self._tables.remove(table)
        return None


def _make_room(memory: float, context: Context) -> None:
    if memory > context.limits.memory // 4:
        context.children.close()  # they start afresh if they are needed again


class _Treewidth:
    """Its cost is known from the decomposition. A better one is looked for only if the first is too dear."""

    def __init__(self, problem: Problem, context: Context, max_width: int | None = None) -> None:
        assert problem.k
        self._graph, self._k, self._lists = problem.graph, problem.k, problem.lists
        self._context = context
        self._max_width = max_width
        given = problem.decomposition
        self._decomposition = given if isinstance(given, TreeDecomposition) else None
        self._efforts = [] if self._decomposition else [0, 1]  # those not yet spent on finding one
        self._cost: tuple[float, float] | None = None

    def attempt(self, seconds: float) -> Verdict | None:
        from cliquecolor.treewidth import method

        limits = self._context.limits
        if self._cost is None and self._decomposition:
            self._consider(self._decomposition)
        while self._efforts and not self._is_cheap(seconds) and seconds >= 2e-6 * self._graph.m:
            self._find(self._efforts.pop(0))
        if not (self._cost and self._decomposition and self._is_cheap(seconds)):
            return None
        log.info("the search has had its share of time: running the treewidth tables")
        _make_room(self._cost[1], self._context)
        colors = method.decide(self._graph, self._decomposition, self._k, limits, self._lists)
        return Verdict(colors, method.NAME, self._decomposition.width)

    def _is_cheap(self, seconds: float) -> bool:
        return (
            self._cost is not None
            and self._cost[0] <= seconds
            and self._cost[1] <= self._context.limits.memory
        )

    def _find(self, effort: int) -> None:
        from cliquecolor.decompositions.tree.finder import find_tree_decomposition

        limits, _, seed = self._context
        found = find_tree_decomposition(self._graph, limits, seed, max_width=self._max_width, effort=effort)
        if found is None:
            log.info("no tree decomposition of width %d or less: leaving the tables out", self._max_width)
            self._efforts.clear()
        else:
            self._consider(found)

    def _consider(self, decomposition: TreeDecomposition) -> None:
        from cliquecolor.treewidth.method import estimate

        self._decomposition = decomposition
        self._cost = seconds, memory = estimate(self._graph, decomposition, self._k, self._lists)
        size = format_size(memory) if math.isfinite(memory) else "too much memory"
        log.info(
            "tables for %d colors at width %d: about %.2g s and %s",
            self._k,
            decomposition.width,
            seconds,
            size,
        )


class _Cliquewidth:
    """Its cost is not known in advance, so it starts over whenever it may take four times as long."""

    def __init__(self, problem: Problem, context: Context) -> None:
        self._problem = problem
        self._context = context
        self._next = 2e-4 * problem.graph.n + 1e-6 * problem.graph.m  # seconds

    def attempt(self, seconds: float) -> Verdict | None:
        if seconds < self._next or self._branch is None:
            return None
        from cliquecolor.cliquewidth.meter import OverBudgetError
        from cliquecolor.cliquewidth.method import NAME, settle

        self._next = 4 * seconds
        log.info("running the cliquewidth tables for about %.2g s", seconds / 2)
        with self._context.limits.share(memory=self._context.limits.memory // 4) as limits:
            bounds = Bounds(self._problem, limits)
            with contextlib.suppress(OverBudgetError):
                settle(self._problem, self._branch, bounds, limits, 5e5 * seconds)
        return _verdict(self._problem, bounds, NAME)

    @cached_property
    def _branch(self) -> BranchDecomposition | None:
        from cliquecolor.decompositions.branch.finder import find_branch_decomposition
        from cliquecolor.decompositions.conversions import as_branch

        graph, given = self._problem.graph, self._problem.decomposition
        if given is not None:
            return as_branch(graph, given)
        return find_branch_decomposition(
            graph, self._context.limits, self._context.seed, max_width=_MODULE_WIDTH
        )


class _Subsets:
    def __init__(self, problem: Problem, context: Context) -> None:
        self._problem = problem
        self._context = context

    def attempt(self, seconds: float) -> Verdict | None:
        from cliquecolor.search.subsets import counting as subsets_count
        from cliquecolor.search.subsets import method as subsets

        assert self._problem.k
        time, memory = subsets_count.cost(self._problem.graph, self._problem.k)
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
