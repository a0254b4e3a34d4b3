"""Deletion sets to a linear forest, which is a disjoint union of paths."""

import numpy as np

from cliquecolor.core.arrays import Array, Bools
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph


def find_deletion_set(graph: Graph) -> Bools:
    """A minimal deletion set, though not a smallest: keep each vertex that can be kept, by rising degree."""
    kept = np.zeros(graph.n, np.bool_)
    degree = [0] * graph.n  # among the kept vertices
    other_end = list(range(graph.n))  # for each end of a path
    for v in np.argsort(graph.degrees, kind="stable").tolist():
        neighbors = graph.neighbors(v)
        touched = neighbors[kept[neighbors]][:3].tolist()
        if len(touched) > 2 or any(degree[u] == 2 for u in touched):
            continue
        if len(touched) == 2 and other_end[touched[0]] == touched[1]:
            continue  # v would close a cycle
        a, b = [*(other_end[u] for u in touched), v, v][:2]
        other_end[a], other_end[b] = b, a
        kept[v], degree[v] = True, len(touched)
        for u in touched:
            degree[u] += 1
    return ~kept


def walk_paths(graph: Graph, deleted: Bools) -> Array:
    """The other vertices, path by path. Raises unless they induce a linear forest."""
    kept = np.flatnonzero(~deleted)
    forest = graph.induced(kept)
    starts, neighbors = forest.indptr.tolist(), forest.indices.tolist()
    pending = (forest.degrees <= 2).tolist()
    order = []
    for end in np.flatnonzero(forest.degrees < 2).tolist():
        v = end if pending[end] else None
        while v is not None:
            pending[v] = False
            order.append(v)
            v = next((u for u in neighbors[starts[v] : starts[v + 1]] if pending[u]), None)
    if len(order) < forest.n:
        v = int(forest.degrees.argmax()) if forest.degrees.max() > 2 else pending.index(True)
        cause = f"the vertex {forest.names[v]} still has three neighbors or is on a cycle"
        raise InputError(f"the deletion set leaves no linear forest: {cause}")
    return kept[order]
