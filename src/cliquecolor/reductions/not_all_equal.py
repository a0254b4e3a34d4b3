"""Not-all-equal SAT to 2-clique coloring, and SAT by way of it.

Each variable is a vertex, whose color is its value: 1 for false, 2 for true. Each clause is a path from a
to b, whose edges are maximal cliques, so that its length decides whether a and b have the same color.

- A monotone clause has four vertices. Its variables form a clique with a, and one with b.
- Any other has three. Its positive variables form a clique with a, and its negative ones with b.

Two adjacent vertices u and v are complete to the variables, so that no other clique constrains them.

The paper's gadget for an empty clause is a bare path, which can be colored. Here the empty clause
becomes the clause (x1), which is just as unsatisfiable: one literal is never both true and false.
"""

from array import array
from functools import partial
from itertools import chain, combinations, pairwise
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.reductions.formula import Assignment, Clause, FormulaLike, as_formula, require_solution
from cliquecolor.reductions.reduction import Reduction, Role
from cliquecolor.reductions.requirements import require_size

FALSE, TRUE = 1, 2


class ClauseGadget(NamedTuple):
    at_a: list[int]  # the variable vertices that form a clique with a
    at_b: list[int]
    length: int  # of the path, in vertices


def clause_gadget(clause: Clause) -> ClauseGadget:
    positive = [literal - 1 for literal in clause if literal > 0]
    negative = [-literal - 1 for literal in clause if literal < 0]
    if positive and negative:
        return ClauseGadget(positive, negative, 3)
    variables = positive or negative or [0]
    return ClauseGadget(variables, variables, 4)


class TwoColors(Reduction[Assignment]):
    """The vertices are the variables, then u and v, then the paths of the clauses.

    For SAT, one more variable joins every clause: the reference. A variable is true if it differs from it.
    """

    def __init__(self, formula: FormulaLike, not_all_equal: bool) -> None:
        formula = as_formula(formula)
        self._given, self._reference = formula.variables, () if not_all_equal else (formula.variables + 1,)
        self._gadgets = [clause_gadget(clause + self._reference) for clause in formula.clauses]
        n = max(formula.variables, *self._reference, 1 if formula.clauses else 0)
        total = n + 2 + sum(gadget.length for gadget in self._gadgets)
        require_size("the graph", vertices=total, edges=2 * n + 1 + sum(map(_most_edges, self._gadgets)))

        ends = array("i", (n, n + 1))
        ends.extend(chain.from_iterable((x, n, x, n + 1) for x in range(n)))
        roles = [Role.REFERENCE if x in self._reference else Role.VARIABLE for x in range(1, n + 1)]
        roles += [Role.COVER] * 2
        for at_a, at_b, length in self._gadgets:
            path = range(len(roles), len(roles) + length)
            roles += [Role.CLAUSE_END, *[Role.CLAUSE_MIDDLE] * (length - 2), Role.CLAUSE_END]
            ends.extend(chain.from_iterable(pairwise(path)))
            for clique in ([*at_a, path[0]], [*at_b, path[-1]]):
                ends.extend(chain.from_iterable(combinations(clique, 2)))
        graph = Graph.from_edges(total, np.asarray(ends))
        check = partial(require_solution, formula, not_all_equal=not_all_equal)
        super().__init__(graph, 2, np.array(roles, np.uint8), np.arange(n, total), check)

    def _encode(self, solution: Assignment) -> Array:
        colors = [TRUE if solution[x] else FALSE for x in range(1, self._given + 1)]
        colors += [FALSE] * len(self._reference) + [FALSE, TRUE]
        for at_a, at_b, length in self._gadgets:
            one_side_true = any(all(colors[x] == TRUE for x in side) for side in (at_a, at_b))
            colors += ([FALSE, TRUE] * 2 if one_side_true else [TRUE, FALSE] * 2)[:length]
        return np.array(colors)

    def _decode(self, colors: Int32s) -> Assignment:
        false = colors[self._given] if self._reference else FALSE
        return dict(enumerate((colors[: self._given] != false).tolist(), 1))


def _most_edges(gadget: ClauseGadget) -> int:
    """An upper bound: clauses share the edges between their variables."""
    a, b = len(gadget.at_a), len(gadget.at_b)
    return gadget.length - 1 + a * (a + 1) // 2 + (b if gadget.length == 4 else b * (b + 1) // 2)


def nae_sat(formula: FormulaLike) -> Reduction[Assignment]:
    """Reduce not-all-equal SAT to clique coloring with two colors. The variable i is the vertex i.

    >>> nae_sat([[1, 2, 3], [1, -2]])
    <Reduction to 2 colors on 12 vertices and 23 edges>
    """
    return TwoColors(formula, not_all_equal=True)
