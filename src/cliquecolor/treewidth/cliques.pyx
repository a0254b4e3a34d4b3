"""The cliques that each forget step answers for: those maximal in G whose first forgotten vertex is its own.

Such a clique lies in the step's bag, but a vertex forgotten earlier can extend it, so the bag alone does
not tell whether it is maximal. Every vertex has few *later* neighbors, and only those lists are scanned:
a hub costs time in proportion to its degree.
"""

import numpy as np

from cliquecolor.core.arrays import doubled

cimport cython
from libc.stdint cimport INT64_MAX, int64_t

from cliquecolor.cliques.bron_kerbosch cimport SETS, TRIED, Level, Search, begin, next_clique
from cliquecolor.cliques.word_graph cimport WORD
from cliquecolor.core.bits cimport Flag, Word, bit, lowest, stopped
from cliquecolor.treewidth.layout cimport JOIN


def find_cliques(graph, plan, limits):
    """Each step's `near` vertices, and the `starts` and `masks` of its cliques, less its own vertex.

    These are sets of scope vertices, as words: bit j stands for the j-th vertex of the scope.
    """
    cdef Lister lister = Lister(graph, plan, limits)
    cdef int64_t[::1] starts = np.zeros(len(plan.vertex) + 1, np.int64)
    cdef int t
    with nogil:
        for t in range(starts.shape[0] - 1):
            if lister.vertex[t] != JOIN and not stopped(lister.flag):
                lister.search(lister.near[t], lister.look_around(t))
            starts[t + 1] = lister.found
    limits.check()
    return lister.near.base, starts.base, lister.masks.base[: lister.found]


@cython.final
@cython.internal
cdef class Lister:
    cdef object limits, source
    cdef Flag flag
    cdef const int64_t[::1] indptr, scope_starts
    cdef const int[::1] indices, vertex, scopes
    cdef Word[::1] near  # for each step, the neighbors of its vertex
    cdef int[::1] step  # of each vertex
    cdef Word[::1] member  # the bit of each vertex in the scope at hand, or 0
    # Which near vertices each neighbor of the step's vertex sees: the scope, and from WORD on the others.
    cdef Word[::1] adjacent
    cdef int[::1] outsiders
    cdef Word[::1] masks
    cdef int64_t found, overhead

    def __init__(self, graph, plan, limits):
        self.limits, self.flag, self.source = limits, limits.flag, graph.source
        self.overhead = plan.overhead
        self.indptr, self.indices = graph.indptr, graph.indices
        self.vertex, self.scope_starts, self.scopes = plan.vertex, plan.scope_starts, plan.scopes
        self.near, self.step = np.zeros(len(plan.vertex), np.uint64), np.zeros(graph.n, np.int32)
        self.member, self.adjacent = np.zeros((2, WORD + graph.n), np.uint64)
        self.outsiders = np.empty(graph.n, np.int32)
        self.masks = np.empty(64, np.uint64)
        cdef int t, v
        cdef int64_t arc
        with nogil:
            for t in range(self.vertex.shape[0]):
                v = self.vertex[t]
                if v != JOIN:
                    self.step[v] = t
                    self.mark_scope(t, True)
                    for arc in range(self.indptr[v], self.indptr[v + 1]):
                        self.near[t] |= self.member[self.indices[arc]]
                    self.mark_scope(t, False)

    cdef void mark_scope(self, int t, bint on) noexcept nogil:
        cdef int64_t i
        for i in range(self.scope_starts[t + 1] - self.scope_starts[t]):
            self.member[self.scopes[self.scope_starts[t] + i]] = bit(i) if on else 0
            if on:
                self.adjacent[i] = 0

    cdef int look_around(self, int t) noexcept nogil:
        """Fill in `adjacent`, and count the outsiders."""
        cdef int v = self.vertex[t], count = 0, u
        cdef int64_t arc
        cdef Word seen, later
        self.mark_scope(t, True)
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            u = self.indices[arc]
            seen, later = 0, self.near[self.step[u]]
            while later:
                seen |= self.member[self.scopes[self.scope_starts[self.step[u]] + lowest(later)]]
                later &= later - 1
            seen &= self.near[t]
            if self.member[u]:
                self.adjacent[lowest(self.member[u])] |= seen
                while seen:
                    self.adjacent[lowest(seen)] |= self.member[u]
                    seen &= seen - 1
            elif seen:
                self.outsiders[count], self.adjacent[WORD + count] = WORD + count, seen
                count += 1
        self.mark_scope(t, False)
        return count

    cdef int search(self, Word near, int outsiders) except -1 nogil:
        cdef Level levels[WORD + 1]
        cdef Word sets[SETS * (WORD + 1)]
        cdef Search search = Search(
            matrix=&self.adjacent[0], outsiders=&self.outsiders[0], levels=&levels[0], sets=&sets[0],
            flag=&self.flag[0], sized=False, largest=INT64_MAX, steps=INT64_MAX, depth=0, fresh=0,
        )
        sets[0], sets[TRIED] = near, 0
        begin(&search, 1, outsiders)
        while next_clique(&search, 1, False) > 0:
            self.record(levels[search.depth + 1].clique)
        return 0

    cdef inline int record(self, Word clique) except -1 nogil:
        if self.found == self.masks.shape[0]:
            with gil:
                if self.found > 1 << 16:
                    size = self.overhead + 16 * self.found
                    self.limits.require(size, "the plan and the cliques need over {}", self.source)
                self.masks = doubled(self.masks)
        self.masks[self.found] = clique
        self.found += 1
        return 0
