"""Single passes over a graph, or over any rows of numbers."""

import numpy as np

from libc.stdint cimport int64_t


def breadth_first(graph, int start=0):
    """The vertices, component by component from that of `start`, and their parents. A root is its own."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int n = graph.n, end = 0, head, v
    cdef int64_t arc
    arrays = np.empty(n, np.int32), np.full(n, -1, np.int32)
    cdef int[::1] order = arrays[0], parent = arrays[1]
    with nogil:
        for head in range(n):
            if head == end:
                while parent[start] >= 0:
                    start = (start + 1) % n
                order[end] = parent[start] = start
                end += 1
            v = order[head]
            for arc in range(indptr[v], indptr[v + 1]):
                if parent[indices[arc]] < 0:
                    order[end], parent[indices[arc]] = indices[arc], v
                    end += 1
    return arrays


def two_sides(const int64_t[::1] indptr, const int[::1] indices):
    """Colors 1 and 2 that differ along each edge, with 0 for an isolated vertex; or else an odd cycle.

    That closes first in a search by breadth. It comes from the ends of one edge up, side by side.
    """
    cdef int n = indptr.shape[0] - 1, start = 0, end = 0, head, u = 0, v = 0
    cdef int64_t arc
    sides = np.zeros(n, np.int32)
    cdef int[::1] side = sides, order = np.empty(n, np.int32), parent = np.empty(n, np.int32)
    for head in range(n):
        if head == end:
            while start < n and (side[start] or indptr[start] == indptr[start + 1]):
                start += 1
            if start == n:
                break
            order[end], side[start] = start, 1
            end += 1
        v = order[head]
        for arc in range(indptr[v], indptr[v + 1]):
            u = indices[arc]
            if side[u] == side[v]:
                cycle = []
                while u != v:
                    cycle += [u, v]
                    u, v = parent[v], parent[u]
                return None, np.array([*cycle, v])
            if not side[u]:
                order[end], parent[u], side[u] = u, v, 3 - side[v]
                end += 1
    return sides, None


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


def count_neighbors(graph, members):
    """How many neighbors each vertex has among those that are marked."""
    cdef const int64_t[::1] indptr = graph.indptr, marked = np.flatnonzero(members)
    cdef const int[::1] indices = graph.indices
    totals = np.zeros(graph.n, np.int32)
    cdef int[::1] counts = totals
    cdef int64_t i, arc
    with nogil:
        for i in range(marked.shape[0]):
            for arc in range(indptr[marked[i]], indptr[marked[i] + 1]):
                counts[indices[arc]] += 1
    return totals


def find_triangle(graph):
    """Three adjacent vertices, or None. Each edge costs the lesser degree of its ends."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int[::1] seen_from = np.full(graph.n, -1, np.int32)
    cdef int u, v
    cdef int64_t i, j
    with nogil:
        for v in range(seen_from.shape[0]):
            for i in range(indptr[v], indptr[v + 1]):
                seen_from[indices[i]] = v
            for i in range(indptr[v], indptr[v + 1]):
                u = indices[i]
                if indptr[u + 1] - indptr[u] <= indptr[v + 1] - indptr[v]:
                    for j in range(indptr[u], indptr[u + 1]):
                        if seen_from[indices[j]] == v:
                            with gil:
                                return v, u, indices[j]
    return None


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
