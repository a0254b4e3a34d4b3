"""The three ways to count, list and sample colorings, and the choice among them by estimated cost."""

import contextlib
import logging
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from cliquecolor.cliques.family import Family
from cliquecolor.cliquewidth import skeletons
from cliquecolor.cliquewidth import traceback as signatures
from cliquecolor.cliquewidth.counting import Counts
from cliquecolor.cliquewidth.meter import Meter, OverBudgetError
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.search.subsets import counting as subsets_count
from cliquecolor.search.subsets import listing
from cliquecolor.search.subsets.families import free_sets
from cliquecolor.treewidth import traceback as tables
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import COUNT, ENUMERATE, SAMPLE, Use, Walk

log = logging.getLogger(__name__)

T = TypeVar("T")

_TABLE_COLORS = 1 << 24


class Counter(ABC):
    """A method at work on a graph with vertices. Colorings come as the rows of batches."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._family, self._limits = problem, Family.of(problem), limits

    @abstractmethod
    def count(self, k: int) -> int: ...

    @abstractmethod
    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]: ...

    @abstractmethod
    def samples(self, k: int, number: int) -> Iterator[Int32s]: ...

    def onto_counts(self) -> list[int]:
        """For j = 0..n, the number of colorings that use each of j colors: the differences of the counts.

        Something is forbidden.
        """
        graph, onto = self._problem.graph, []
        counts = [0, 0, *(self.count(k) for k in range(2, graph.n + 1))]
        while counts:
            onto.append(counts[0])
            counts = [more - fewer for fewer, more in pairwise(counts)]
        return onto


class _Treewidth(Counter):
    def seconds(self, k: int, use: Use, patience: float) -> float:
        if k > _TABLE_COLORS:
            return math.inf
        seconds, memory = self._planner.cost(Domains.of(self._problem.graph.n, k), use, patience)
        return seconds if memory <= self._limits.memory else math.inf

    def count(self, k: int) -> int:
        walk = self._walk(k, COUNT)
        return walk.total() if walk else 0

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        walk = self._walk(k, ENUMERATE)
        return tables.all_colorings(walk, up_to_renaming) if walk else iter(())

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        walk = self._walk(k, SAMPLE)
        return tables.random_colorings(walk, number, self._problem.seed) if walk else iter(())

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self._problem, self._limits)

    def _walk(self, k: int, use: Use) -> Walk | None:
        """None if a vertex has no color to take."""
        graph = self._problem.graph
        self._limits.require(4 * k, "the colors alone need {}", graph.source)
        domains = Domains.of(graph.n, k, self._problem.lists)
        return self._planner.walk(domains, use) if domains.sizes.all() else None


class _Cliquewidth(Counter):
    """The budget is for filling the tables, and not for the way back."""

    def __init__(self, problem: Problem, limits: Limits, budget: float = math.inf) -> None:
        super().__init__(problem, limits)
        graph, self._meter = problem.graph, Meter(limits, budget, problem.graph.source)
        branch = as_branch(
            graph, problem.decomposition or find_branch_decomposition(graph, limits, problem.seed)
        )
        nodes, _ = find_nodes(graph, branch, self._meter)
        self._plan = skeletons.Planner(graph, branch, nodes, self._meter).plan(self._meter)

    def count(self, k: int) -> int:
        return Counts(self._plan, k, self._meter).total

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        return signatures.all_colorings(self._kept(k), up_to_renaming)

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        return signatures.random_colorings(self._kept(k), number, self._problem.seed)

    def _kept(self, k: int) -> Counts:
        counts = Counts(self._plan, k, self._meter, keep=True)
        self._meter.budget = math.inf
        return counts


class _Subsets(Counter):
    def seconds(self, k: int) -> float:
        seconds, memory = subsets_count.cost(self._problem.graph.n, k)
        return seconds if memory <= self._limits.memory else math.inf

    def count(self, k: int) -> int:
        return subsets_count.count(self._family, k, self._limits)

    def onto_counts(self) -> list[int]:
        return subsets_count.onto_counts(self._family, self._problem.graph.n, self._limits)

    def colorings(self, k: int, up_to_renaming: bool) -> Iterator[Int32s]:
        graph, limits = self._problem.graph, self._limits
        return filter(
            len, listing.all_colorings(free_sets(self._family, limits), graph.n, k, up_to_renaming, limits)
        )

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        graph, limits, seed = self._problem.graph, self._limits, self._problem.seed
        return filter(
            len, listing.random_colorings(free_sets(self._family, limits), graph.n, k, number, seed, limits)
        )


_NAMED: dict[str, Callable[[Problem, Limits], Counter]] = {
    "treewidth": _Treewidth,
    "cliquewidth": _Cliquewidth,
    "subsets": _Subsets,
}
COUNTERS = ("auto", *_NAMED)


def with_counter(
    problem: Problem, method: str, use: Use, limits: Limits, action: Callable[[Counter], T]
) -> T:
    """Give `action` this method, or the cheapest for the problem's k. Without a k, it is to count for all."""
    if method != "auto":
        return action(_NAMED[method](problem, limits))
    graph, k, given = problem.graph, problem.k or problem.graph.n, problem.decomposition
    tree, branch = (given, None) if isinstance(given, TreeDecomposition) else (None, given)
    treewidth, subsets = _Treewidth(problem._replace(decomposition=tree), limits), _Subsets(problem, limits)
    if problem.lists:
        return action(treewidth)
    # The way back through the tables is the quickest, so they keep the job wherever they are cheap.
    by_subsets = subsets.seconds(k) + (0 if use is COUNT else tuning.CHEAP_COUNT)
    by_tables = treewidth.seconds(k, use, min(by_subsets / 2, tuning.CHEAP_COUNT)) * (
        1 if problem.k else k / 2
    )
    log.info("estimated seconds: treewidth %.2g, subsets %.2g", by_tables, by_subsets)
    if (seconds := min(by_tables, by_subsets)) > tuning.CHEAP_COUNT and problem.kind == MAXIMAL:
        # The cost of the signatures is not known in advance, so they get a share of the best other's.
        with contextlib.suppress(OverBudgetError, MemoryLimitError):
            if branch := branch or find_branch_decomposition(
                graph, limits, problem.seed, max_width=tuning.COUNTED_WIDTH
            ):
                log.info("trying cliquewidth")
                return action(_Cliquewidth(problem._replace(decomposition=branch), limits, seconds / 2))
    log.info("counting by %s", "treewidth" if by_tables <= by_subsets else "subsets")
    return action(treewidth if by_tables <= by_subsets else subsets)
