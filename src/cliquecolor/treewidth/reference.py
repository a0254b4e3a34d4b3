"""The treewidth algorithm as the paper gives it, on the nice form, with its forget step repaired.

The table of a node t holds each coloring of its bag that extends to a coloring of G_t in which every
monochromatic maximal clique of G lies within the bag. This version is for reading, for the tests and for
`trace --plain`; `solve` runs `cliquecolor.treewidth.method`.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from cliquecolor.cliques.family import family_of
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.nice import NiceNode, nice_form

BagColoring: TypeAlias = frozenset[tuple[int, int]]  # pairs of a vertex and its color
Table: TypeAlias = set[BagColoring]


def tables(graph: Graph, tree: TreeDecomposition, q: int, limits: Limits) -> Iterator[tuple[NiceNode, Table]]:
    """Each node with its table, children first. There is a clique coloring unless the root's is empty."""
    entry_bytes, what = 400 + 50 * tree.width, f"the paper's tables need {{}} at width {tree.width}"
    limits.require(entry_bytes * max(q, 2) ** (tree.width + 1), what, graph.source)  # so the cliques fit
    through: list[list[frozenset[int]]] = [[] for _ in range(graph.n)]
    for clique in map(frozenset, family_of(graph).find(limits).cliques.tolist()):
        for u in clique:
            through[u].append(clique)
    waiting: dict[int, Table] = {}
    for t, node in enumerate(nodes := nice_form(tree)):
        limits.report("filling tables", t, len(nodes))
        held = sum(map(len, waiting.values())) + q ** len(node.bag)
        limits.require(entry_bytes * held, what, graph.source)
        children = [waiting.pop(s) for s in node.children]
        colorings: Iterable[BagColoring]
        if (v := node.vertex) is None:  # a join, or a leaf
            colorings = children[0] & children[1] if children else [frozenset()]
        elif node.kind == "introduce":
            colorings = (gamma | {(v, c)} for gamma in children[0] for c in range(1, q + 1))
        else:
            colorings = _forget(v, node.bag, limits.checked(children[0]), through[v])
        waiting[t] = set(limits.checked(colorings))
        yield node, waiting[t]


def _forget(
    v: int, bag: frozenset[int], child: Iterable[BagColoring], through_v: list[frozenset[int]]
) -> Iterator[BagColoring]:
    """Reject a coloring if a clique through v in the child's bag, *maximal in G*, is monochromatic."""
    cliques = [clique for clique in through_v if clique <= bag | {v}]
    for gamma in child:
        c = dict(gamma)[v]
        color_class = {u for u, color in gamma if color == c}
        if not any(clique <= color_class for clique in cliques):
            yield gamma - {(v, c)}
