"""The evidence of cubes. It travels with the outcome of each task, to a cluster and into a checkpoint."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TypeAlias

import numpy as np

from cliquecolor.cliques.evidence import DELETE, Evidence
from cliquecolor.cliques.listing import Cliques
from cliquecolor.cluster.checkpoint import Record
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.spool import Spool
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.sat.encoding import Encoding, flat
from cliquecolor.search.symmetry.least import Symmetry

Choice: TypeAlias = tuple[int, int]  # a vertex and its color


@dataclass
class Grounds:
    """Those of one task."""

    nodes: list[Sequence[Choice]] = field(default_factory=list)  # the cubes that it cut, even the hopeless
    trees: list[Array] = field(default_factory=list)  # one for each cube that branching refuted
    steps: list[Array] = field(default_factory=list)  # of SAT, which leave a lemma for each that it refuted
    cliques: list[list[int]] = field(default_factory=list)  # that it added
    failure: str | None = None  # why they could not be kept

    def dump(self) -> Record:
        return vars(self) | {"trees": _packed(self.trees, "<i2"), "steps": _packed(self.steps, "<i4")}

    @classmethod
    def load(cls, record: Record) -> Grounds:
        trees, steps = _unpacked(record["trees"], "<i2"), _unpacked(record["steps"], "<i4")
        return replace(cls(**record), trees=trees, steps=steps)


def _packed(arrays: list[Array], kind: str) -> list[str]:
    return [base64.b64encode(zlib.compress(array.astype(kind).tobytes(), 1)).decode() for array in arrays]


def _unpacked(texts: list[str], kind: str) -> list[Array]:
    return [np.frombuffer(zlib.decompress(base64.b64decode(text)), kind) for text in texts]


class Gathered:
    """The grounds of all the tasks so far."""

    def __init__(self, constraints: Constraints, symmetry: Symmetry) -> None:
        self._constraints, self._symmetry = constraints, symmetry
        self._encoding = Encoding(constraints.domains)
        self._nodes: list[tuple[Choice, ...]] = []
        self._cliques: set[tuple[int, ...]] = set()
        self._trees, self._steps, self._is_log = Spool(), Spool(), False

    def add(self, grounds: Grounds) -> None:
        self._nodes += (tuple((v, color) for v, color in cube) for cube in grounds.nodes)
        self._cliques.update(tuple(sorted(clique)) for clique in grounds.cliques)
        self._is_log |= bool(grounds.steps)
        self._steps.failure = self._steps.failure or grounds.failure
        for spool, arrays in ((self._trees, grounds.trees), (self._steps, grounds.steps)):
            for array in arrays:
                spool.add(array)

    def evidence(self, _: Limits) -> Evidence:
        cliques = Cliques.concatenate([self._constraints.cliques, Cliques.from_lists(sorted(self._cliques))])
        domains, steps = self._constraints.domains, chain(self._steps, self._lemmas())
        return self._symmetry.state(Evidence(domains, cliques, steps, self._is_log, self._trees))

    def _lemmas(self) -> Iterator[Int32s]:
        """One for each cube, after those of all below it. Unit propagation knows why symmetry spares one."""
        standing: list[tuple[Choice, ...]] = []
        for cube in sorted(self._nodes, key=lambda cube: (*cube, (DELETE, 0))):
            steps = [self._lemma(cube)]
            while standing and standing[-1][: len(cube)] == cube:
                steps.append([DELETE, *self._lemma(standing.pop())])
            standing.append(cube)
            yield flat(steps)

    def _lemma(self, cube: Sequence[Choice]) -> list[int]:
        """In a model a vertex may have several colors. A choice stands for the highest of them."""
        domains, literal, lemma = self._constraints.domains, self._encoding.literal, []
        for v, color in cube:
            digit = domains.digit(v, color)
            lemma.append(-literal(v, digit))
            if not domains.binary:
                lemma += (literal(v, higher) for higher in range(digit + 1, domains.sizes[v]))
        return lemma
