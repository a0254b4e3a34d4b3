"""From the evidence of a refutation to a certificate: names, and the numbering of its formula."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, distinct, owners, runs
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs.checker.judge import require_formula
from cliquecolor.proofs.checker.obstruction import Obstruction, Permutation
from cliquecolor.proofs.trimming import Trimmed

_THE_END = np.zeros(1, np.int32)  # the empty clause


class Certificate(NamedTuple):
    obstruction: Obstruction
    trees: Iterable[Int32s] = ()  # these and the steps are to be gone through once
    steps: Iterable[Int32s] = ()


def obvious(problem: Problem, k: int, limits: Limits) -> Evidence | None:
    """At most one vertex or one set, if unit propagation refutes colors 1..k on that."""
    family, lists, nothing = Family.of(problem), problem.lists or {}, Cliques.from_lists([])
    if k < 0 or (k == 0 and problem.graph.n):
        return Evidence(Domains.of(k + 1, k).tracing(), nothing)
    for v, colors in lists.items():
        if not colors or colors[0] > k:
            return Evidence(Domains.of(1, k, {0: ()}, 1).tracing(np.array([v])), nothing)
    if (lone := family.lone_vertex(problem.singletons)) is not None:
        enough = int(problem.graph.enough[lone])  # the checker wants that many of its colors, or all
        domains = Domains.of(1, k, {0: lists.get(lone, tuple(range(1, enough + 1)))}, enough)
        return Evidence(domains.tracing(np.array([lone])), Cliques.from_lists([[0]]))
    find = partial(family.find, limits, cap=1)
    if k == 1 and (some := find(largest=2).cliques or find().cliques):
        return Evidence(Domains.of(problem.graph.n, 1).tracing(), some.select(np.arange(len(some)) == 0))
    return None


def certify(
    evidence: Evidence, k: int, spell: Callable[[list[int]], list[str]], limits: Limits
) -> Certificate:
    """That colors 1..k do not suffice. It is not yet checked. `spell` names vertices of the whole graph."""
    domains, cliques = evidence.domains, evidence.cliques
    if evidence.heights:
        vertices, image = np.unique(domains.vertices, return_inverse=True)
        names, heights = spell(vertices.tolist()), list(evidence.heights)
        return Certificate(Obstruction(len(heights) + 1, names, [], heights=heights, image=image.tolist()))
    require_formula(0, 8 * int(domains.sizes[cliques.members].sum()), limits)
    used = distinct(cliques.members) if len(cliques) and not evidence.permutations else np.arange(domains.n)
    vertices = np.append(evidence.order, np.setdiff1d(used, evidence.order)).astype(np.int64)
    obstruction = _obstruction(evidence, vertices, k, spell(domains.in_whole(vertices).tolist()))

    # The variables of the symmetry clauses follow those of the vertices, and are in the same order in both.
    own = vertices if domains.binary else runs(domains.starts[vertices], domains.sizes[vertices])
    numbers = np.zeros(domains.n if domains.binary else domains.starts[-1], np.int32)
    numbers[own] = np.arange(len(own)) + 1
    more = np.arange(len(own), obstruction.variables) + 1
    steps = chain(_renumbered(evidence.steps, np.append(numbers, more)), [_THE_END])
    if not evidence.is_log:
        return Certificate(obstruction, _renumbered(evidence.trees, numbers), steps)
    formula = np.concatenate(list(obstruction.batches()))
    return _core(obstruction, formula, Trimmed(obstruction.variables, formula, steps, limits))


def core_of(evidence: Evidence, limits: Limits) -> Array:
    """The vertices of the whole graph that the refutation needs, ascending."""
    certificate = certify(evidence, evidence.domains.k, lambda vertices: list(map(str, vertices)), limits)
    return np.sort(np.array(certificate.obstruction.names, np.int64))


def _obstruction(evidence: Evidence, vertices: Array, k: int, names: list[str]) -> Obstruction:
    position = np.zeros(evidence.domains.n, np.int32)
    position[vertices] = np.arange(len(vertices))
    permutations = []
    for permutation, depth in evidence.permutations:
        image = position[permutation[vertices]]
        moved = np.flatnonzero(image != np.arange(len(image)))
        permutations.append(Permutation(depth, dict(zip(moved.tolist(), image[moved].tolist(), strict=True))))
    domains = evidence.domains.restrict(vertices)
    lists = None if (own := domains.as_lists()) is None else list(own.values())
    cliques = Cliques(evidence.cliques.starts, position[evidence.cliques.members]).tolist()
    return Obstruction(k if lists else domains.k, names, cliques, lists, evidence.ordered, permutations)


def _core(obstruction: Obstruction, formula: Int32s, trimmed: Trimmed) -> Certificate:
    """The certificate of just the cliques that gave a needed clause, unless permutations need them all."""
    if obstruction.permutations:
        return Certificate(obstruction, (), trimmed.batches())
    ends = np.flatnonzero(formula == 0)
    clauses = Cliques(np.append(0, ends - np.arange(len(ends))), np.abs(formula[formula != 0]))
    needed, vertex_of = clauses.select(trimmed.core), owners(np.array(obstruction.starts))
    needed = Cliques(needed.starts, vertex_of[needed.members - 1])
    used = set(map(frozenset, needed.tolist()))
    vertices = np.union1d(np.arange(obstruction.ordered), needed.members).tolist()
    position = {v: i for i, v in enumerate(vertices)}
    names = [obstruction.names[v] for v in vertices]
    cliques = [[position[v] for v in clique] for clique in obstruction.cliques if frozenset(clique) in used]
    lists = obstruction.lists and [obstruction.lists[v] for v in vertices]
    core = dataclasses.replace(obstruction, names=names, cliques=cliques, lists=lists)
    kept = np.isin(vertex_of, vertices)
    return Certificate(core, (), _renumbered(trimmed.batches(), np.where(kept, np.cumsum(kept), 0)))


def _renumbered(batches: Iterable[Array], numbers: Array) -> Iterator[Int32s]:
    """With the variable x as numbers[x - 1]. A zero there drops it: no clause has it. Marks stay."""
    table = np.append(0, numbers).astype(np.int32)
    for batch in batches:
        literals = table.take(np.abs(batch), mode="clip") * np.sign(batch)
        renumbered = np.where(batch > len(numbers), batch, literals)
        yield renumbered[(renumbered != 0) | (batch == 0)]
