"""Finding a branch decomposition of small module-width."""

import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition, Merges
from cliquecolor.decompositions.equivalence import find_classes
from cliquecolor.decompositions.greedy_merging import merge_greedily
from cliquecolor.decompositions.modular import PRIME, modular_decomposition


def find_branch_decomposition(
    graph: Graph, limits: Limits, seed: int = 0, *, max_width: int | None = None
) -> BranchDecomposition | None:
    """The narrowest decomposition found, or None if that is wider than `max_width`."""
    modules = modular_decomposition(graph, limits)
    starts, children = modules.children()
    merges, root = Merges(graph.n), list(range(graph.n))
    for t in range(graph.n, len(modules.kind)):
        below = children[starts[t] : starts[t + 1]]
        if modules.kind[t] != PRIME:
            root.append(merges.chain(root[child] for child in below))
            continue
        vertices = modules.order[modules.start[below]]
        quotient = graph.induced(np.sort(vertices))
        rows = merge_greedily(quotient, limits, max_width or graph.n)
        if rows is None or find_classes(quotient, rows, limits).width > (max_width or graph.n):
            return None
        nodes = [root[child] for child in below[np.argsort(vertices)]]
        for r, s in rows.tolist():
            nodes.append(merges.add(nodes[r], nodes[s]))
        root.append(nodes[-1])
    return merges.finish(graph.names)
