"""A depth-first forest, from which components, blocks and the two sides of a bipartite graph are read."""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast


class Forest(NamedTuple):
    """An entry for each vertex. Components and blocks are numbered so that each follows the one above it."""

    component: Int32s
    block: Int32s  # that of the edge to the vertex's parent
    depth: Int32s


def depth_first_forest(graph: Graph) -> Forest:
    component, block, depth, order, rank, parent, low = np.full((7, graph.n), -1, np.int32)
    forest, work = Forest(component, block, depth), 4 * (graph.n + graph.m)
    fast(_search, work)(graph.indptr, graph.indices, graph.indptr.copy(), order, rank, parent, low)
    fast(_label, work)(order, rank, parent, low, forest)
    return forest


@bare_kernel
def _search(
    indptr: Int64s, indices: Int32s, arc: Int64s, order: Int32s, rank: Int32s, parent: Int32s, low: Int32s
) -> None:
    """Hopcroft and Tarjan's search: `low[v]` is the least rank that is adjacent to the subtree of v."""
    seen = 0
    for root in range(len(order)):
        v = root if rank[root] < 0 else -1
        while v >= 0:
            if rank[v] < 0:
                order[seen], rank[v], low[v] = v, seen, seen
                seen += 1
            if arc[v] == indptr[v + 1]:
                if parent[v] >= 0:
                    low[parent[v]] = min(low[parent[v]], low[v])
                v = parent[v]
                continue
            u = indices[arc[v]]
            arc[v] += 1
            if rank[u] < 0:
                parent[u], v = v, u
            else:
                low[v] = min(low[v], rank[u])


@bare_kernel
def _label(order: Int32s, rank: Int32s, parent: Int32s, low: Int32s, forest: Forest) -> None:
    for v in order:
        above = parent[v]
        forest.component[v] = rank[v] if above < 0 else forest.component[above]
        forest.block[v] = rank[v] if above < 0 or low[v] >= rank[above] else forest.block[above]
        forest.depth[v] = 0 if above < 0 else forest.depth[above] + 1
