"""Groups of variables, each encoded as the colors of a few vertices.

The values of a group are the bits of a number, its code, and the colors are the code's digits in base q.
As groups grow, the vertices per variable approach 1 / log2(q), which is what makes the bound q^t tight.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from cliquecolor.reductions.formula import Assignment, Clause


class Group(NamedTuple):
    variables: range
    vertices: range
    q: int

    def colors(self, code: int) -> tuple[int, ...]:
        return tuple(code // self.q**place % self.q + 1 for place in range(len(self.vertices)))

    def codes_falsifying(self, literals: Sequence[int]) -> list[int]:
        codes = [0]
        for bit, x in enumerate(self.variables):
            values = [0] if x in literals else [1] if -x in literals else [0, 1]
            codes = [code | value << bit for code in codes for value in values]
        return codes


class Groups:
    """The variables 1..n in consecutive groups of `size`, of which the last may be smaller."""

    def __init__(self, n: int, size: int, q: int) -> None:
        self._n, self._size, self._q = n, size, q
        self._digits = [_digits(2**variables, q) for variables in range(size + 1)]
        self.vertices = n // size * self._digits[size] + self._digits[n % size]

    def __iter__(self) -> Iterator[Group]:
        return map(self._group_of, range(1, self._n + 1, self._size))

    def _group_of(self, variable: int) -> Group:
        index = (variable - 1) // self._size
        variables = range(index * self._size + 1, min((index + 1) * self._size, self._n) + 1)
        first = index * self._digits[self._size]
        return Group(variables, range(first, first + self._digits[len(variables)]), self._q)

    def _split(self, clause: Clause) -> dict[Group, list[int]]:
        literals: dict[Group, list[int]] = {}
        for literal in sorted(clause, key=abs):
            literals.setdefault(self._group_of(abs(literal)), []).append(literal)
        return literals

    def forbidden(self, clauses: Sequence[Clause]) -> Iterator[tuple[Sequence[int], tuple[int, ...]]]:
        """Vertices with colors that stand for no values, or that falsify a clause. None is a tautology."""
        for group in self:
            for code in range(2 ** len(group.variables), self._q ** len(group.vertices)):
                yield group.vertices, group.colors(code)
        for clause in clauses:
            parts = self._split(clause)
            vertices = tuple(v for group in parts for v in group.vertices)
            choices = [map(group.colors, group.codes_falsifying(part)) for group, part in parts.items()]
            for choice in product(*choices):
                yield vertices, tuple(chain(*choice))

    def count_forbidden(self, clauses: Sequence[Clause]) -> tuple[int, int]:
        """How many colorings `forbidden` gives, and their vertices in all, without listing them."""
        full, rest = divmod(self._n, self._size)
        batches = [  # each a number of colorings, and the vertices of one
            (groups * (self._q ** self._digits[size] - 2**size), self._digits[size])
            for groups, size in ((full, self._size), (1, rest))
        ]
        for clause in clauses:
            parts = self._split(clause)
            free = sum(len(group.variables) for group in parts) - len(clause)
            batches.append((2**free, sum(len(group.vertices) for group in parts)))
        return sum(count for count, _ in batches), sum(count * length for count, length in batches)

    def encode(self, assignment: Assignment) -> list[int]:
        colors: list[int] = []
        for group in self:
            colors += group.colors(sum(1 << bit for bit, x in enumerate(group.variables) if assignment[x]))
        return colors

    def decode(self, colors: Sequence[int]) -> dict[int, bool]:
        assignment = {}
        for group in self:
            code = sum((colors[v] - 1) * self._q**place for place, v in enumerate(group.vertices))
            assignment.update({x: bool(code >> bit & 1) for bit, x in enumerate(group.variables)})
        return assignment


def _digits(codes: int, q: int) -> int:
    """The fewest digits in base q that tell so many codes apart."""
    return next(digits for digits in range(codes) if q**digits >= codes)
