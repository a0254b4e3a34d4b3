"""Linear passes over a tree decomposition or an elimination order."""

import numpy as np

from cliquecolor.core.arrays import doubled

from libc.stdint cimport int64_t


def find_tops(decomposition, const int[::1] order, const int[::1] parent, int[::1] top):
    """Fill in the place of each vertex's highest bag. Returns a vertex that has a second, and that bag."""
    cdef const int64_t[::1] starts = decomposition.starts
    cdef const int[::1] members = decomposition.members
    cdef int[::1] marked_by = np.full(top.shape[0], -1, np.int32)
    cdef int marked = -1, place, t, v
    cdef int64_t i
    with nogil:
        for place in range(order.shape[0]):
            t = order[place]
            if place and parent[t] != marked:  # siblings come together, so each bag is marked once
                marked = parent[t]
                for i in range(starts[marked], starts[marked + 1]):
                    marked_by[members[i]] = marked
            for i in range(starts[t], starts[t + 1]):
                v = members[i]
                if marked_by[v] != parent[t]:
                    if top[v] >= 0:
                        with gil:
                            return v, t
                    top[v] = place
    return None


def uncovered_edge(graph, decomposition, const int[::1] order, const int[::1] top):
    """An edge in no bag, or None. Two subtrees meet if and only if the lower one's top is in the other."""
    cdef const int64_t[::1] indptr = graph.indptr, starts = decomposition.starts
    cdef const int[::1] indices = graph.indices, members = decomposition.members
    cdef int[::1] seen_at = np.full(top.shape[0], -1, np.int32)
    cdef int place, t, u, v
    cdef int64_t i, arc
    with nogil:
        for place in range(order.shape[0]):
            t = order[place]
            for i in range(starts[t], starts[t + 1]):
                seen_at[members[i]] = place
            for i in range(starts[t], starts[t + 1]):
                u = members[i]
                if top[u] == place:
                    for arc in range(indptr[u], indptr[u + 1]):
                        v = indices[arc]
                        if top[v] <= place and seen_at[v] != place:
                            with gil:
                                return min(u, v), max(u, v)
    return None


def find_scopes(graph, const int[::1] order, int64_t max_width, double room):
    """The starts and the members of the scopes, as ascending places in `order`; None if one is too wide.

    A scope is the later neighbors together with the children's scopes. There is `room` for so many members.
    """
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int n = graph.n, i, c
    cdef int64_t end = 0, j
    cdef int64_t[::1] starts = np.zeros(n + 1, np.int64)
    cdef int[::1] scopes = np.empty(indices.shape[0] + n + 1, np.int32), place, seen_by, child, sibling
    place, seen_by, child, sibling = np.full((4, n), -1, np.int32)
    with nogil:
        for i in range(n):
            place[order[i]] = i
        for i in range(n):
            if end + n - i > scopes.shape[0]:
                with gil:
                    scopes = doubled(scopes)
            seen_by[i], c = i, child[i]
            while c >= 0:
                for j in range(starts[c], starts[c + 1]):
                    if seen_by[scopes[j]] != i:
                        seen_by[scopes[j]] = i
                        insert(&scopes[starts[i]], end - starts[i], scopes[j])
                        end += 1
                c = sibling[c]
            for j in range(indptr[order[i]], indptr[order[i] + 1]):
                if place[indices[j]] > i and seen_by[place[indices[j]]] != i and end - starts[i] <= max_width:
                    insert(&scopes[starts[i]], end - starts[i], place[indices[j]])
                    end += 1
            if end - starts[i] > max_width or end > room:
                with gil:
                    return None
            starts[i + 1] = end
            if end > starts[i]:
                sibling[i], child[scopes[starts[i]]] = child[scopes[starts[i]]], i
    return starts.base, scopes.base[:end]


def outer_bags(const int[::1] order, const int[::1] parent, const int64_t[::1] starts, const int[::1] scopes):
    """The starts, members and edges of an elimination's bags, less each that lies within that of a child."""
    cdef int n = order.shape[0], bags = 0, joined = 0, i, above
    cdef int[::1] bag_of = np.full(n, -1, np.int32), members = np.empty(scopes.shape[0] + n, np.int32)
    cdef int[:, ::1] edges = np.empty((n, 2), np.int32)
    cdef int64_t[::1] bag_starts = np.zeros(n + 1, np.int64)
    cdef int64_t end = 0, size, j
    with nogil:
        for i in range(n):
            size = starts[i + 1] - starts[i]
            if bag_of[i] < 0:
                members[end] = order[i]
                for j in range(size):
                    members[end + 1 + j] = order[scopes[starts[i] + j]]
                bag_of[i], bags, end = bags, bags + 1, end + 1 + size
                bag_starts[bags] = end
            if size and size == starts[parent[i] + 1] - starts[parent[i]] + 1:
                bag_of[parent[i]] = bag_of[i]
        for i in range(n):
            above = min(parent[i], n - 1)  # the last joins the components
            if bag_of[i] != bag_of[above]:
                edges[joined, 0], edges[joined, 1] = bag_of[i], bag_of[above]
                joined += 1
    return bag_starts.base[: bags + 1], members.base[:end], edges.base[:joined]


cdef inline void insert(int* ascending, int64_t size, int value) noexcept nogil:
    while size and ascending[size - 1] > value:
        ascending[size] = ascending[size - 1]
        size -= 1
    ascending[size] = value
