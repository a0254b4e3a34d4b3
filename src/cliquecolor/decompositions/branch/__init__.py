"""Rooted branch decompositions: a rooted binary tree whose leaves are the vertices.

The module-width of one is the most equivalence classes at any of its nodes: see `operators`.
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Sized
from functools import reduce
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arguments import require_type
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch.operators import find_widths, members, operators
from cliquecolor.decompositions.names import match_vertices
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.decompositions.tree.elimination import eliminate


class BranchNode(NamedTuple):
    """An inner node with children r and s. A child's classes are known by their positions in its list."""

    children: tuple[int, int]
    classes: list[list[Hashable]]  # the vertices below the node, by their neighbors outside it
    edges: list[tuple[int, int]]  # (i, j) if class i of r is adjacent to class j of s
    bubbles: tuple[tuple[int, ...], tuple[int, ...]]  # for r and for s, the class that each class goes into


class BranchDecomposition:
    """A rooted binary tree with a vertex at each leaf.

    Users rely on `from_merges`, `names`, `merges` and `nodes`. The nodes 0..n-1 are the leaves, and stand
    for the vertices in `names`. Row i of `merges` holds the children of node n + i; the last is the root.

    >>> BranchDecomposition.from_merges("abc", [(0, 1), (3, 2)])
    <BranchDecomposition with 3 leaves>
    """

    def __init__(self, names: Sequence[Hashable], merges: Int32s, source: str | None = None) -> None:
        self.names = names
        self.merges = merges
        self.source = source

    @classmethod
    def from_merges(
        cls, names: Sequence[Hashable], merges: Array | Sequence[Sequence[int]]
    ) -> BranchDecomposition:
        """From the names at the leaves 0..n-1, and the two children of each of the nodes n, n + 1, ..."""
        require_type(names, Sized, "a list of the vertices")
        n, count = len(names), max(len(names) - 1, 0)
        try:
            rows = np.asarray(merges) if len(merges) else np.empty((0, 2), np.int32)
        except (TypeError, ValueError):
            raise InputError("each merge must be a pair of node numbers") from None
        if rows.shape != (count, 2) or rows.dtype.kind not in "iu":
            raise InputError(f"{n} leaves need {count} merges, each a pair of node numbers")
        if (rows < 0).any() or (rows.max(axis=1, initial=0) >= np.arange(n, n + count)).any():
            raise InputError("a merge must be of leaves or of earlier merges")
        children = np.array(rows, np.int32, order="C")
        parents = np.bincount(children.ravel(), minlength=1)
        if parents.max() > 1:
            raise InputError(f"the node {parents.argmax()} is merged more than once")
        return cls(names, children)

    def nodes(self, graph: GraphLike) -> Iterator[BranchNode]:
        """The equivalence classes and the operator of each inner node, in the order of `merges`.

        >>> import networkx as nx
        >>> tree = BranchDecomposition.from_merges("acb", [(0, 1), (3, 2)])
        >>> next(tree.nodes(nx.path_graph("abc")))
        BranchNode(children=(0, 1), classes=[['a', 'c']], edges=[], bubbles=((0,), (0,)))
        """
        numbered = as_graph(graph)
        merges = validate_branch_decomposition(self, numbered).merges
        waiting = {v: [[name]] for v, name in enumerate(numbered.names)}
        for i, (r, s) in enumerate(operators(numbered, merges)):
            classes: list[list[Hashable]] = [[] for _ in {*r.bubble, *s.bubble}]
            parts = waiting.pop(merges[i, 0]) + waiting.pop(merges[i, 1])
            for part, bubble in zip(parts, r.bubble + s.bubble, strict=True):
                classes[bubble] += part
            waiting[numbered.n + i] = [part.copy() for part in classes]
            edges = [(a, b) for a, neighbors in enumerate(r.neighbors) for b in members(neighbors)]
            yield BranchNode(tuple(self.merges[i].tolist()), classes, edges, (r.bubble, s.bubble))

    def __repr__(self) -> str:
        return f"<BranchDecomposition with {len(self.names)} leaves>"


class Merges:
    """A branch decomposition under construction, from the leaves up."""

    def __init__(self, n: int) -> None:
        self._n = n
        self._children = array("i")

    def add(self, r: int, s: int) -> int:
        """A new node with these children."""
        self._children.extend((r, s))
        return self._n + len(self._children) // 2 - 1

    def chain(self, nodes: Iterable[int]) -> int:
        """The root of a caterpillar over one or more nodes."""
        return reduce(self.add, nodes)

    def graft(self, leaves: Array, rows: Int32s) -> int:
        """The root of a copy of another tree, given by its merges, with these nodes as its leaves."""
        first = self._n + len(self._children) // 2
        nodes = np.append(leaves, np.arange(first, first + len(rows))).astype(np.int32)
        self._children.frombytes(nodes[rows].tobytes())
        return int(nodes[-1])

    def rows(self) -> Int32s:
        return np.array(self._children, np.int32).reshape(-1, 2)

    def finish(self, names: Sequence[Hashable], source: str | None = None) -> BranchDecomposition:
        return BranchDecomposition(names, self.rows(), source)


def unnest(root: int, children: Mapping[int, Sequence[int]], leaves: Sequence[int]) -> Int32s:
    """The merges of a tree whose nodes have any numbers. `leaves` has the node of each vertex."""
    inner = [root] if root in children else []
    for node in inner:
        inner += [child for child in children[node] if child in children]
    number = {node: t for t, node in enumerate([*leaves, *reversed(inner)])}
    rows = [[number[child] for child in children[node]] for node in reversed(inner)]
    return np.array(rows, np.int32).reshape(-1, 2)


def tree_to_branch(graph: Graph, decomposition: TreeDecomposition) -> BranchDecomposition:
    """A decomposition of module-width at most 2^(w + 1), from a tree decomposition of width w.

    Each node holds vertices that are forgotten below one bag, so their outside neighbors are in that bag.
    """
    elimination = eliminate(graph, validate_tree_decomposition(decomposition, graph))
    merges = Merges(graph.n)
    below: dict[int, list[int]] = {}  # the finished subtrees under each place
    for place, (v, parent) in enumerate(zip(elimination.order.data, elimination.parent.data, strict=True)):
        below.setdefault(parent, []).append(merges.chain([*below.pop(place, []), v]))
    if graph.n:
        merges.chain(below[graph.n])
    return merges.finish(graph.names)


def validate_branch_decomposition(decomposition: BranchDecomposition, graph: Graph) -> BranchDecomposition:
    """The same tree with the graph's own vertex numbers at its leaves. Raises unless it is of this graph."""
    # Anyone can call the constructor, and the kernels check no bounds.
    merges = BranchDecomposition.from_merges(decomposition.names, decomposition.merges).merges
    leaves = match_vertices(decomposition.names, graph, "decomposition", decomposition.source)
    nodes = np.append(leaves, np.arange(graph.n, 2 * graph.n, dtype=np.int32))
    return BranchDecomposition(graph.names, nodes[merges], decomposition.source)


def module_width(graph: GraphLike, decomposition: BranchDecomposition, limits: Limits | None = None) -> int:
    """The most classes at any node, where vertices with the same neighbors outside a node form a class.

    >>> import networkx as nx
    >>> module_width(nx.path_graph(4), BranchDecomposition.from_merges(range(4), [(0, 1), (2, 3), (4, 5)]))
    2
    """
    require_type(decomposition, BranchDecomposition, "a branch decomposition")
    numbered = as_graph(graph)
    merges = validate_branch_decomposition(decomposition, numbered).merges
    return int(find_widths(numbered, merges, limits or Limits()).max(initial=0))
