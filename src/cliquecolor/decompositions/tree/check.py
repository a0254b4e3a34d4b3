"""Check the axioms of a tree decomposition in linear time, and name a witness to the one that fails."""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InvalidDecompositionError
from cliquecolor.core.graph import Graph
from cliquecolor.core.traversal import breadth_first
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.passes import find_tops, uncovered_edge


class Rooted(NamedTuple):
    """A tree decomposition hung from its last bag."""

    order: Int32s  # the bags, parents first
    parent: Int32s  # of each bag; the root is its own
    top: Int32s  # for each vertex, the place in `order` of the highest bag that holds it


def validate_tree_decomposition(decomposition: TreeDecomposition, graph: Graph) -> TreeDecomposition:
    """The decomposition with its vertices numbered as in `graph`, if it is a decomposition of `graph`."""
    _check_arrays(decomposition)
    numbered = _renumbered(decomposition, graph)
    rooted = root(numbered)
    if ends := uncovered_edge(graph, numbered, rooted.order, rooted.top):
        edge = "-".join(str(graph.names[v]) for v in ends)
        cause = f"the edge {edge} of {graph.source or 'the graph'} is in no bag (axiom T2, edge coverage)"
        raise InvalidDecompositionError(cause, decomposition.source)
    return numbered


def root(decomposition: TreeDecomposition) -> Rooted:
    """Root the tree. This checks all that can be checked without the graph's edges."""
    tree = _tree(decomposition)
    order, parent = breadth_first(tree, tree.n - 1)
    roots = order[parent[order] == order]
    if len(roots) > 1:
        cause = f"the bags form no tree: no path joins bag {roots[1] + 1} and bag {roots[0] + 1}"
        raise InvalidDecompositionError(cause, decomposition.source)
    if len(decomposition.edges) > max(tree.n - 1, 0):
        raise InvalidDecompositionError(_cycle(decomposition.edges, parent), decomposition.source)

    top = np.full(len(decomposition.names), -1, np.int32)
    if twice := find_tops(decomposition, order, parent, top):
        v, bag = twice
        first, second = sorted((order[top[v]] + 1, bag + 1))
        cause = f"the vertex {decomposition.names[v]} is in bags {first} and {second}, "
        cause += "but not in every bag between them (axiom T3, connected subtrees)"
        raise InvalidDecompositionError(cause, decomposition.source)
    if (top < 0).any():
        name = decomposition.names[int(np.argmin(top))]
        cause = f"the vertex {name} is in no bag (axiom T1, vertex coverage)"
        raise InvalidDecompositionError(cause, decomposition.source)
    return Rooted(order, parent, top)


def _check_arrays(decomposition: TreeDecomposition) -> None:
    """Anyone can call the constructor, and the kernels check no bounds."""
    starts, members = decomposition.starts, decomposition.members
    are_flat = starts.ndim == members.ndim == 1 and len(starts)
    are_runs = are_flat and starts[0] == 0 and starts[-1] == len(members) and (np.diff(starts) >= 0).all()
    if not are_runs or ((members < 0) | (members >= len(decomposition.names))).any():
        raise InvalidDecompositionError("these arrays are no bags; use from_bags", decomposition.source)


def _renumbered(decomposition: TreeDecomposition, graph: Graph) -> TreeDecomposition:
    if decomposition.names is graph.names or decomposition.names == graph.names:
        return decomposition
    numbers = [graph.find(name) for name in decomposition.names]
    if None in numbers:
        cause = f"{decomposition.names[numbers.index(None)]} is not a vertex of {graph.source or 'the graph'}"
        raise InvalidDecompositionError(cause, decomposition.source)
    if len(set(numbers)) < len(numbers):
        raise InvalidDecompositionError("two names stand for the same vertex", decomposition.source)
    members = np.array(numbers, np.int32)[decomposition.members]
    return decomposition.renamed(graph.names, members)


def _tree(decomposition: TreeDecomposition) -> Graph:
    bags, edges = len(decomposition.starts) - 1, decomposition.edges
    strays = edges[(edges < 0) | (edges >= bags)]
    if len(strays):
        cause = f"a tree edge ends at bag {strays[0] + 1}, but there are {bags} bags"
        raise InvalidDecompositionError(cause, decomposition.source)
    return Graph.from_edges(bags, edges)


def _cycle(edges: Int32s, parent: Int32s) -> str:
    """Name an edge beyond those of the spanning tree."""
    spanning = {(min(t, p), max(t, p)) for t, p in enumerate(parent.tolist()) if t != p}
    for s, t in np.sort(edges, axis=1).tolist():
        if (s, t) not in spanning:
            break
        spanning.remove((s, t))
    return f"the bags form no tree: the edge between bags {s + 1} and {t + 1} closes a cycle"
