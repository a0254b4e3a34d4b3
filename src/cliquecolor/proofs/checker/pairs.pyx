# cython: boundscheck=True
"""Whether pairs of vertices are edges, and whether they are maximal cliques."""

import numpy as np

from libc.stdint cimport int64_t


def first_stray(graph, const int64_t[:, ::1] pairs, bint maximal):
    """The first pair that is not, or None. It is quickest with equal first ends in a row."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int64_t[::1] neighbor_of = np.full(graph.n, -1, np.int64)
    cdef int64_t i, arc, u = -1, v
    cdef bint holds
    for i in range(pairs.shape[0]):
        if i == 0 or pairs[i, 0] != u:
            u = pairs[i, 0]
            for arc in range(indptr[u], indptr[u + 1]):
                neighbor_of[indices[arc]] = u
        v = pairs[i, 1]
        holds = neighbor_of[v] == u
        if maximal:
            for arc in range(indptr[v], indptr[v + 1]):
                holds &= neighbor_of[indices[arc]] != u
        if not holds:
            return u, v
    return None
