"""Single passes over a graph, or over any rows of numbers."""

import numpy as np

from libc.stdint cimport int64_t, uint64_t


def breadth_first(graph, int start=0):
    """The vertices, component by component from that of `start`, and their parents. A root is its own."""
    return by_breadth(graph.indptr, graph.indices, start, None)[:2]


def two_sides(indptr, indices):
    """Colors 1 and 2 that differ along each edge, with 0 for an isolated vertex; or else an odd cycle.

    That closes first in a search by breadth. It comes from the ends of one edge up, side by side.
    """
    sides, cycle = np.zeros(len(indptr) - 1, np.int32), []
    cdef const int[::1] parent
    _, parent, u, v = by_breadth(indptr, indices, 0, sides)
    while u != v:
        cycle += [u, v]
        u, v = parent[v], parent[u]
    return (None, np.array([*cycle, v])) if cycle else (sides, None)


cdef tuple by_breadth(const int64_t[::1] indptr, const int[::1] indices, int start, int[::1] side):
    """The order and the parents. With sides, these alternate from the roots, up to an edge within one."""
    cdef int n = indptr.shape[0] - 1, end = 0, head, u, v
    cdef int64_t arc
    cdef int[::1] order = np.empty(n, np.int32), parent = np.full(n, -1, np.int32)
    with nogil:
        for head in range(n):
            if head == end:
                while parent[start] >= 0:
                    start = start + 1 if start + 1 < n else 0
                order[end] = parent[start] = start
                end += 1
            v = order[head]
            for arc in range(indptr[v], indptr[v + 1]):
                u = indices[arc]
                if parent[u] < 0:
                    order[end], parent[u], end = u, v, end + 1
                    if side is not None:
                        side[v] = side[v] or 1
                        side[u] = 3 - side[v]
                elif side is not None and side[u] == side[v]:
                    with gil:
                        return order.base, parent.base, u, v
    return order.base, parent.base, 0, 0


def count_components(graph):
    return int(np.count_nonzero(breadth_first(graph)[1] == np.arange(graph.n)))


def first_fit(graph):
    """A proper coloring: each vertex in turn takes the least color that its neighbors leave."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int n = graph.n, v
    cdef int64_t arc
    coloring = np.zeros(n, np.int32)
    cdef int[::1] colors = coloring, barred_until = np.zeros(n + 2, np.int32)
    with nogil:
        for v in range(n):
            for arc in range(indptr[v], indptr[v + 1]):
                barred_until[colors[indices[arc]]] = v + 1
            colors[v] = 1
            while barred_until[colors[v]] > v:
                colors[v] += 1
    return coloring


def is_proper(graph, const int[::1] colors):
    """Whether the ends of each edge differ in color."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int n = graph.n, v
    cdef int64_t arc
    cdef bint clash = False
    with nogil:
        for v in range(n):
            for arc in range(indptr[v], indptr[v + 1]):
                clash |= colors[indices[arc]] == colors[v]
    return not clash


def count_neighbors(graph, weights):
    """How many neighbors each vertex has, if each counts as its weight. The sums wrap around."""
    cdef const int64_t[::1] indptr = graph.indptr, weight = weights.astype(np.int64, copy=False)
    cdef const int64_t[::1] counted = np.flatnonzero(weights)
    cdef const int[::1] indices = graph.indices
    cdef uint64_t[::1] sums = np.zeros(graph.n, np.uint64)
    cdef uint64_t share
    cdef int64_t i, arc
    with nogil:
        for i in range(counted.shape[0]):
            share = weight[counted[i]]
            for arc in range(indptr[counted[i]], indptr[counted[i] + 1]):
                sums[indices[arc]] += share
    return sums.base.view(np.int64)


def transpose(const int64_t[::1] starts, const int[::1] members, int n):
    """For rows `members[starts[i]:starts[i + 1]]` of numbers below n, the rows that hold each number.

    They come in the same form, and ascend.
    """
    arrays = np.zeros(n + 2, np.int64), np.empty(members.shape[0], np.int32)
    cdef int64_t[::1] first = arrays[0]
    cdef int[::1] rows = arrays[1]
    cdef int64_t i
    cdef int row, v
    with nogil:
        for i in range(members.shape[0]):
            first[members[i] + 2] += 1
        for v in range(n):
            first[v + 2] += first[v + 1]
        for row in range(starts.shape[0] - 1):
            for i in range(starts[row], starts[row + 1]):
                rows[first[members[i] + 1]] = row
                first[members[i] + 1] += 1
    return arrays[0][: n + 1], arrays[1]


def keep_heads(arcs, int n):
    """Write the heads of sorted arcs over them, less loops and repeats. Returns where each tail's begin."""
    cdef const int64_t[::1] keys = arcs
    cdef int[::1] heads = arcs.view(np.int32)
    cdef int64_t[::1] ends = np.zeros(n + 1, np.int64)
    cdef int64_t kept = 0, key = -1, i
    with nogil:
        for i in range(keys.shape[0]):
            if keys[i] != key and keys[i] >> 32 != <int>keys[i]:
                key = keys[i]
                heads[kept], kept = <int>key, kept + 1
                ends[(key >> 32) + 1] = kept
    return np.maximum.accumulate(ends.base, out=ends.base)


def number_neighbors(list neighborhoods, dict number):
    """The sparse rows of a graph whose vertex v has the named `neighborhoods[v]`.

    None unless that is a simple undirected graph.
    """
    cdef int n = len(neighborhoods), u, v
    cdef int64_t arcs = sum(map(len, neighborhoods)), arc = 0
    arrays = np.zeros(n + 1, np.int64), np.empty(arcs, np.int32)
    cdef int64_t[::1] indptr = arrays[0], free = np.empty(n, np.int64)
    cdef int[::1] indices = arrays[1]
    for v in range(n):
        free[v], indptr[v + 1] = indptr[v], indptr[v] + len(neighborhoods[v])
    if indptr[n] != arcs:
        return None
    for v in range(n):  # writing v into the rows of its neighbors leaves each row sorted
        for name in neighborhoods[v]:
            u = number.get(name, v)
            if u == v or not 0 <= u < n or free[u] == indptr[u + 1]:
                return None
            indices[free[u]] = v
            free[u] += 1
            arc += 1
    if arc != arcs:
        return None
    for v in range(n):
        free[v] = indptr[v]
    for v in range(n):
        for arc in range(indptr[v], indptr[v + 1]):
            u = indices[arc]
            if free[u] == indptr[u + 1] or indices[free[u]] != v:
                return None
            free[u] += 1
    return arrays
