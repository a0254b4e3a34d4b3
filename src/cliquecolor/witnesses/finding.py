"""From a problem to its witness: find k, find vertices that rule it out, shrink them, and check them."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InputError, InternalError, LimitError, option
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import table
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.methods import find_evidence, settle
from cliquecolor.proofs.certifying import core_of, obvious
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checking import check_evidence
from cliquecolor.search.constraints import Constraints, few_cliques, small_cliques
from cliquecolor.search.hereditary import MOST_VERTICES
from cliquecolor.witnesses.induced import Induced
from cliquecolor.witnesses.shrinking import Shrinker, decide, dense_neighborhood

INTERRUPTED = "interrupted"


@dataclass(frozen=True)
class Witness:
    """Vertices whose forbidden sets need `lower` colors. The fields are those of the JSON."""

    witness: list[Hashable]
    cliques: list[list[Hashable]]
    lower: int
    minimal: bool  # no vertex can be left out
    reason: str | None = None  # which limit came first, if any did


def find_witness(problem: Problem, limits: Limits, hereditary: bool = False) -> Witness | None:
    """At a limit or Ctrl-C, it is the best so far and has a `reason`. If there is none yet, they raise."""
    if hereditary and (problem.lists or problem.singletons):
        raise InputError(f"{option('hereditary')} takes neither {option('lists')} nor {option('singletons')}")
    search = _Search(problem, limits)
    try:
        if hereditary and not Family.of(problem).monotone:
            search.find_induced()
        else:
            search.find()
    except (LimitError, KeyboardInterrupt) as error:
        search.stop = error if isinstance(error, KeyboardInterrupt) else search.stop or error
    if search.stop and not search.best:
        raise search.stop
    return search.witness()


class _Search:
    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits = problem, limits
        self.best: Constraints | None = None  # they have no coloring
        self.stop: BaseException | None = None  # what cut the work short
        self._is_minimal = False

    def witness(self) -> Witness | None:
        if not (best := self.best):
            return None
        names = [self._problem.graph.names[v] for v in best.domains.vertices.tolist()]
        sets = [[names[v] for v in members] for members in sorted(map(sorted, best.cliques.tolist()))]
        reason = None if self.stop is None else str(self.stop) or INTERRUPTED
        return Witness(names, sets, best.domains.k + 1, self._is_minimal, reason)

    def find(self) -> None:
        problem, bounds = self._problem._replace(proving=self._problem.graph.n > MOST_VERTICES), None
        if (k := problem.k) is None:
            half = self._limits.share(seconds=self._limits.remaining / 2)
            self._for_a_bound(partial(settle, problem, "auto", bounds := Bounds(problem, half), half))
            if (bounds := bounds.snapshot()).impossible:
                raise InputError("no number of colors suffices; give k for a witness against that many")
            k = bounds.lower - 1
        self._shrink(problem._replace(k=k), k, bounds, np.arange(problem.graph.n))

    def find_induced(self) -> None:
        """What a witness induces needs as many colors by its own cliques. Those may allow a smaller one."""
        induced = Induced(self._problem, self._but_for_the_check())
        self._for_a_bound(induced.search)
        value, vertices = induced.best
        k = value - 1 if self._problem.k is None else self._problem.k

        def posed(vertices: Array) -> Problem:
            graph = self._problem.graph.induced(vertices)
            return self._problem._replace(graph=graph, k=k, proving=graph.n > MOST_VERTICES)

        def is_refuted(problem: Problem) -> bool:
            settle(problem, "auto", bounds := Bounds(problem, self._limits), self._limits)
            return bounds.lower > k

        while value > k:
            if (kept := self._shrink(self._limits.run(partial(posed, vertices)), k, None, vertices)) is None:
                raise InternalError("our own subgraph fails its check: it has a coloring")
            if len(kept) < len(vertices):
                vertices = vertices[kept]
                continue
            self._is_minimal, fewer = False, (np.delete(vertices, i) for i in range(len(vertices)))
            if (rest := next((x for x in fewer if is_refuted(posed(x))), None)) is None:
                self._is_minimal = True
                return
            vertices = rest

    def _for_a_bound(self, work: Callable[[], None]) -> None:
        """What it has proven when it is cut short gets a witness all the same."""
        try:
            work()
        except LimitError as error:
            self.stop = type(error)(f"the graph may need more: {error}")
        except KeyboardInterrupt as error:
            self.stop = error
            self._limits = Limits(tuning.AFTER_INTERRUPT, self._limits.memory, self._limits.threads)

    def _but_for_the_check(self) -> Limits:
        return self._limits.share(seconds=self._limits.remaining * (1 - tuning.FOR_THE_CHECK))

    def _refuted(self, problem: Problem, k: int, bounds: Bounds | None) -> Array | None:
        """Vertices whose sets rule out k colors, or None if those suffice. `bounds` may know already."""
        family, limits = Family.of(problem), self._limits
        if evidence := obvious(problem, k, limits):
            return core_of(evidence, limits)
        is_open = k > 1 and problem.graph.size
        if is_open and (cliques := few_cliques(family, limits) or small_cliques(family, limits)):
            with open_context(problem, table.for_witnesses(), limits, "auto") as context:
                vertices = dense_neighborhood(Constraints(Domains.of_problem(problem, k), cliques), context)
            if vertices is not None:
                return vertices
        if not bounds:
            settle(problem, "auto", bounds := Bounds(problem, limits), limits)
        if bounds.lower <= k:
            return None
        if not problem.proving or bounds.lower_by == "treewidth":  # whose evidence is long, with every vertex
            return np.arange(problem.graph.n)
        return core_of(find_evidence(problem, k, bounds.why, limits), limits)

    def _shrink(self, problem: Problem, k: int, bounds: Bounds | None, origin: Array) -> Array | None:
        """As `_refuted`, but none can be left out. The whole graph has the problem's vertices at `origin`."""

        def begin() -> Constraints | None:
            vertices = self._refuted(problem, k, bounds)
            return None if vertices is None else _among(problem, k, vertices, self._limits)

        if not (first := self._limits.run(begin)):
            return None
        found = first

        def keep(smaller: Constraints) -> None:
            nonlocal found
            found, domains = smaller, smaller.domains.tracing(origin[smaller.domains.vertices])
            self.best, self._is_minimal = smaller._replace(domains=domains), False

        def shrink(limits: Limits) -> None:
            with open_context(problem, table.for_witnesses(), limits, "auto") as context:
                Shrinker(found, context, keep).shrink()

        keep(found)
        if found.domains.n > 1:  # one alone has no color on its list, or is a set by itself
            part = self._but_for_the_check()
            try:
                part.run(partial(shrink, part))
            except LimitError as error:
                self.stop = self.stop or error
                self._check(problem, found)
                raise
            self._check(problem, found)
        self._is_minimal = True
        return found.domains.vertices

    def _check(self, problem: Problem, found: Constraints) -> None:
        try:
            self._limits.run(partial(_check, problem, found, self._limits))
        except LimitError as error:
            if not isinstance(self.stop, KeyboardInterrupt):
                self.stop = type(error)(f"the witness is not yet checked: {error}")
            raise


def _among(problem: Problem, k: int, vertices: Array, limits: Limits) -> Constraints:
    family, domains = Family.of(problem), Domains.of_problem(problem, k).tracing()
    if len(vertices) <= 1:
        is_set = family.lone_vertex(problem.singletons) in vertices.tolist()
        return Constraints(domains.restrict(vertices), Cliques.from_lists([[0]] * is_set))
    outside = np.isin(np.arange(problem.graph.n), vertices, invert=True)
    return Constraints(domains, family.ignoring(outside).find(limits).cliques).within(vertices)


def _check(problem: Problem, found: Constraints, limits: Limits) -> None:
    """Its sets are refuted once more, with evidence for the checker of certificates."""
    with open_context(problem, table.AUTO, limits, "auto") as context:
        verdict = decide(found, context)
    if not verdict or verdict.colors is not None:
        raise InternalError("our own witness fails its check: it has a coloring")
    k = found.domains.k
    evidence = obvious(problem, k, limits) or find_evidence(problem, k, verdict.explanation, limits)
    try:
        check_evidence(problem, evidence, k, limits)
    except RejectedError as error:
        raise InternalError(f"our own witness fails its check: {error}") from None
