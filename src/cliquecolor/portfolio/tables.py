"""The three methods that fill tables, each as one object that decides, counts, lists and samples."""

import contextlib
import logging
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.cliquewidth import method as cliquewidth
from cliquecolor.cliquewidth import skeletons
from cliquecolor.cliquewidth import traceback as signatures
from cliquecolor.cliquewidth.counting import Counts
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError, OverBudgetError
from cliquecolor.core.limits import Limits, format_size
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.subsets import counting as subsets_count
from cliquecolor.search.subsets import listing
from cliquecolor.search.subsets import method as subsets
from cliquecolor.search.subsets.oracle import free_sets
from cliquecolor.treewidth import method as treewidth
from cliquecolor.treewidth import traceback as way_back
from cliquecolor.treewidth.conditioning import Conditioned
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import COUNT, DECIDE, ENUMERATE, SAMPLE, Use

log = logging.getLogger(__name__)

_TABLE_COLORS = 1 << 24


class Tables(ABC):
    """A method at work on a graph with vertices. Colorings come as the rows of batches.

    Past `max_width` it looks for no decomposition.
    """

    def __init__(self, problem: Problem, limits: Limits, max_width: int | None = None) -> None:
        self._problem, self._family, self._limits = problem, Family.of(problem), limits
        self._max_width = max_width

    @abstractmethod
    def decide(self, domains: Domains, make_room: Callable[[float], None], seconds: float) -> Verdict | None:
        """The problem's k, if that takes about so long or less. `make_room` hears of the memory first."""


class Treewidth(Tables):
    """Its cost is known from the decomposition. A better one is looked for while the first is too dear."""

    def __init__(
        self, problem: Problem, limits: Limits, max_width: int | None = None, cliques: Cliques | None = None
    ) -> None:
        super().__init__(problem, limits, max_width)
        self._cliques = cliques
        self._logged_width: int | None = None

    def seconds(self, k: int, use: Use, patience: float) -> float:
        with contextlib.suppress(MemoryLimitError):
            if k <= _TABLE_COLORS:
                seconds, memory = self._planner.cost(self._domains(k), use, patience)
                return seconds if memory <= self._limits.memory else math.inf
        return math.inf

    def conditioned(self, k: int) -> Conditioned | None:
        with contextlib.suppress(MemoryLimitError):
            if k <= _TABLE_COLORS:
                return Conditioned(self._planner, self._domains(k), self._problem.seed, self._limits.memory)
        return None

    def decide(self, domains: Domains, make_room: Callable[[float], None], seconds: float) -> Verdict | None:
        graph, k = self._problem.graph, domains.k
        widest = self._max_width
        if widest is not None and (seconds < costs.PLAN_EDGE * graph.m or graph.m > graph.n * widest):
            return None
        needed = self._planner.domains(k)
        time, memory = self._planner.cost(needed, DECIDE, seconds / 32)
        if time <= tuning.FAR_OFF * seconds:
            time, memory = self._planner.cost(needed, DECIDE, seconds / 8)
        width = self._planner.decomposition.width
        if width != self._logged_width and math.isfinite(memory):
            size = format_size(memory)
            log.info("tables for %d colors at width %d: about %.2g s and %s", k, width, time, size)
        self._logged_width = width
        if time > seconds or memory > self._limits.memory:
            return None
        log.info("the search has had its share of time: running the treewidth tables")
        make_room(memory)
        colors = treewidth.decide(self._planner, needed)
        return Verdict(colors, treewidth.NAME, width, self._planner.explanation(domains))

    def count(self, k: int) -> int:
        return self._planner.walk(self._domains(k), COUNT).total()

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        return way_back.all_colorings(self._planner.walk(self._domains(k), ENUMERATE), up_to_renaming)

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        return way_back.random_colorings(
            self._planner.walk(self._domains(k), SAMPLE), number, self._problem.seed
        )

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self._problem, self._limits, self._max_width, self._cliques)

    def _domains(self, k: int) -> Domains:
        graph = self._problem.graph
        self._limits.require(4 * k, "the colors alone need {}", graph.source)
        return Domains.of(graph.n, k, self._problem.lists)


class Cliquewidth(Tables):
    """Its cost is not known in advance."""

    _last_try = 0.0  # seconds

    @cached_property
    def branch(self) -> BranchDecomposition | None:
        graph, given = self._problem.graph, self._problem.decomposition
        if given is not None:
            return as_branch(graph, given)
        return find_branch_decomposition(graph, self._limits, self._problem.seed, max_width=self._max_width)

    def decide(self, domains: Domains, make_room: Callable[[float], None], seconds: float) -> Verdict | None:
        """It starts over whenever it may take four times as long."""
        graph = self._problem.graph
        if seconds < max(4 * self._last_try, costs.branch_decomposition(graph.n, graph.m)) or not self.branch:
            return None
        self._last_try = seconds
        log.info("running the cliquewidth tables for about %.2g s", seconds / 2)
        limits = self._limits.share(memory=self._limits.memory // 4)
        bounds = Bounds(self._problem, limits)
        with contextlib.suppress(OverBudgetError):
            cliquewidth.settle(self._problem, self.branch, bounds, limits, seconds / 2)
        return _verdict(bounds, domains.k, cliquewidth.NAME)

    def allow(self, seconds: float) -> None:
        """After so much more work on its tables, it raises `OverBudgetError`."""
        self._meter.budget = 1e-9 * self._meter.spent + seconds

    def count(self, k: int) -> int:
        return Counts(self._plan, k, self._meter).total

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        return signatures.all_colorings(self._kept(k), up_to_renaming)

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        return signatures.random_colorings(self._kept(k), number, self._problem.seed)

    @cached_property
    def _meter(self) -> Meter:
        return Meter(self._limits, source=self._problem.graph.source)

    @cached_property
    def _plan(self) -> skeletons.Plan:
        graph, branch, meter = self._problem.graph, self.branch, self._meter
        assert branch
        return skeletons.Planner(graph, branch, find_nodes(graph, branch, meter)[0], meter).plan(meter)

    def _kept(self, k: int) -> Counts:
        counts = Counts(self._plan, k, self._meter, keep=True)
        self.allow(math.inf)  # for the way back
        return counts


class Subsets(Tables):
    def seconds(self, k: int) -> float:
        seconds, memory = subsets_count.cost(self._problem.graph.n, k)
        return seconds if memory <= self._limits.memory else math.inf

    def decide(self, domains: Domains, make_room: Callable[[float], None], seconds: float) -> Verdict | None:
        time, memory = subsets_count.cost(domains.n, domains.k)
        if time > seconds:
            return None
        log.info("the search has had its share of time: going through all subsets")
        make_room(memory)
        subsets.run(self._problem, bounds := Bounds(self._problem, self._limits), self._limits)
        return _verdict(bounds, domains.k, subsets.NAME)

    def count(self, k: int) -> int:
        return sum(math.comb(k, j) * number for j, number in enumerate(self._onto_counts))

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        free, n = free_sets(self._family, self._limits), self._problem.graph.n
        return filter(len, listing.all_colorings(free, n, k, up_to_renaming, self._limits))

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        free, n = free_sets(self._family, self._limits), self._problem.graph.n
        return filter(len, listing.random_colorings(free, n, k, number, self._problem.seed, self._limits))

    @cached_property
    def _onto_counts(self) -> list[int]:
        """One run serves every k up to the problem's."""
        n = self._problem.graph.n
        return subsets_count.onto_counts(self._family, min(self._problem.k or n, n), self._limits)


def _verdict(bounds: Bounds, k: int, by: str) -> Verdict | None:
    colors = None if bounds.lower > k else bounds.coloring
    return Verdict(colors, by, bounds.width) if bounds.settled else None
