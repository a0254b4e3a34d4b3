"""Refutations from the treewidth tables. To forget a vertex is to resolve on it.

From the table that ran empty, the search goes down to explain why an entry is cleared: under each color of
the step's vertex, a clique is monochromatic or a child's entry is cleared. The explanation is a lemma, which
keeps only the vertices that mattered, and so serves many entries.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import count
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.hints import DELETE
from cliquecolor.proofs.parts import Attempt, Certificate, Part
from cliquecolor.proofs.steps import Spool, batches
from cliquecolor.treewidth.descent import Tracer
from cliquecolor.treewidth.plan import JOIN
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import ENUMERATE, Walk

_CHAIN = 24  # clauses that unit propagation may go through in place of a lemma
_VISIT_BYTES = 150


def attempt(part: Part, decomposition: TreeDecomposition | None, limits: Limits) -> Attempt:
    domains, cliques, *_ = part.constraints
    problem = Problem(cliques.graph(domains.n), domains.k, decomposition=decomposition)
    walk = Planner(problem, limits, cliques=cliques).walk(domains, ENUMERATE)
    list(walk.stretches())
    yield
    if walk.alive:
        return None
    obstruction, position = part.obstruction()
    return Certificate(obstruction, Spool(batches(_Explainer(walk, obstruction, position).refutation())))


@dataclass(slots=True, eq=False)
class _Lemma:
    """Colors that some vertices cannot all have. Each vertex of a bag has a field, with a bit a color."""

    fields: int
    bits: int
    t: int  # the step whose bag has the vertices; -1 for a clique, which the formula has
    chain: tuple[_Lemma, ...] = ()  # the clauses by which unit propagation confirms it, until it is written
    last_use: int = 0  # a step


class _Step(NamedTuple):
    vertex: int
    field: int
    choices: list[tuple[int, list[_Lemma]]]  # for each color, its bit and the cliques that may get it
    children: list[int]
    known: dict[int, dict[int, _Lemma]]  # by fields and bits


class _Explainer:
    """Steps beyond the empty table only give its scope colors, one vertex each."""

    def __init__(self, walk: Walk, obstruction: Obstruction, position: list[int]) -> None:
        self._walk, self._plan, self._obstruction, self._position = walk, walk.plan, obstruction, position
        self._colors = list(map(obstruction.colors, position))
        self._digits = np.zeros(walk.domains.n + 1, np.int32)  # the last for JOIN
        self._tracer = Tracer(walk.tables, self._digits)
        self._width = int(walk.domains.sizes.max())  # of a field
        self._shift: dict[int, int] = {}  # of each vertex's field
        self._steps: dict[int, _Step] = {}
        self._written: list[_Lemma] = []
        self._empty, self._outer = walk.last_step, self._scope_of(walk.last_step)

    def refutation(self) -> Iterator[list[int]]:
        self._search()
        written = sorted(self._written, key=attrgetter("t"))
        spent = sorted(written, key=attrgetter("last_use"), reverse=True)
        clauses: dict[_Lemma, list[int]] = {}
        for lemma in written:
            while spent[-1].last_use < lemma.t:
                if len(clause := clauses.pop(spent.pop())) > 1:
                    yield [DELETE, *clause]
            clause = clauses[lemma] = []
            for v in reversed(self._scope(lemma.t)):
                if bit := lemma.bits >> self._shift[v] & (1 << self._width) - 1:
                    clause.append(
                        -self._obstruction.has(self._position[v], self._colors[v][bit.bit_length() - 1])
                    )
            yield clause

    def _search(self) -> None:
        limits, top = self._walk.limits, self._empty + len(self._outer)
        stack, lemma = [self._explain(top, 0)], None
        for visits in count():
            if not visits % 10_000:
                limits.require(self._walk.arena.nbytes + _VISIT_BYTES * visits, "the lemmas so far need {}")
                limits.report("looking for a proof")
            try:
                stack.append(self._explain(*stack[-1].send(lemma)))  # type: ignore[arg-type]
                lemma = None
            except StopIteration as end:
                lemma = end.value
                stack.pop()
                if not stack:
                    self._write(lemma)
                    lemma.last_use = top
                    return

    def _explain(self, t: int, colored: int) -> Generator[tuple[int, int], _Lemma, _Lemma]:
        """A lemma that these colors of the scope violate. It yields to ask the same of a child."""
        vertex, field, choices, children, known = self._steps.get(t) or self._begin(t)
        reasons = []
        for digit, (bit, cliques) in enumerate(choices):
            self._digits[vertex], now = digit, colored & ~field | bit
            reason = next((clique for clique in cliques if now & clique.bits == clique.bits), None)
            if not reason:
                child = next(c for c in children if c >= self._empty or not self._tracer.allows(c))
                reason = self._recall(child, now) or (yield child, now)
            if not reason.fields & field:
                break
            reasons.append(reason)
        else:
            reason = self._resolve(t, field, reasons)
        known.setdefault(reason.fields, {})[reason.bits] = reason
        return reason

    def _recall(self, t: int, colored: int) -> _Lemma | None:
        for fields, lemmas in self._steps[t].known.items() if t in self._steps else ():
            if lemma := lemmas.get(colored & fields):
                return lemma
        return None

    def _resolve(self, t: int, field: int, reasons: list[_Lemma]) -> _Lemma:
        """Clauses rule out all colors but one, and propagation goes on with the chain of that one."""
        lemma = _Lemma(0, 0, t)
        for reason in reasons:
            lemma.fields |= reason.fields & ~field
            lemma.bits |= reason.bits & ~field
        longest = max(reasons, key=lambda reason: len(reason.chain))
        for reason in reasons:
            if reason is not longest:
                self._write(reason)
        lemma.chain = (*(reason for reason in reasons if not reason.chain), *longest.chain)
        if len(lemma.chain) > _CHAIN:
            self._write(lemma)
        return lemma

    def _write(self, lemma: _Lemma) -> None:
        if lemma.chain:
            for clause in lemma.chain:
                clause.last_use = max(clause.last_use, lemma.t)
            lemma.chain, lemma.last_use = (), lemma.t
            self._written.append(lemma)

    def _begin(self, t: int) -> _Step:
        plan, scope = self._plan, self._scope(t)
        if t > self._empty:
            vertex, children, masks = self._outer[t - self._empty - 1], [t - 1], []
        else:
            vertex, children = (
                int(plan.vertex[t]),
                plan.children[slice(*plan.child_starts[t : t + 2])].tolist(),
            )
            masks = self._walk.cliques.masks[slice(*self._walk.cliques.starts[t : t + 2])].tolist()
        step = _Step(vertex, 0, [(0, [])], children, {})
        if vertex != JOIN:
            taken = {self._shift[v] for v in scope}
            self._shift[vertex] = next(shift for shift in count(0, self._width) if shift not in taken)
            cliques = [[vertex, *(v for j, v in enumerate(scope) if mask >> j & 1)] for mask in masks]
            choices = [
                (self._bit(vertex, color), self._monochromatic(cliques, color))
                for color in self._colors[vertex]
            ]
            step = step._replace(field=self._field(vertex), choices=choices)
        self._steps[t] = step
        return step

    def _monochromatic(self, cliques: list[list[int]], color: int) -> list[_Lemma]:
        possible = (clique for clique in cliques if all(color in self._colors[v] for v in clique))
        return [_Lemma(sum(map(self._field, c)), sum(self._bit(v, color) for v in c), -1) for c in possible]

    def _bit(self, v: int, color: int) -> int:
        return 1 << self._shift[v] + self._colors[v].index(color)

    def _field(self, v: int) -> int:
        return (1 << self._width) - 1 << self._shift[v]

    def _scope(self, t: int) -> list[int]:
        return self._outer[t - self._empty :] if t >= self._empty else self._scope_of(t)

    def _scope_of(self, t: int) -> list[int]:
        scope: list[int] = self._plan.scopes[slice(*self._plan.scope_starts[t : t + 2])].tolist()
        return scope
