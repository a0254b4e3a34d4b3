"""Greedy elimination by least degree, which stops at a given width.

On a large graph without small separators the fill grows to the square of the number of vertices, and a
library routine can be neither bounded nor interrupted. This one leaves what remains in a single bag.
"""

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, doubled
from cliquecolor.core.bits import Word, shift_right, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree import TreeDecomposition

_EDGE_BYTES = 128  # in the hash set, the lists and the bags, with room to grow


def min_degree_decomposition(graph: Graph, max_width: int, limits: Limits) -> TreeDecomposition:
    """One bag for each vertex that is eliminated within `max_width` and the memory, and one for the rest."""
    most = min(limits.memory // _EDGE_BYTES, 1 << 29)
    place, starts = np.full(graph.n, graph.n, np.int32), np.zeros(graph.n + 2, np.int64)
    done, members = 0, np.empty(0, np.int32)
    if graph.m < most:
        done, members = fast(_eliminate, 50 * graph.m)(
            graph.indptr, graph.indices, min(max_width, graph.n), most, place, starts, limits.flag
        )
        limits.check()
    members = np.append(members[: starts[done]], np.flatnonzero(place == graph.n).astype(np.int32))
    starts[done + 1] = len(members)
    later = np.minimum(place[members[: starts[done]]], done)
    later[starts[:done]] = done  # a bag begins with its own vertex
    parents = np.minimum.reduceat(later, starts[:done]) if done else later
    edges = np.stack((np.arange(done), parents), axis=1)
    return TreeDecomposition(starts[: done + 2], members, edges, graph.names)


@bare_kernel
def _add(edges: Int64s, key: Word) -> bool:
    """Put a positive key into an open hash set whose size is a power of two. Returns whether it is new."""
    slot = shift_right(key * np.int64(-0x61C8864680B583EB), 32) & (len(edges) - 1)
    while edges[slot] and edges[slot] != key:
        slot = (slot + 1) & (len(edges) - 1)
    new = not edges[slot]
    edges[slot] = key
    return new


@kernel
def _grown(edges: Int64s) -> Int64s:
    larger = np.zeros(2 * len(edges), np.int64)
    for key in edges:
        if key:
            _add(larger, key)
    return larger


@bare_kernel
def _requeue(v: Word, degree: Word, before: Int32s, after: Int32s) -> None:
    """Move v to the ring of its degree, or to none if that is -1. The rings' heads follow the vertices."""
    after[before[v]], before[after[v]] = after[v], before[v]
    if degree >= 0:
        head = len(after) - 1 - degree
        before[v], after[v] = head, after[head]
        before[after[head]] = v
        after[head] = v


@kernel
def _eliminate(
    indptr: Int64s, indices: Int32s, width: int, most: int, place: Int32s, starts: Int64s, flag: Int64s
) -> tuple[int, Int32s]:
    """Fill in `place` and `starts`. Returns how many vertices were eliminated, and their bags."""
    n, size = len(place), 64
    while size < len(indices):
        size *= 2
    edges, degree = np.zeros(size, np.int64), np.zeros(n, np.int64)
    before, after = np.arange(n + width + 2, dtype=np.int32), np.arange(n + width + 2, dtype=np.int32)
    for u in range(n):
        degree[u] = indptr[u + 1] - indptr[u]
        _requeue(u, min(degree[u], width + 1), before, after)
        for i in range(indptr[u], indptr[u + 1]):
            if u < indices[i]:
                _add(edges, u * n + np.int64(indices[i]))

    # The fill is a linked list for each vertex: an entry is a neighbor and the place of the next entry.
    fill, first, used = np.empty(64, np.int32), np.full(n, -1, np.int32), 0
    members, done, least = np.empty(n + width + 1, np.int32), 0, 0
    while done < n and least <= width and not stopped(flag):
        v = np.int64(after[len(after) - 1 - least])
        if v >= n:
            least += 1
            continue
        total = len(indices) // 2 + used // 4 + least * least // 2
        if total > most:
            break
        while 2 * total > len(edges):
            edges = _grown(edges)
        while used + 2 * least * least > len(fill):
            fill = doubled(fill)
        if starts[done] + least + 1 > len(members):
            members = doubled(members)

        _requeue(v, -1, before, after)
        place[v], members[starts[done]], end = done, v, starts[done] + 1
        for i in range(indptr[v], indptr[v + 1]):
            if place[indices[i]] == n:
                members[end] = indices[i]
                end += 1
        entry = first[v]
        while entry >= 0:
            if place[fill[entry]] == n:
                members[end] = fill[entry]
                end += 1
            entry = fill[entry + 1]

        for i in range(starts[done] + 1, end):
            a = np.int64(members[i])
            for j in range(i + 1, end):
                b = np.int64(members[j])
                if _add(edges, min(a, b) * n + max(a, b)):
                    fill[used], fill[used + 1], fill[used + 2], fill[used + 3] = b, first[a], a, first[b]
                    first[a], first[b] = used, used + 2
                    degree[a] += 1
                    degree[b] += 1
                    used += 4
            degree[a] -= 1
            _requeue(a, min(degree[a], width + 1), before, after)
        done += 1
        starts[done], least = end, max(least - 1, 0)
    return done, members
