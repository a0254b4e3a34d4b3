"""Formulas in conjunctive normal form, with DIMACS literals: 3 is the variable x3, and -3 its negation."""

import numbers
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from cliquecolor.core.arguments import whole
from cliquecolor.core.errors import InputError

Clause: TypeAlias = tuple[int, ...]
Assignment: TypeAlias = Mapping[int, bool]


class Formula:
    """Clauses over the variables 1..`variables`, which is by default the largest that occurs.

    A literal that a clause repeats is kept once.

    >>> Formula([[1, -2, 1], []], variables=3).clauses
    [(1, -2), ()]
    """

    def __init__(self, clauses: Iterable[Iterable[int]], variables: int | None = None) -> None:
        try:
            self.clauses: list[Clause] = [tuple(dict.fromkeys(map(_literal, clause))) for clause in clauses]
        except TypeError:
            raise InputError("a formula is a list of clauses, such as [[1, -2], [2, 3]]") from None
        used = max((abs(literal) for clause in self.clauses for literal in clause), default=0)
        self.variables = used if variables is None else whole(variables, "the number of variables", used)

    def __repr__(self) -> str:
        return f"<Formula with {self.variables} variables and {len(self.clauses)} clauses>"


FormulaLike: TypeAlias = Formula | Iterable[Iterable[int]]


def _literal(literal: object) -> int:
    if not isinstance(literal, int | numbers.Integral) or literal == 0:
        raise InputError(f"a literal is a whole number other than 0, not {literal!r}")
    return int(literal)


def as_formula(formula: FormulaLike) -> Formula:
    return formula if isinstance(formula, Formula) else Formula(formula)


def require_solution(formula: Formula, assignment: Assignment, *, not_all_equal: bool = False) -> None:
    """Raise unless each clause has a true literal, and with `not_all_equal` a false one too."""
    for variable in range(1, formula.variables + 1):
        if variable not in assignment:
            raise InputError(f"the assignment has no value for the variable {variable}")
    needed = {True, False} if not_all_equal else {True}
    for number, clause in enumerate(formula.clauses, 1):
        if not needed <= {bool(assignment[abs(literal)]) == (literal > 0) for literal in clause}:
            raise InputError(f"the assignment does not satisfy clause {number}")
