"""The equivalence classes at the nodes of a rooted branch decomposition.

Two vertices below a node t are equivalent at t if they have the same neighbors outside t. Classes only
ever unite on the way up, so all of them are recorded in linear space: each class has a representative,
and when two classes unite, one representative retires in favor of the other.

Classes that may unite are found by a hash of their outside neighbors, and then compared exactly. The
representative of lower degree stays, so all the comparisons together read each edge at most four times.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.bits import random_state, random_word, stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits


class Classes(NamedTuple):
    widths: Int32s  # the number of classes at each node
    retires_at: Int32s  # the first node at which a vertex does not represent its class, or -1
    successor: Int32s  # the representative of its class at that node

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))


class Layout(NamedTuple):
    """The leaves from left to right: those below node t have the places start[t]..start[t] + size[t] - 1."""

    start: Int32s
    size: Int32s


def lay_out(n: int, merges: Int32s) -> Layout:
    rows = merges.tolist()
    size = [1] * n
    for r, s in rows:
        size.append(size[r] + size[s])
    start = [0] * len(size)
    for t in range(len(size) - 1, n - 1, -1) if n else ():
        r, s = rows[t - n]
        start[r], start[s] = start[t], start[t] + size[r]
    return Layout(np.array(start, np.int32), np.array(size, np.int32))


def find_classes(graph: Graph, merges: Int32s, limits: Limits, max_width: int | None = None) -> Classes:
    """The classes at all nodes. The work ends early, with a width above `max_width`, if there is one."""
    n = graph.n
    classes = Classes(np.ones(n + len(merges), np.int32), np.full(n, -1, np.int32), np.full(n, -1, np.int32))
    cap = n if max_width is None else min(max_width, n)
    fast(_find_classes, 4 * graph.m + n * (20 + cap))(
        graph.indptr, graph.indices, merges, lay_out(n, merges), random_state(0), cap, classes, limits.flag
    )
    limits.check()
    return classes


@kernel
def _find_classes(
    indptr: Int64s,
    indices: Int32s,
    merges: Int32s,
    layout: Layout,
    state: Int64s,
    max_width: int,
    classes: Classes,
    flag: Int64s,
) -> None:
    n, place, widths = len(indptr) - 1, layout.start, classes.widths
    weight = np.empty(n, np.int64)  # of a class: the XOR of its members' random words
    outside = np.zeros(n, np.int64)  # of a class: the XOR of its outside neighbors' random words
    representatives = np.empty(n, np.int32)  # those of node t begin at start[t]
    table = np.empty(4 * n + 1, np.int32)
    for v in range(n):
        weight[v] = random_word(state)
        representatives[place[v]] = v
        for j in range(indptr[v], indptr[v + 1]):
            if indices[j] < v:
                outside[v] ^= weight[indices[j]]
                outside[indices[j]] ^= weight[v]
    for t in range(n, n + len(merges)):
        r, s = merges[t - n, 0], merges[t - n, 1]
        first, end = place[t], place[t] + layout.size[t]
        for j in range(widths[s]):
            v = representatives[first + widths[r] + j] = representatives[place[s] + j]
            for i in range(first, first + widths[r]):
                u = representatives[i]
                if adjacent(indptr, indices, u, v):
                    outside[u] ^= weight[v]
                    outside[v] ^= weight[u]
        slots, kept = 4 * (widths[r] + widths[s]) + 1, first
        for i in range(slots):
            table[i] = -1
        for i in range(first, first + widths[r] + widths[s]):
            v = representatives[i]
            slot = outside[v] % slots
            while table[slot] >= 0:
                u = representatives[table[slot]]
                if outside[u] == outside[v] and _agree_outside(indptr, indices, place, u, v, first, end):
                    if indptr[v + 1] - indptr[v] < indptr[u + 1] - indptr[u]:
                        u, v = v, u
                    representatives[table[slot]] = u
                    weight[u] ^= weight[v]
                    classes.retires_at[v], classes.successor[v] = t, u
                    break
                slot = (slot + 1) % slots
            else:
                table[slot], representatives[kept] = kept, v
                kept += 1
        widths[t] = kept - first
        if widths[t] > max_width or stopped(flag):
            return


@inline_kernel
def adjacent(indptr: Int64s, indices: Int32s, u: int, v: int) -> bool:
    """Whether u and v are adjacent, by binary search."""
    low, high = indptr[u], indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if indices[middle] < v:
            low = middle + 1
        else:
            high = middle
    return bool(low < indptr[u + 1] and indices[low] == v)


@kernel
def _agree_outside(
    indptr: Int64s, indices: Int32s, place: Int32s, u: int, v: int, first: int, end: int
) -> bool:
    """Whether u and v have the same neighbors outside the places first..end-1."""
    i, j = indptr[u], indptr[v]
    while True:
        while i < indptr[u + 1] and first <= place[indices[i]] < end:
            i += 1
        while j < indptr[v + 1] and first <= place[indices[j]] < end:
            j += 1
        if i == indptr[u + 1] or j == indptr[v + 1]:
            return bool(i == indptr[u + 1] and j == indptr[v + 1])
        if indices[i] != indices[j]:
            return False
        i += 1
        j += 1
