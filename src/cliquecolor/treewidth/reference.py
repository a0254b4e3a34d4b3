"""The treewidth algorithm as the paper gives it, on the nice form, with its forget step repaired.

The table of a node t holds each coloring of its bag that extends to a coloring of G_t in which every
monochromatic maximal clique of G lies within the bag. This version is for reading and for the tests;
users get `cliquecolor.treewidth.method`.
"""

from itertools import combinations
from typing import TypeAlias

from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.nice import NiceNode, nice_form

BagColoring: TypeAlias = frozenset[tuple[int, int]]  # pairs of a vertex and its color
Table: TypeAlias = dict[BagColoring, dict[int, int]]  # each with colors for the forgotten vertices


def clique_coloring(graph: Graph, decomposition: TreeDecomposition, q: int) -> dict[int, int] | None:
    """A clique coloring with colors 1..q, or None."""
    neighbors = [set(graph.neighbors(v).tolist()) for v in range(graph.n)]
    tables: list[Table] = []
    for node in nice_form(decomposition):
        children = [tables[s] for s in node.children]
        if node.kind == "leaf":
            tables.append({frozenset(): {}})
        elif node.kind == "introduce":
            tables.append(_introduce(node, children[0], q))
        elif node.kind == "join":
            tables.append(_join(*children))
        else:
            tables.append(_forget(node, children[0], neighbors))
    return tables[-1].get(frozenset())


def _introduce(node: NiceNode, child: Table, q: int) -> Table:
    assert node.vertex is not None
    return {gamma | {(node.vertex, c)}: below for gamma, below in child.items() for c in range(1, q + 1)}


def _join(left: Table, right: Table) -> Table:
    return {gamma: left[gamma] | right[gamma] for gamma in left if gamma in right}


def _forget(node: NiceNode, child: Table, neighbors: list[set[int]]) -> Table:
    """Reject a coloring if a clique through v in the child's bag, *maximal in G*, is monochromatic."""
    v = node.vertex
    assert v is not None
    near = neighbors[v] & node.bag
    cliques = [
        set(rest)
        for size in range(1, len(near) + 1)
        for rest in combinations(near, size)
        if all(b in neighbors[a] for a, b in combinations(rest, 2))
        and not neighbors[v].intersection(*(neighbors[u] for u in rest))
    ]
    table: Table = {}
    for gamma, below in child.items():
        c = dict(gamma)[v]
        color_class = {u for u, color in gamma if color == c}
        if not any(clique <= color_class for clique in cliques):
            table[gamma - {(v, c)}] = below | {v: c}
    return table
