"""From a graph to a refutation: choose the cliques, and have CaDiCaL log how it refutes their formula."""

import contextlib
import itertools
import logging
from collections.abc import Generator
from typing import NamedTuple, TypeAlias

import numpy as np

from cliquecolor.cliques.listing import CliqueFinder, Cliques
from cliquecolor.core.errors import InternalError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.certificate import Formula, Obstruction
from cliquecolor.proofs.trimming import BYTES_PER_BYTE
from cliquecolor.search.constraints import Constraints, few_cliques, small_cliques
from cliquecolor.search.rounds import length
from cliquecolor.search.sat.process import Child, Children
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE
from cliquecolor.search.symmetry.least import central_vertices

log = logging.getLogger(__name__)

_ORDERED = 16  # vertices along which the symmetry of the colors is broken
_CONFLICTS = 20_000  # in one round
_BYTES_PER_LITERAL = 100


class Refuted(NamedTuple):
    obstruction: Obstruction
    formula: Formula
    binary_drat: bytes


_Attempt: TypeAlias = Generator[None, None, Refuted | None]  # it yields after each round


def refute(graph: Graph, whole: Obstruction, limits: Limits) -> Refuted:
    """Two attempts take turns: one on the edges in no triangle, whose proofs are short, and one on all.

    `whole` has all the vertices, and no cliques yet.
    """
    finder = CliqueFinder(graph, limits)
    edges = finder.find(largest=2).cliques
    attempts = [_with_all(finder, whole, limits)]
    if 0 < len(edges) < graph.m:
        attempts.insert(0, _with(edges, whole, limits))
    with contextlib.ExitStack() as stack:
        for attempt in attempts:
            stack.callback(attempt.close)
        while attempts:
            try:
                next(attempts[0])
                attempts.append(attempts[0])
            except StopIteration as end:
                refuted: Refuted | None = end.value
                if refuted:
                    return refuted
            del attempts[0]
    raise InternalError(f"{whole.k} colors were said not to suffice, but they do")


def _with_all(finder: CliqueFinder, whole: Obstruction, limits: Limits) -> _Attempt:
    cliques = few_cliques(finder, limits)
    if cliques is None:
        # A solver that is given clauses as it goes takes back deletions, which DRAT cannot express. So the
        # lazy search only gathers the cliques.
        constraints = Constraints(whole.domains(), small_cliques(finder), finder.graph)
        with (
            contextlib.closing(Children(limits.memory // 2)) as children,
            contextlib.closing(SatSearch(constraints, children, limits, 0)) as search,
        ):
            lengths = map(length, itertools.count())
            while not (verdict := search.step(next(lengths))):
                yield
        if verdict.colors is not None:
            return None
        cliques = Cliques.concatenate(search.cliques)
    return (yield from _with(cliques, whole, limits))


def _with(cliques: Cliques, whole: Obstruction, limits: Limits) -> _Attempt:
    log.info("looking for a proof among %d cliques", len(cliques))
    obstruction = _obstruction(cliques, whole)
    limits.require(_BYTES_PER_LITERAL * obstruction.literals(), "the formula needs {}")
    formula = obstruction.formula()
    unsent, drat = formula.clauses.tobytes(), bytearray()
    with contextlib.closing(Child(formula.variables, limits.memory // 4, prove=True)) as solver:
        while True:
            limits.report("looking for a proof")
            reply = solver.solve(unsent, _CONFLICTS, limits)
            unsent = b""
            drat += reply.proof
            limits.require(BYTES_PER_BYTE * len(drat), "the refutation so far needs {}")
            if reply.status != UNKNOWN:
                return Refuted(obstruction, formula, bytes(drat)) if reply.status == UNSATISFIABLE else None
            yield


def _obstruction(cliques: Cliques, whole: Obstruction) -> Obstruction:
    """The vertices of the cliques, with those first along which symmetry is best broken."""
    vertices = np.unique(cliques.members)
    if whole.lists is not None:
        return whole.restrict(vertices, cliques, 0)
    first = central_vertices(len(whole.names), cliques, min(len(vertices), 1 if whole.k <= 2 else _ORDERED))
    return whole.restrict(np.append(first, np.setdiff1d(vertices, first)), cliques, len(first))
