"""SAT to list coloring of a triangle-free graph with q >= 3 colors, and on to clique coloring.

Independent vertices encode the variables (see `groups`). Each coloring of them that must not appear gets a
path (see `forbidding_path`), attached by a matching, so that no triangle arises.
"""

from array import array
from functools import cache, partial

import numpy as np

from cliquecolor.core.arguments import whole
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.reductions.forbidding_path import color_path, forbidding_path
from cliquecolor.reductions.formula import Assignment, FormulaLike, as_formula, require_solution
from cliquecolor.reductions.groups import Groups
from cliquecolor.reductions.list_gadgets import (
    ListColoringReduction,
    ListInstance,
    require_clique_instance_size,
)
from cliquecolor.reductions.not_all_equal import TwoColors
from cliquecolor.reductions.reduction import Reduction, Role
from cliquecolor.reductions.requirements import require_size

MAX_COLORS = 32
MAX_GROUP_SIZE = 32
_SHORT_CLAUSE = 4


class Plan:
    """The groups and the clauses of a reduction, and upper bounds on its size. Nothing is built yet."""

    def __init__(self, formula: FormulaLike, q: int, group_size: int | None) -> None:
        self.formula = formula = as_formula(formula)
        self.q = whole(q, "k", 3, MAX_COLORS)
        self.clauses = [clause for clause in formula.clauses if len(set(map(abs, clause))) == len(clause)]
        if group_size is None:
            # A vertex holds this many variables for free, but a long clause would need too many paths.
            short = all(len(clause) <= _SHORT_CLAUSE for clause in self.clauses)
            group_size = self.q.bit_length() - 1 if short else 1
        group_size = whole(group_size, "the group size", 1, MAX_GROUP_SIZE)
        self.groups = Groups(formula.variables, group_size, self.q)
        self.advice = "lower the group size" if group_size > 1 else ""

        paths, matched = self.groups.count_forbidden(self.clauses)
        on_paths = 2 * paths + 3 * matched
        self.vertices = self.groups.vertices + on_paths
        self.edges = on_paths - paths + matched
        self.missing_colors = self.q * on_paths - (2 * paths + 7 * matched)


class SatToLists(ListInstance[Assignment]):
    """The vertices are those of the groups, then the paths."""

    def __init__(self, plan: Plan) -> None:
        require_size("the graph", vertices=plan.vertices, edges=plan.edges, advice=plan.advice)
        self._plan = plan
        t = plan.groups.vertices
        path_against = cache(forbidding_path)
        ends, listed = array("i"), array("B")
        v = t
        for vertices, colors in plan.groups.forbidden(plan.clauses):
            unmatched = iter(vertices)
            for place, vertex in enumerate(path_against(colors)):
                listed.extend(vertex)
                if place:
                    ends.extend((v - 1, v))
                if vertex.escape:
                    ends.extend((next(unmatched), v))
                v += 1
        allowed = np.zeros((v, plan.q + 1), np.bool_)  # with a column for 0, which is no color
        allowed[:t] = True
        allowed[np.arange(t, v)[:, None], np.asarray(listed).reshape(-1, 3)] = True
        roles = np.repeat(np.array([Role.VARIABLE, Role.PATH], np.uint8), [t, v - t])
        graph, check = Graph.from_edges(v, np.asarray(ends)), partial(require_solution, plan.formula)
        super().__init__(graph, allowed[:, 1:], roles, np.arange(t, v), check)

    def _encode(self, solution: Assignment) -> Array:
        colors = self._plan.groups.encode(solution)
        path_against = cache(forbidding_path)
        for vertices, forbidden in self._plan.groups.forbidden(self._plan.clauses):
            colors += color_path(path_against(forbidden), [colors[v] for v in vertices])
        return np.array(colors, np.int32)

    def _decode(self, colors: Int32s) -> Assignment:
        return self._plan.groups.decode(colors[: self._plan.groups.vertices].tolist())


def sat(formula: FormulaLike, k: int, *, group_size: int | None = None) -> Reduction[Assignment]:
    """Reduce SAT to clique coloring with k >= 2 colors.

    For two colors the way is through not-all-equal SAT. For more it is through `sat_to_list_coloring`, which
    explains `group_size`.

    >>> reduction = sat([[1, 2], [-1]], 3)
    >>> reduction.to_solution(reduction.to_coloring({1: False, 2: True}))
    {1: False, 2: True}
    """
    if whole(k, "k", 2) > 2:
        plan = Plan(formula, k, group_size)
        require_clique_instance_size(plan.q, plan.vertices, plan.edges, plan.missing_colors, plan.advice)
        return ListColoringReduction(SatToLists(plan))
    if group_size is not None and group_size != 1:
        raise InputError("groups of variables need k of at least 3")
    return TwoColors(formula, not_all_equal=False)


def sat_to_list_coloring(
    formula: FormulaLike, k: int, *, group_size: int | None = None
) -> Reduction[Assignment]:
    """Reduce SAT to proper coloring of a triangle-free graph from `lists`, with k >= 3 colors.

    Each `group_size` variables share the fewest vertices whose colors can encode them. Larger groups make a
    smaller deletion set, and exponentially more paths. The default is as many as one vertex holds, or 1 if a
    clause has more than four literals.

    >>> reduction = sat_to_list_coloring([[1, 2]], 4)
    >>> reduction.deletion_set, reduction.lists
    ([1], {1: (1, 2, 3, 4), 2: (2,), 3: (2, 3), 4: (1, 2, 3), 5: (2,)})
    """
    return SatToLists(Plan(formula, k, group_size))
