"""What a certificate holds, and the formula that it stands for."""

from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, offsets, owners
from cliquecolor.core.domains import Domains
from cliquecolor.search.sat.encoding import Encoding

_AT_ONCE = 1 << 16


class Formula(NamedTuple):
    variables: int
    clauses: Int32s  # literals as in DIMACS, with a zero after each clause


@dataclass(frozen=True)
class Obstruction:
    """Vertices that colors 1..k cannot color without making one of these cliques monochromatic."""

    k: int
    names: list[str]
    cliques: Cliques  # by position in `names`
    lists: list[tuple[int, ...]] | None = None  # the colors of each vertex, if they are not all of 1..k
    ordered: int = 0  # along so many first vertices, the colors are taken to appear in the order 1, 2, ...

    def domains(self) -> Domains:
        if self.lists is None:
            return Domains.of(len(self.names), max(self.k, 0))
        sizes = np.fromiter(map(len, self.lists), np.int64)
        palette = np.fromiter(chain.from_iterable(self.lists), np.int32)
        return Domains(offsets(sizes)[:-1], sizes, palette, self.k, False)

    def formula(self) -> Formula:
        """Satisfiable if the vertices have a coloring. Stored certificates depend on every literal of it."""
        if self.k < 0:
            return Formula(0, np.zeros(1, np.int32))
        encoding = Encoding(self.domains())
        parts = (
            encoding.vertex_clauses(),
            encoding.clique_clauses(self.cliques),
            encoding.symmetry_clauses(range(self.ordered)),
        )
        return Formula(encoding.variables, np.concatenate(parts))

    def vertex_of_variables(self) -> Int32s:
        if self.lists is None and self.k == 2:
            return np.arange(len(self.names), dtype=np.int32)
        return owners(self.domains().starts)

    def restrict(self, vertices: Array, cliques: Cliques, ordered: int) -> "Obstruction":
        """The obstruction of these vertices, in this order, and of these cliques among them."""
        position = np.zeros(len(self.names), np.int32)
        position[vertices] = np.arange(len(vertices))
        names = [self.names[v] for v in vertices.tolist()]
        lists = self.lists and [self.lists[v] for v in vertices.tolist()]
        return Obstruction(self.k, names, Cliques(cliques.starts, position[cliques.members]), lists, ordered)

    def literals(self) -> int:
        """A bound on the length of the formula, found without building it."""
        if self.lists is None:
            symmetry = self.ordered * (self.ordered + 2)
            return self.k * (1 + len(self.names) + 2 * len(self.cliques.members) + symmetry)
        sizes = self.domains().sizes
        return int(sizes.sum() + 2 * sizes[self.cliques.members].sum())


class Certificate(NamedTuple):
    obstruction: Obstruction
    formula: Formula
    refutation: str  # DRAT, as text


def clause_lines(clauses: Int32s) -> str:
    """Clauses as text, one a line."""
    parts = (clauses[start : start + _AT_ONCE].tolist() for start in range(0, len(clauses), _AT_ONCE))
    return "".join("".join([f"{literal} " if literal else "0\n" for literal in part]) for part in parts)
