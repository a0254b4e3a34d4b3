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
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Int32s, digest
from cliquecolor.core.errors import MemoryLimitError, OverBudgetError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import two_sides
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio import unlisted
from cliquecolor.portfolio.branching import Branching, lengths
from cliquecolor.search.constraints import few_cliques
from cliquecolor.search.counter import MOST_VERTICES
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.passes import find_blocks

if TYPE_CHECKING:
    from cliquecolor.portfolio.tables import Cliquewidth, Subsets, Treewidth

log = logging.getLogger(__name__)

T = TypeVar("T")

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
        yield from self._run(lambda counter: counter.samples(self._k, number), max(number, 1)) or ()

    def colorings(self, renaming: bool) -> Iterator[Int32s]:
        batches = None if self._method == "auto" else self._named().colorings(self._k, renaming)
        with contextlib.suppress(MemoryLimitError, OverBudgetError):
            if not batches and self._is_small and self._search:
                batches = self._search.listed((), renaming, tuning.BRIEF_COUNT)
            if not batches and (tables := self._narrow(counting=False)):
                batches = tables.colorings(self._k, renaming)
            if not batches and (signatures := self._dense_and_narrow()):
                batches = signatures.colorings(self._k, renaming)
        yield from batches or unlisted.colorings(self._problem, renaming, self._search, self._limits)

    def _named(self) -> Treewidth | Cliquewidth | Subsets | Branching:
        if self._method in ("auto", "branching"):
            return Branching(self._problem, self._limits)
        from cliquecolor.portfolio.tables import Cliquewidth, Subsets

        if self._method == "treewidth":
            return self._treewidth()
        return (Subsets if self._method == "subsets" else Cliquewidth)(self._problem, self._limits)

    def _run(self, work: Callable[[Any], T], samples: int = 0) -> T | None:
        """Give `work` the method, or the winner of the race. None if there is no coloring."""

        def action(counter: object) -> T:
            log.info("counting by %s", type(counter).__name__.lower())
            return work(counter)

        if self._method != "auto" or self._problem.has_cubes:
            return action(self._named())
        with contextlib.closing(self._rounds(samples)) as rounds:
            if self._is_small and samples <= _FEW_SAMPLES and next(rounds, False):
                return action(self._search)
            if self._problem.k and not self._is_small and (tables := self._narrow(counting=True)):
                return action(tables)
            with contextlib.suppress(MemoryLimitError):
                if self._problem.k and unlisted.solved(self._problem, self._limits) is None:
                    return None
                if smaller := self._smaller():
                    return action(smaller)
            return self._race(action, samples, rounds)

    def _smaller(self) -> Contraction | Product | None:
        """A large graph that has a coloring, as smaller ones."""
        problem, limits = self._problem, self._limits
        if self._is_small or not problem.k or problem.decomposition or not self._sets:
            return None
        if problem.k == 2 and not problem.lists:
            contraction = Contraction(problem, self._sets, limits)
            if contraction.n < tuning.SHRINKAGE * problem.graph.n:
                return contraction
        return product if len((product := Product(problem, self._sets, limits)).parts) > 1 else None

    def _narrow(self, counting: bool) -> Treewidth | None:
        """The tables, if a first look finds them cheap."""
        from cliquecolor.treewidth.walk import COUNT, ENUMERATE

        if (sets := Family.of(self._problem).given) and sets.sizes.max() > tuning.GUIDING_WIDTH:
            return None  # and their graph would take long to make
        tables, use = self._treewidth(tuning.GUIDING_WIDTH), COUNT if counting else ENUMERATE
        return tables if tables.seconds(self._k, use, tuning.CHEAP_COUNT / 10) <= self._cheap else None

    def _dense_and_narrow(self) -> Cliquewidth | None:
        """Where backtracking would ask `solve` at each dead end. A dense graph soon shows that it is wide."""
        graph, signatures = self._problem.graph, self._cliquewidth()
        if (
            not signatures
            or graph.m <= tuning.SPARSE_EDGES * graph.n
            or self._search
            or not signatures.branch
        ):
            return None
        signatures.allow(tuning.CHEAP_COUNT)
        return signatures

    def _race(self, action: Callable[[Any], T], samples: int, rounds: Generator[bool]) -> T:
        from cliquecolor.portfolio.tables import Subsets
        from cliquecolor.treewidth.walk import COUNT

        problem, limits, k, tables = self._problem, self._limits, self._k, self._treewidth()
        graph, cliquewidth = problem.graph, self._cliquewidth()
        subsets, rejection = Subsets(problem, limits), unlisted.Rejection(problem, limits)
        finding = costs.branch_decomposition(graph.n, graph.size) * (not problem.decomposition)
        # The way back through the tables is the quickest, so they keep the job wherever they are cheap.
        by_subsets = math.inf if problem.lists else subsets.seconds(k) + tuning.CHEAP_COUNT * bool(samples)
        questions, drawing = 1 if problem.k else k / 2, costs.SAMPLED_VERTEX * graph.n * samples
        is_done: bool | None = False
        for round, seconds in enumerate(questions * length for length in lengths()):
            offers: dict[object, float] = {tables: questions * tables.seconds(k, COUNT, seconds / 8)}
            offers[subsets], is_late = by_subsets, seconds > tuning.CHEAP_COUNT
            if is_late and offers[tables] == math.inf and problem.k and (cubes := tables.conditioned(k)):
                offers[cubes] = cubes.seconds
            if samples and round:
                offers[rejection] = samples * rejection.seconds(seconds / 2)
            cost = offers[best := min(offers, key=offers.__getitem__)]
            if cost <= max(tuning.TABLE_LEAD * seconds + drawing, self._cheap * (best is tables)):
                break
            is_done = is_done or next(rounds, None)  # None if there is no search
            if is_done and drawing <= tuning.TABLE_LEAD * seconds:
                best = self._search
                break
            budget = cost / 2 if is_done is None else seconds
            if cliquewidth and 2 * budget > finding:
                cliquewidth.allow(budget)
                with contextlib.suppress(OverBudgetError, MemoryLimitError):
                    if cliquewidth.branch:
                        return action(cliquewidth)
                cliquewidth = None if is_done is None else cliquewidth  # then it has had all its time
            if is_done is None and cost == math.inf and round and seconds > tuning.LAST_RESORT:
                best = self._named() if graph.n <= MOST_VERTICES else tables
                break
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

    def _cliquewidth(self) -> Cliquewidth | None:
        from cliquecolor.portfolio.tables import Cliquewidth

        problem = self._problem
        if isinstance(problem.decomposition, TreeDecomposition):
            problem = problem._replace(decomposition=None)
        has_signatures = Family.of(problem).maximal and not problem.lists
        return Cliquewidth(problem, self._limits, tuning.COUNTED_WIDTH) if has_signatures else None

    def _treewidth(self, max_width: int | None = None) -> Treewidth:
        """The graph of the cliques of one size may be far narrower than the whole."""
        from cliquecolor.portfolio.tables import Treewidth

        problem, given = self._problem, self._problem.decomposition
        if self._method == "auto" and not isinstance(given, TreeDecomposition):
            problem = problem._replace(decomposition=None)
        if problem.decomposition or not Family.of(problem).size(self._limits) or self._sets is None:
            return Treewidth(problem, self._limits, max_width)
        graph = self._sets.graph(problem.graph.n)
        graph.source = problem.graph.source
        return Treewidth(problem._replace(graph=graph), self._limits, max_width, self._sets)


class Contraction:
    """With two colors, the vertices that pairs connect have two sides, and one vertex stands for each."""

    def __init__(self, problem: Problem, sets: Cliques, limits: Limits) -> None:
        pairs = sets.select(sets.sizes == 2).graph(problem.graph.n)
        rows = pairs.indptr, pairs.indices
        sides, roots = two_sides(*rows)[0], find_blocks(*rows, False)[2]
        kept, self._image = np.unique(2 * roots.astype(np.int64) + (sides == 2), return_inverse=True)
        self.n, images = len(kept), Cliques(sets.starts, self._image[sets.members].astype(np.int32))
        graph = Primal(images, range(self.n), problem.graph.source)
        self._rest = Counting(Problem(graph, 2, seed=problem.seed), "auto", limits)

    def count(self, k: int) -> int:
        return self._rest.count()

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        return (row[None, self._image] for rows in self._rest.samples(number) for row in rows)


class Product:
    """A few groups of blocks, and the vertices in no set, each with a race of its own."""

    def __init__(self, problem: Problem, sets: Cliques, limits: Limits) -> None:
        self._problem, self._limits, n = problem, limits, problem.graph.n
        self._blocks, self._free = Blocks(n, sets, not problem.lists), np.delete(np.arange(n), sets.members)
        self.parts = self._blocks.groups + [(self._free, Cliques.from_lists([]))] * bool(len(self._free))

    def count(self, k: int) -> int:
        """Blocks that share a vertex agree on its color one time in k."""
        shared = sum(len(vertices) for vertices, _ in self.parts) - self._problem.graph.n
        return math.prod(part.count() for part in self._countings(self._limits)) // int(k**shared)

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        parts = self._countings(self._limits.share(memory=self._limits.memory // len(self.parts)))
        for rows in zip(*(chain.from_iterable(part.samples(number)) for part in parts), strict=False):
            colors = self._blocks.glue(rows[: len(self._blocks.groups)])
            colors[self._free] = rows[-1][: len(self._free)]
            yield colors[None]

    def _countings(self, limits: Limits) -> Iterator[Counting]:
        whole, known = self._problem, self._problem.lists or {}
        for place, (vertices, sets) in enumerate(self.parts):
            n, source = len(vertices), whole.graph.source
            graph = sets.graph(n) if Family.of(whole).maximal else Primal(sets, range(n))
            lists = {i: known[v] for i, v in enumerate(vertices.tolist()) if v in known}
            graph.source, seed = source, int(digest(whole.seed, place)[:15], 16)
            yield Counting(Problem(graph, whole.k, lists or None, seed=seed), "auto", limits)
