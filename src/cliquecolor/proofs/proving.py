"""Making a certificate, by the method that found the bound if that can say why, and otherwise by SAT."""

import contextlib
import logging
from collections import deque
from collections.abc import Iterable

from cliquecolor.cliques.family import Family
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InternalError, MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.proofs import by_cubes, by_sat, by_tables
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.parts import Attempt, Certificate, Part
from cliquecolor.proofs.steps import flat
from cliquecolor.search import branching
from cliquecolor.search.constraints import Constraints, few_cliques
from cliquecolor.search.sat import cubes
from cliquecolor.simplify.twins import color_twins
from cliquecolor.treewidth import method as treewidth

log = logging.getLogger(__name__)

_LEEWAY = 10  # for the cliques of a method that had them all


def prove(
    problem: Problem, names: list[str], k: int, by: str, singletons: bool, limits: Limits
) -> Certificate:
    """A certificate that colors 1..k do not suffice, as the method `by` found. It is not yet checked."""
    graph, lists = problem.graph, problem.lists
    if obvious := _obvious(problem, names, k, singletons):
        return Certificate(obvious, [flat([[]])])
    domains, family = Domains.of(graph.n, k, lists, graph.enough if lists else None), Family.of(problem)
    family = family.ignoring(color_twins(family, lists) > 0) if k > 1 else family
    own = by in (branching.NAME, cubes.NAME, treewidth.NAME)
    cliques = few_cliques(family, limits, _LEEWAY if own else 1)
    edges = family.find(limits, largest=2).cliques
    whole = Part(Constraints(domains, edges if cliques is None else cliques), names)
    if own and cliques is not None:
        try:
            with contextlib.closing(Threads(limits.threads)) as threads:
                if certificate := _first(_own_attempts(whole, problem, by, threads, limits)):
                    return certificate
        except MemoryLimitError as error:
            log.info("no proof by %s: %s", by, error)
    attempts = [
        by_sat.lazy_attempt(whole, family, limits) if cliques is None else by_sat.attempt(whole, limits)
    ]
    if 0 < len(edges) < graph.size:  # the edges in no triangle give short proofs
        attempts.insert(0, by_sat.attempt(Part(Constraints(domains, edges), names), limits))
    limits.report("looking for a proof")
    if certificate := _first(attempts):
        return certificate
    raise InternalError(f"{k} colors were said not to suffice, but they do")


def _obvious(problem: Problem, names: list[str], k: int, singletons: bool) -> Obstruction | None:
    """An obstruction of at most one vertex, which unit propagation refutes."""
    graph = problem.graph
    if k < 0 or (k == 0 and graph.n):
        return Obstruction(k, names[: k + 1], [])
    for v, colors in (problem.lists or {}).items():
        if not colors or colors[0] > k:
            return Obstruction(k, [names[v]], [], [()])
    if (lone := Family.of(problem).lone_vertex(singletons)) is not None:
        return Obstruction(k, [names[lone]], [[0]], [(1,)])
    return None


def _own_attempts(whole: Part, problem: Problem, by: str, threads: Threads, limits: Limits) -> list[Attempt]:
    if by == treewidth.NAME and isinstance(problem.decomposition, TreeDecomposition):
        return [by_tables.attempt(whole, problem.decomposition, limits)]
    parts = whole.hard_blocks(limits)
    if by == treewidth.NAME:
        return [by_tables.attempt(part, None, limits) for part in parts]
    suited = [part for part in parts if by == cubes.NAME or branching.suits(part.constraints, limits)]
    return [by_cubes.attempt(part, by == branching.NAME, threads, limits) for part in suited]


def _first(attempts: Iterable[Attempt]) -> Certificate | None:
    """The attempts take turns."""
    with contextlib.ExitStack() as stack:
        waiting = deque(map(stack.enter_context, map(contextlib.closing, attempts)))
        while waiting:
            try:
                next(attempt := waiting.popleft())
                waiting.append(attempt)
            except StopIteration as end:
                certificate: Certificate | None = end.value
                if certificate:
                    return certificate
    return None
