"""Why a graph needs its colors: witnesses, and the hereditary number."""

import contextlib
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cliquecolor.api.inputs import NamedLists, make_problem
from cliquecolor.api.proofs import find_evidence
from cliquecolor.api.result import Answer, Status
from cliquecolor.api.solving import solve_problem
from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core.arguments import flag
from cliquecolor.core.arrays import Array
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InputError, InternalError, LimitError, option
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, MAXIMUM, Problem
from cliquecolor.portfolio.context import Context, open_context
from cliquecolor.proofs.certifying import core_of, obvious
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checking import check_evidence
from cliquecolor.search.constraints import Constraints, few_cliques, inside, small_cliques
from cliquecolor.search.small import MOST_VERTICES
from cliquecolor.witnesses.induced import Induced
from cliquecolor.witnesses.shrinking import Shrinker, decide, dense_neighborhood

_FOR_THE_CHECK = 0.2  # the share of the time that is kept for it
_WHOLE_GRAPH = 10.0  # seconds for the value of a graph whose subgraphs are too many


@dataclass(frozen=True)
class Witness:
    """Vertices whose forbidden sets need `lower` colors. The fields are those of the JSON."""

    witness: list[Hashable]
    cliques: list[list[Hashable]]
    lower: int
    minimal: bool  # no vertex can be left out
    reason: str | None = None  # which limit came first, if any did


def witness(
    graph: GraphLike,
    k: int | None = None,
    *,
    hereditary: bool = False,
    cliques: str | int = "maximal",
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    seed: int | None = 0,
) -> Witness | None:
    """A few vertices whose forbidden sets, as the whole graph has them, rule out k colors; None if k do.

    Without k, it is one less than the graph needs. With `hereditary` they induce a subgraph that needs more
    than k colors by its own cliques, or without k the most. At a limit, the result is the best so far and has
    a `reason`; if there is none yet, the limit raises.

    >>> import networkx as nx
    >>> found = witness(nx.petersen_graph())
    >>> len(found.witness), found.lower, found.minimal
    (5, 3, True)
    """
    problem = make_problem(graph, k, lists, None, seed, cliques, singletons)
    return find_witness(problem, Limits(timeout, memory, threads), flag(hereditary, "hereditary"))


def hereditary_clique_chromatic_number(
    graph: GraphLike,
    *,
    cliques: str | int = "maximal",
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> int:
    """The greatest clique chromatic number of an induced subgraph. A limit raises, with the `lower` so far.

    >>> import networkx as nx
    >>> hereditary_clique_chromatic_number(nx.wheel_graph(6))  # two colors suffice for the whole
    3
    """
    problem = make_problem(graph, None, cliques=cliques)
    lower, error = hereditary_number(problem, Limits(timeout, memory, threads))
    if error:
        error.lower = lower
        raise error
    return lower


def hereditary_number(problem: Problem, limits: Limits) -> tuple[int, LimitError | None]:
    """A lower bound. Unless a limit came it is the number, or with a k on the same side of that."""
    if problem.kind in (MAXIMAL, MAXIMUM):
        induced, error = _best_subgraph(problem, limits)
        return induced.best[0], error
    answer = solve_problem(problem, "auto", limits)  # no subgraph has more of these sets
    result = answer.result
    if result.status == Status.NOT_COLORABLE and problem.k is None:
        raise InputError("a set of one vertex is always monochromatic, so the hypergraph has no coloring")
    return result.lower, answer.limit


def _best_subgraph(problem: Problem, limits: Limits) -> tuple[Induced, LimitError | None]:
    induced, graph = Induced(problem, limits), problem.graph
    if graph.n > MOST_VERTICES and limits.remaining:
        part = limits.share(seconds=min(limits.remaining / 2, _WHOLE_GRAPH))
        induced.offer(solve_problem(problem, "auto", part).result.lower, np.arange(graph.n))
    try:
        limits.run(induced.search)
    except LimitError as error:
        return induced, error
    return induced, None


def find_witness(problem: Problem, limits: Limits, hereditary: bool, patient: bool = False) -> Witness | None:
    """If it is `patient`, Ctrl-C too gives the smallest so far."""
    if hereditary and (problem.lists or problem.singletons):
        raise InputError(f"{option('hereditary')} takes neither {option('lists')} nor {option('singletons')}")
    if hereditary and problem.kind in (MAXIMAL, MAXIMUM):
        return _hereditary_witness(problem, limits)
    k, why, reason = problem.k, None, None
    if k is None:
        answer = _solved(problem, limits.share(seconds=limits.remaining / 2))
        if answer.result.status == Status.NOT_COLORABLE:
            raise InputError("no number of colors suffices; give k for a witness against that many")
        k, why = answer.result.lower - 1, answer.why
        reason = f"the graph may need more: {answer.limit}" if answer.limit else None
    evidence = limits.run(lambda: obvious(problem, k, limits))
    vertices = (
        core_of(evidence, limits) if evidence else limits.run(lambda: _neighborhood(problem, k, limits))
    )
    if vertices is None and problem.k is not None:
        answer = _solved(problem, limits)
        if answer.limit:
            raise answer.limit
        if answer.result.status == Status.COLORABLE:
            return None
        why = answer.why
    if vertices is None:  # the tables would take long to explain, and use every vertex
        vertices = np.arange(problem.graph.n)
        if problem.graph.n > MOST_VERTICES and answer.result.lower_by != "treewidth":
            vertices = limits.run(lambda: core_of(find_evidence(problem, k, why, limits), limits))
    found = _shrunk(problem._replace(k=k), k, vertices, limits, patient)
    return replace(found, reason=found.reason or reason)


def _solved(problem: Problem, limits: Limits) -> Answer:
    return solve_problem(problem._replace(proving=problem.graph.n > MOST_VERTICES), "auto", limits)


@contextlib.contextmanager
def _context(problem: Problem, limits: Limits) -> Iterator[Context]:
    with open_context(problem, Bounds(problem, limits), limits, "auto") as context:
        yield context._replace(limits=limits.share())  # without the heading of the bounds


def _neighborhood(problem: Problem, k: int, limits: Limits) -> Array | None:
    family = Family.of(problem)
    if k < 2 or not problem.graph.size:
        return None
    cliques = few_cliques(family, limits) or small_cliques(family, limits)
    with _context(problem, limits) as context:
        return (
            dense_neighborhood(Constraints(Domains.of_problem(problem, k), cliques), context)
            if cliques
            else None
        )


def _shrunk(problem: Problem, k: int, vertices: Array, limits: Limits, patient: bool) -> Witness:
    """These vertices are known to rule out k colors."""
    graph, family = problem.graph, Family.of(problem)
    if len(vertices) <= 1:  # for its list, or as a set by itself
        names = [graph.names[v] for v in vertices.tolist()]
        return Witness(
            names, [names] * (family.lone_vertex(problem.singletons) in vertices.tolist()), k + 1, True
        )
    outside = np.isin(np.arange(graph.n), vertices, invert=True)
    cliques = limits.run(lambda: inside(graph.n, family.ignoring(outside).find(limits).cliques, vertices))
    best = [Constraints(Domains.of_problem(problem, k).tracing().restrict(vertices), cliques)]
    part, reason, minimal = limits.share(seconds=limits.remaining * (1 - _FOR_THE_CHECK)), None, False

    def shrink() -> None:
        with _context(problem, part) as context:
            Shrinker(best[0], context, partial(best.__setitem__, 0)).shrink()

    try:
        try:
            part.run(shrink)
            minimal = True
        except LimitError as error:
            reason = str(error)
        limits.run(partial(_check, problem, last := best[0], limits))
    except LimitError as error:
        reason = reason or f"the witness is not yet checked: {error}"
    except KeyboardInterrupt:
        if not patient:
            raise
        last, reason = best[0], "interrupted"
    names = [graph.names[v] for v in last.domains.in_whole(np.arange(last.domains.n)).tolist()]
    sets = [[names[v] for v in members] for members in sorted(map(sorted, last.cliques.tolist()))]
    return Witness(names, sets, k + 1, minimal, reason)


def _check(problem: Problem, found: Constraints, limits: Limits) -> None:
    """Its sets are refuted once more, with evidence for the checker of certificates."""
    with _context(problem, limits) as context:
        verdict = decide(found, context)
    if not verdict or verdict.colors is not None:
        raise InternalError("our own witness fails its check: it has a coloring")
    k = found.domains.k
    evidence = obvious(problem, k, limits) or find_evidence(problem, k, verdict.why, limits)
    try:
        check_evidence(problem, evidence, k, limits)
    except RejectedError as error:
        raise InternalError(f"our own witness fails its check: {error}") from None


def _hereditary_witness(problem: Problem, limits: Limits) -> Witness | None:
    induced, error = _best_subgraph(problem, limits.share(seconds=limits.remaining * (1 - _FOR_THE_CHECK)))
    value, vertices = induced.best
    if problem.k is not None and value <= problem.k:
        if error:
            raise error
        return None
    k, whole = value - 1 if problem.k is None else problem.k, problem.graph
    found, reason = None, str(error) if error else None

    def posed(vertices: Array) -> Problem:
        return Problem(whole.induced(vertices), k if k >= 0 else None, cliques=problem.cliques)

    # What a witness induces needs as many colors by its own cliques. Those may allow of a smaller one.
    try:
        while True:
            if not (found := find_witness(posed(vertices), limits, False)):
                raise InternalError("our own subgraph fails its check: it has a coloring")
            if len(found.witness) < len(vertices):
                vertices = np.array([whole.find(name) for name in found.witness], np.int64)
                continue
            fewer = (np.delete(vertices, i) for i in range(len(vertices)))
            if (rest := next((x for x in fewer if _fails(posed(x), limits)), None)) is None:
                return replace(found, reason=found.reason or reason)
            vertices = rest
    except LimitError as late:
        if found is None:
            raise
        return replace(found, minimal=False, reason=str(late))


def _fails(problem: Problem, limits: Limits) -> bool:
    answer = solve_problem(problem, "auto", limits)
    if answer.limit:
        raise answer.limit
    return answer.result.status == Status.NOT_COLORABLE
