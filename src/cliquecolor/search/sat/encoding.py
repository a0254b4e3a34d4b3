"""Clique coloring as a formula in conjunctive normal form.

For two colors without lists, variable v + 1 is true if vertex v has color 2. Each clique gives two clauses:
some vertex is true, and some vertex is false.

Otherwise there is a variable for each color in each vertex's domain, numbered from 1 in order of vertex and
then of color; without lists, vertex v has color c if variable v * k + c is true. Each vertex gives a clause:
it has some color. Each clique gives one for each color open to all its vertices: one of them lacks it. A
vertex may come out with several colors, and any of them will do.

Clauses travel as in a DIMACS file: one int32 array of literals, with a zero after each clause.
"""

from collections.abc import Sequence
from itertools import chain, product

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Bools, Int32s, Int64s, offsets, owners, runs
from cliquecolor.core.domains import Domains


class Encoding:
    """The formula is `vertex_clauses()`, `clique_clauses(cliques)`, and perhaps `symmetry_clauses(order)`.

    >>> encoding = Encoding(Domains.of(3, 2))
    >>> encoding.clique_clauses(Cliques.from_lists([[0, 1, 2]])).tolist()
    [1, 2, 3, 0, -1, -2, -3, 0]
    """

    def __init__(self, domains: Domains) -> None:
        self._domains = domains
        self._binary = domains.binary
        self.variables = domains.n if self._binary else int(domains.sizes.sum())

    def vertex_clauses(self) -> Int32s:
        """Each vertex has a color. The clause of an empty domain is empty."""
        if self._binary:
            return np.zeros(0, np.int32)
        return _terminated(np.arange(1, self.variables + 1), self._domains.starts)

    def clique_clauses(self, cliques: Cliques) -> Int32s:
        """None of these cliques is monochromatic."""
        domains = self._domains
        if self._binary:
            some_true = _terminated(cliques.members + 1, cliques.starts)
            return np.concatenate((some_true, -some_true))
        if domains.symmetric:
            first = _terminated(-(cliques.members * domains.k + 1), cliques.starts)
            by_color: Int32s = first - np.outer(np.arange(domains.k, dtype=np.int32), first != 0)
            return by_color.ravel()
        variables = runs(domains.starts[cliques.members], domains.sizes[cliques.members])
        clique = np.repeat(owners(cliques.starts), domains.sizes[cliques.members]).astype(np.int64)
        keys = clique << 32 | domains.colors[variables]
        pairs, counts = np.unique(keys, return_counts=True)
        shared = counts == cliques.sizes[pairs >> 32]
        literals = -1 - variables[np.argsort(keys, kind="stable")]
        return _terminated(literals[np.repeat(shared, counts)], offsets(counts[shared]))

    def symmetry_clauses(self, order: Sequence[int]) -> Int32s:
        """Along these distinct vertices, colors make their first appearances in the order 1, 2, 3, ...

        Any coloring can be renamed to comply. With lists it cannot, so then there are no clauses.
        """
        k = self._domains.k
        clauses: list[list[int]] = []
        if self._binary:
            clauses = [[-v - 1] for v in order[:1]]
        elif self._domains.symmetric:
            for i, v in enumerate(order):
                for c in range(2, k + 1):
                    clauses.append([-(v * k + c), *(u * k + c - 1 for u in order[:i])])
        return flat(clauses)

    def literal(self, v: int, digit: int) -> int:
        """The literal for a vertex having the color at this place in its domain."""
        if self._binary:
            return v + 1 if digit else -v - 1
        return int(self._domains.starts[v]) + digit + 1

    def choice(self, v: int, color: int) -> int:
        return self.literal(v, self._domains.digit(v, color))

    def least_clauses(self, images: Int64s, depths: Sequence[int], last: int) -> Int32s:
        """Along the vertices in the first row, the coloring is no greater than along those in any other.

        Each new variable, from `last` + 1 on, says that two rows are equal so far. With two colors, a row is
        also compared with its colors swapped. Each counts up to its depth, as in a certificate.
        """
        clauses: list[list[int]] = []
        order = images[0].tolist()
        rows = zip(images[1:].tolist(), depths, strict=True)
        for (row, depth), swap in product(rows, range(1 + self._binary)):
            unequal: list[int] = []
            for u, v in zip(order[:depth], row, strict=False):
                if u == v and not swap:
                    continue
                last += 1
                for digit in range(self._domains.sizes[u]):
                    has = [*unequal, -self.literal(u, digit)]
                    clauses += [[*has, -self.literal(v, less ^ swap)] for less in range(digit)]
                    clauses.append([*has, -self.literal(v, digit ^ swap), last])
                unequal = [-last]
                if u == v:
                    break
        return flat(clauses)

    def decode(self, truth: Bools) -> Int32s:
        """The coloring in a model, where `truth[i]` is the value of variable i + 1."""
        if self._binary:
            return truth.astype(np.int32) + 1
        true = np.flatnonzero(truth)
        return self._domains.colors[true[np.searchsorted(true, self._domains.starts[:-1])]]


def flat(clauses: list[list[int]]) -> Int32s:
    return np.fromiter(chain.from_iterable([*clause, 0] for clause in clauses), np.int32)


def _terminated(literals: Array, starts: Int64s) -> Int32s:
    return np.insert(literals.astype(np.int32), starts[1:], 0)
