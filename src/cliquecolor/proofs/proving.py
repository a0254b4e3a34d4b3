"""Making a certificate: a refutation, cut down to the cliques and the vertices that it needs."""

import logging
from itertools import pairwise

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int64s
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists
from cliquecolor.proofs.certificate import Certificate, Obstruction, clause_lines
from cliquecolor.proofs.refuting import refute
from cliquecolor.proofs.trimming import Steps, Trimmed, trim

log = logging.getLogger(__name__)

_NO_CLIQUES = Cliques.from_lists([])


def prove(
    graph: Graph, names: list[str], k: int, limits: Limits, lists: Lists | None, singletons: bool
) -> Certificate:
    """A certificate that colors 1..k do not suffice, as the caller knows. It is not yet checked."""
    if obvious := _obvious(graph, names, k, lists or {}, singletons):
        return Certificate(obvious, obvious.formula(), "0\n")
    obstruction, formula, drat = refute(graph, _whole(graph, names, k, lists), limits)
    certificate = _core(obstruction, trim(formula, drat, limits))
    steps = certificate.refutation.count("\n")
    log.info("the proof needs %d cliques and %d steps", len(certificate.obstruction.cliques), steps)
    return certificate


def _obvious(graph: Graph, names: list[str], k: int, lists: Lists, singletons: bool) -> Obstruction | None:
    """An obstruction of at most one vertex, which unit propagation refutes."""
    if k < 0 or (k == 0 and graph.n):
        return Obstruction(k, names[: k + 1], _NO_CLIQUES)
    for v, colors in lists.items():
        if not colors or colors[0] > k:
            return Obstruction(k, [names[v]], _NO_CLIQUES, [()])
    if singletons and not graph.degrees.all():
        return Obstruction(k, [names[graph.degrees.argmin()]], Cliques.from_lists([[0]]), [(1,)])
    return None


def _whole(graph: Graph, names: list[str], k: int, lists: Lists | None) -> Obstruction:
    """All the vertices. Under lists, none keeps more colors than it needs to differ from its neighbors."""
    if not lists:
        return Obstruction(k, names, _NO_CLIQUES)
    domains = Domains.of(graph.n, k, lists, graph.degrees + 1)
    colors = domains.colors.tolist()
    kept = [tuple(colors[start:end]) for start, end in pairwise(domains.starts.tolist())]
    return Obstruction(k, names, _NO_CLIQUES, kept)


def _core(obstruction: Obstruction, trimmed: Trimmed) -> Certificate:
    """The certificate of just the cliques that gave a needed clause, with the variables numbered anew."""
    vertex_of = obstruction.vertex_of_variables()
    needed = Cliques(
        trimmed.core.starts, vertex_of[(trimmed.core.literals >> 1) - 1]
    )  # each clause's vertices
    used = set(map(frozenset, needed.tolist()))
    cliques = obstruction.cliques
    cliques = cliques.select(np.array([frozenset(clique) in used for clique in cliques.tolist()], bool))
    vertices = np.union1d(np.arange(obstruction.ordered), needed.members)
    core = obstruction.restrict(vertices, cliques, obstruction.ordered)
    kept = np.isin(vertex_of, vertices)
    return Certificate(core, core.formula(), _drat(trimmed.refutation, np.where(kept, np.cumsum(kept), 0)))


def _drat(steps: Steps, numbers: Int64s) -> str:
    """The steps as text, with variable x as numbers[x - 1]. A zero there drops it: no clause has it."""
    literals = numbers[(steps.literals >> 1) - 1] * (1 - 2 * (steps.literals & 1))
    ended = np.insert(literals, steps.starts[1:], 0)
    lines = clause_lines(ended[np.insert(literals != 0, steps.starts[1:], True)]).splitlines(keepends=True)
    return "".join("d " * deletes + line for deletes, line in zip(steps.deletes.tolist(), lines, strict=True))
