"""List coloring of a triangle-free graph to clique coloring.

The gadget H_q fixes the colors: its selector x_i has color i, up to a permutation. For each color j that is
not in the list of v, a blocker v_j is adjacent to v and to all selectors but x_j, and so has color j.

The result is triangle-free, so its clique colorings are its proper colorings. Without H_q and a deletion
set of the source graph to a linear forest, the blockers are the legs of a caterpillar forest.
"""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np

from cliquecolor.core.arguments import require_type, whole
from cliquecolor.core.arrays import Array, Bools, Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_plain_graph
from cliquecolor.reductions.color_selection import color_selection_gadget, gadget_size
from cliquecolor.reductions.linear_forest import find_deletion_set, walk_paths
from cliquecolor.reductions.reduction import Check, Reduction, Role, Solution, color_array
from cliquecolor.reductions.requirements import require_size, require_triangle_free


class ListInstance(Reduction[Solution]):
    """A triangle-free graph to be colored properly from lists. Its `forest` is a linear one."""

    def __init__(self, graph: Graph, allowed: Bools, role_of: Array, forest: Array, check: Check) -> None:
        super().__init__(graph, allowed.shape[1], role_of, forest, check)
        self.allowed = allowed  # a row for each vertex, a column for each of the q colors

    @cached_property
    def lists(self) -> Mapping[int, tuple[int, ...]]:
        rows = enumerate(self.allowed.tolist(), 1)
        return {v: tuple(color for color, allowed in enumerate(row, 1) if allowed) for v, row in rows}


class GivenLists(ListInstance[Mapping[Any, int]]):
    """The instance is its own source: a solution is its coloring, by the names of the vertices."""

    def _encode(self, solution: Mapping[Hashable, int]) -> Array:
        return color_array(self.graph, solution, self.k)

    def _decode(self, colors: Int32s) -> Mapping[Hashable, int]:
        return dict(zip(self.graph.names, colors.tolist(), strict=True))


def _require_proper(graph: Graph, allowed: Bools, coloring: Mapping[Hashable, int]) -> None:
    colors, names, edges = color_array(graph, coloring, allowed.shape[1]), graph.names, graph.edges()
    for v in np.flatnonzero(~allowed[np.arange(len(colors)), colors - 1])[:1].tolist():
        raise InputError(f"the color {colors[v]} is not in the list of the vertex {names[v]}")
    for u, v in edges[colors[edges[:, 0]] == colors[edges[:, 1]]][:1].tolist():
        raise InputError(f"the adjacent vertices {names[u]} and {names[v]} have the same color")


def require_clique_instance_size(q: int, vertices: int, edges: int, blockers: int, advice: str = "") -> None:
    """Refuse a list instance with these numbers if its reduction is past a limit."""
    gadget_vertices, gadget_edges = gadget_size(q)
    require_size(f"the gadget H_{q}", vertices=gadget_vertices, edges=gadget_edges)
    vertices, edges = vertices + gadget_vertices + blockers, edges + gadget_edges + q * blockers
    require_size("the graph", vertices=vertices, edges=edges, advice=advice)


class ListColoringReduction(Reduction[Solution]):
    """The vertices are those of the source graph in their order, then the blockers, then H_q."""

    def __init__(self, source: ListInstance[Solution]) -> None:
        n, q = source.allowed.shape
        owner, blocked = np.nonzero(~source.allowed)
        gadget = color_selection_gadget(q)
        blockers, gadget_start = n + np.arange(len(owner)), n + len(owner)
        self._source = source
        self._selectors = gadget_start + gadget.selectors
        self._fixed_colors = np.concatenate((blocked + 1, gadget.colors))

        edges = [source.graph.edges(), np.column_stack((owner, blockers)), gadget_start + gadget.edges]
        for color, selector in enumerate(self._selectors):
            others = blockers[blocked != color]
            edges.append(np.column_stack((others, np.full_like(others, selector))))
        roles = np.concatenate((source.role_of, np.full(len(owner), Role.BLOCKER, np.uint8), gadget.roles))
        graph = Graph.from_edges(len(roles), np.concatenate(edges, dtype=np.int32))

        turn = np.full(n, n)  # the blockers of a deleted vertex are isolated, and come last
        turn[source.forest] = np.arange(len(source.forest))
        by_spine = np.argsort(turn[np.concatenate((source.forest, owner))], kind="stable")
        super().__init__(graph, q, roles, np.concatenate((source.forest, blockers))[by_spine], source._check)
        # Only the selectors have neighbors outside H_q, so one coloring of H_q is as good as any other.
        self.assumed = dict(enumerate(gadget.colors.tolist(), gadget_start + 1))

    def _encode(self, solution: Solution) -> Array:
        return np.concatenate((self._source._encode(solution), self._fixed_colors))

    def _decode(self, colors: Int32s) -> Solution:
        """The colors are first permuted so that the selector x_i has color i."""
        if len(set(colors[self._selectors].tolist())) < self.k:
            raise InputError("this is no clique coloring: two selectors have the same color")
        meaning = np.zeros(self.k + 1, np.int32)
        meaning[colors[self._selectors]] = np.arange(1, self.k + 1)
        return self._source._decode(meaning[colors[: self._source.graph.n]])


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
        deleted[[source.vertex(name, "the deletion set") for name in deletion_set]] = True
    roles, check = np.full(source.n, Role.ORIGINAL, np.uint8), partial(_require_proper, source, allowed)
    return ListColoringReduction(GivenLists(source, allowed, roles, walk_paths(source, deleted), check))


def _allowed_colors(graph: Graph, lists: Mapping[Any, Iterable[int]], q: int) -> Bools:
    allowed = np.ones((graph.n, q), np.bool_)
    require_type(lists, Mapping, "a dict of each vertex's colors")
    for name, colors in lists.items():
        require_type(colors, Iterable, f"the colors of the vertex {name}")
        listed = {whole(color, f"a color of the vertex {name}", 1) for color in colors}
        allowed[graph.vertex(name, "the lists")] = [color in listed for color in range(1, q + 1)]
    return allowed
