"""The reductions as users call them: each checks its arguments and returns a `Reduction`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from cliquecolor.core.arguments import require_type, whole
from cliquecolor.core.arrays import Bools
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_plain_graph
from cliquecolor.reductions.formula import Assignment, FormulaLike, as_formula
from cliquecolor.reductions.linear_forest import find_deletion_set, walk_paths
from cliquecolor.reductions.list_gadgets import (
    ListColoringReduction,
    ListInstance,
    require_clique_instance_size,
)
from cliquecolor.reductions.not_all_equal import NaeSatReduction, SatToTwoColors
from cliquecolor.reductions.reduction import Reduction, Role
from cliquecolor.reductions.sat_to_lists import Plan, SatToLists, SatToManyColors
from cliquecolor.reductions.triangles import require_triangle_free


def nae_sat(formula: FormulaLike) -> Reduction[Assignment]:
    """Reduce not-all-equal SAT to clique coloring with two colors. The variable i is the vertex i.

    >>> nae_sat([[1, 2, 3], [1, -2]])
    <Reduction to 2 colors on 12 vertices and 23 edges>
    """
    return NaeSatReduction(as_formula(formula))


def sat(formula: FormulaLike, k: int, *, group_size: int | None = None) -> Reduction[Assignment]:
    """Reduce SAT to clique coloring with k >= 2 colors.

    For two colors the way is through not-all-equal SAT. For more it is through `sat_to_list_coloring`, which
    explains `group_size`.

    >>> reduction = sat([[1, 2], [-1]], 3)
    >>> reduction.to_solution(reduction.to_coloring({1: False, 2: True}))
    {1: False, 2: True}
    """
    if whole(k, "k", 2) > 2:
        return SatToManyColors(Plan(as_formula(formula), k, group_size))
    if group_size is not None and group_size != 1:
        raise InputError("groups of variables need k of at least 3")
    return SatToTwoColors(as_formula(formula))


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
    return SatToLists(Plan(as_formula(formula), k, group_size))


def list_coloring(
    graph: GraphLike,
    lists: Mapping[Any, Iterable[int]],
    k: int,
    *,
    deletion_set: Iterable[Hashable] | None = None,
) -> Reduction[Mapping[Any, int]]:
    """Reduce proper coloring of a triangle-free graph from lists to clique coloring with k >= 2 colors.

    A vertex without a list may take any color, and colors above k are of no use. The graph's i-th vertex
    becomes the vertex i. Without `deletion_set`, vertices that leave a linear forest are chosen greedily.

    >>> import networkx as nx
    >>> reduction = list_coloring(nx.Graph(["ab"]), {"a": [2]}, 3)
    >>> reduction.to_solution(reduction.to_coloring({"a": 2, "b": 3}))
    {'a': 2, 'b': 3}
    """
    source, q = as_plain_graph(graph), whole(k, "k", 2)
    require_clique_instance_size(q, source.n, source.m, 0)
    allowed = _allowed_colors(source, lists, q)
    require_clique_instance_size(q, source.n, source.m, int(np.count_nonzero(~allowed)))
    require_triangle_free(source)
    if deletion_set is None:
        deleted = find_deletion_set(source)
    else:
        require_type(deletion_set, Iterable, "the vertices of the deletion set")
        deleted = np.zeros(source.n, np.bool_)
        deleted[[_number(source, name, "the deletion set") for name in deletion_set]] = True
    roles = np.full(source.n, Role.ORIGINAL, np.uint8)
    return ListColoringReduction(ListInstance(source, allowed, roles, walk_paths(source, deleted)))


def _allowed_colors(graph: Graph, lists: Mapping[Any, Iterable[int]], q: int) -> Bools:
    allowed = np.ones((graph.n, q), np.bool_)
    require_type(lists, Mapping, "a dict of each vertex's colors")
    for name, colors in lists.items():
        require_type(colors, Iterable, f"the colors of the vertex {name}")
        listed = {whole(color, f"a color of the vertex {name}", 1) for color in colors}
        allowed[_number(graph, name, "the lists")] = [color in listed for color in range(1, q + 1)]
    return allowed


def _number(graph: Graph, name: Hashable, place: str) -> int:
    v = graph.find(name)
    if v is None:
        raise InputError(f"the vertex {name} of {place} is not in the graph")
    return v
