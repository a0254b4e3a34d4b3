"""A branch decomposition from a tree decomposition."""

from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition, Merges
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.decompositions.tree.elimination import eliminate


def tree_to_branch(graph: Graph, decomposition: TreeDecomposition) -> BranchDecomposition:
    """A decomposition of module-width at most 2^(w + 1), from a tree decomposition of width w.

    Each node holds vertices that are forgotten below one bag, so their outside neighbors are in that bag.
    """
    elimination = eliminate(graph, validate_tree_decomposition(decomposition, graph))
    merges = Merges(graph.n)
    parent = elimination.parent.data
    below: dict[int, list[int]] = {}  # the finished subtrees under each vertex
    for v in elimination.order.data:
        below.setdefault(parent[v], []).append(merges.chain([*below.pop(v, []), v]))
    if graph.n:
        merges.chain(below[-1])
    return merges.finish(graph.names)
