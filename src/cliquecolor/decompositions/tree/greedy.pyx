"""Greedy elimination by least degree or by least fill, which stops at a given width.

On a large graph without small separators the fill grows to the square of the number of vertices. So what
remains at that width, or when the memory or the steps are used up, is left in a single bag.
"""

import math

import numpy as np

from cliquecolor.core.arrays import doubled
from cliquecolor.decompositions.tree import TreeDecomposition

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word, stopped

cdef enum:
    EDGE_BYTES = 128  # in the hash set, the lists and the bags, with room to grow
    VERTEX_BYTES = 60
    NONE = -1
    WIDE = 64  # from here on, a last clique stays one bag: taking it apart is cubic, and no table would gain


def eliminate_greedily(graph, max_width, limits, memory, bint by_fill, int64_t steps):
    """A decomposition with a bag for each vertex that is eliminated, and one for the rest."""
    cdef FilledGraph filled = FilledGraph(graph, min(max_width, graph.n), by_fill)
    filled.eliminate(min((memory - VERTEX_BYTES * graph.n) // EDGE_BYTES, 1 << 29), steps, limits.flag)
    limits.check()
    done, place, starts = filled.done, filled.place.base, filled.starts.base
    members = np.append(filled.members.base[: starts[done]], np.flatnonzero(place == graph.n))
    starts[done + 1] = len(members)
    later = np.minimum(place[members[: starts[done]]], done)
    later[starts[:done]] = done  # a bag begins with its own vertex
    parents = np.minimum.reduceat(later, starts[:done]) if done else later
    edges = np.stack((np.arange(done), parents), axis=1)
    return TreeDecomposition(starts[: done + 2], members, edges, graph.names)


@cython.final
@cython.internal
cdef class FilledGraph:
    cdef int n, width
    cdef bint by_fill
    cdef int64_t steps
    cdef const int64_t[::1] indptr
    cdef const int[::1] indices
    cdef int[::1] fill_head, fill_end, fill_next  # a linked list of new neighbors for each vertex
    cdef int fill_arcs
    cdef Word[::1] edges  # an open hash set, whose size is a power of two
    cdef int[::1] degree
    cdef int64_t[::1] missing  # the pairs of a vertex's neighbors that are not adjacent
    cdef int[::1] around  # room for the neighbors of one vertex
    # The queue is a ring of vertices for each score s, which begins at n + s. Ties go to the vertex that
    # changed last, which keeps the work in one place. One that is too wide is a ring of its own.
    cdef int[::1] after, before
    cdef int least  # no ring before this one has a vertex
    cdef int done
    cdef int[::1] place  # in the order, or n
    cdef int64_t[::1] starts  # of the bags
    cdef int[::1] members

    def __init__(self, graph, int width, bint by_fill):
        self.n, self.width, self.by_fill = graph.n, width, by_fill
        self.indptr, self.indices = graph.indptr, graph.indices
        self.fill_head = np.full(self.n, NONE, np.int32)
        self.fill_end, self.fill_next = np.empty((2, 64), np.int32)
        self.degree, self.missing = graph.degrees.astype(np.int32), graph.degrees * (graph.degrees - 1) // 2
        self.around, self.least = np.empty(self.n + 1, np.int32), self.n
        rings = np.arange(graph.n + 1 + (math.comb(width, 2) if by_fill else width), dtype=np.int32)
        self.after, self.before = rings, rings.copy()
        self.place, self.starts = np.full(self.n, self.n, np.int32), np.zeros(self.n + 2, np.int64)
        self.members = np.empty(self.n + width + 1, np.int32)

    cdef eliminate(self, int64_t most_edges, int64_t most_steps, Flag flag):
        cdef int64_t m = self.indices.shape[0] // 2, edges, arc
        cdef int v
        if m >= most_edges:
            return
        self.edges = np.zeros(64 << (<object>m >> 5).bit_length(), np.uint64)
        with nogil:
            for v in range(self.n):
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    if v < self.indices[arc] and not stopped(flag):
                        self.add(self.key(v, self.indices[arc]))
            for v in range(self.n if self.by_fill else 0):
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    if v < self.indices[arc] and self.steps < most_steps and not stopped(flag):
                        self.close_triangles(v, self.indices[arc])
            for v in range(self.n):
                self.requeue(v)
            while self.least < self.after.shape[0] and self.steps < most_steps and not stopped(flag):
                v = self.after[self.least]
                if v == self.least:
                    self.least += 1
                    continue
                edges = m + self.fill_arcs // 2 + <int64_t>self.degree[v] * self.degree[v] // 2
                if edges > most_edges or WIDE < self.degree[v] == self.n - self.done - 1:
                    break
                self.make_room(edges, self.degree[v])
                self.forget(v)

    cdef int make_room(self, int64_t edges, int64_t degree) except -1 nogil:
        while 2 * edges > self.edges.shape[0]:
            with gil:
                self.rehash()
        while self.fill_arcs + degree * degree > self.fill_end.shape[0]:
            with gil:
                self.fill_end, self.fill_next = doubled(self.fill_end), doubled(self.fill_next)
        if self.starts[self.done] + degree + 1 > self.members.shape[0]:
            with gil:
                self.members = doubled(self.members)
        return 0

    cdef int neighbors(self, int v, int* out) noexcept nogil:
        """Write down those that are not eliminated, and count them."""
        cdef int count = 0, link = self.fill_head[v]
        cdef int64_t arc
        for arc in range(self.indptr[v], self.indptr[v + 1]):
            if self.place[self.indices[arc]] == self.n:
                out[count] = self.indices[arc]
                count += 1
        while link != NONE:
            if self.place[self.fill_end[link]] == self.n:
                out[count] = self.fill_end[link]
                count += 1
            link = self.fill_next[link]
            self.steps += 1
        self.steps += self.indptr[v + 1] - self.indptr[v]
        return count

    cdef void forget(self, int v) noexcept nogil:
        cdef int* bag = &self.members[self.starts[self.done]]
        cdef int size = 1 + self.neighbors(v, bag + 1), i, j
        bag[0] = v
        for i in range(1, size):
            for j in range(i + 1, size):
                if self.add(self.key(bag[i], bag[j])):
                    self.join(bag[i], bag[j])
        self.place[v] = self.done
        self.done += 1
        self.starts[self.done] = self.starts[self.done - 1] + size
        self.dequeue(v)
        for i in range(1, size):
            self.missing[bag[i]] -= self.degree[bag[i]] - self.degree[v]
            self.degree[bag[i]] -= 1
            self.requeue(bag[i])

    cdef void join(self, int u, int v) noexcept nogil:
        cdef int common, i
        if self.by_fill:
            common = self.close_triangles(u, v)
            self.missing[u] += self.degree[u] - common
            self.missing[v] += self.degree[v] - common
            for i in range(common):
                self.requeue(self.around[i])
        self.add_arc(u, v)
        self.add_arc(v, u)

    cdef int close_triangles(self, int u, int v) noexcept nogil:
        """The common neighbors of u and v miss one pair less. Leaves them in `around`, and counts them."""
        cdef int common = 0, i
        if self.degree[u] > self.degree[v]:
            u, v = v, u
        for i in range(self.neighbors(u, &self.around[0])):
            if self.edges[self.find(self.key(self.around[i], v))]:
                self.missing[self.around[i]] -= 1
                self.around[common] = self.around[i]
                common += 1
        return common

    cdef inline void add_arc(self, int u, int v) noexcept nogil:
        self.fill_end[self.fill_arcs], self.fill_next[self.fill_arcs] = v, self.fill_head[u]
        self.fill_head[u] = self.fill_arcs
        self.fill_arcs += 1
        self.degree[u] += 1

    cdef inline void dequeue(self, int v) noexcept nogil:
        self.after[self.before[v]], self.before[self.after[v]] = self.after[v], self.before[v]
        self.after[v] = self.before[v] = v

    cdef void requeue(self, int v) noexcept nogil:
        cdef int64_t ring = self.n + (self.missing[v] if self.by_fill else self.degree[v])
        self.steps += 4
        self.dequeue(v)
        if self.degree[v] <= self.width:
            self.after[v], self.before[v] = self.after[ring], ring
            self.before[self.after[v]] = self.after[ring] = v
            self.least = min(self.least, ring)

    cdef inline Word key(self, int u, int v) noexcept nogil:
        return <Word>min(u, v) << 32 | <Word>max(u, v)

    cdef inline int64_t find(self, Word key) noexcept nogil:
        """The slot of the hash set where this edge is, or would go."""
        cdef Word mask = self.edges.shape[0] - 1
        cdef Word slot = (key ^ key >> 29) * 0x9E3779B97F4A7C15ULL >> 32 & mask
        while self.edges[slot] and self.edges[slot] != key:
            slot = (slot + 1) & mask
        self.steps += 2
        return slot

    cdef inline bint add(self, Word key) noexcept nogil:
        """Returns whether the edge is new."""
        cdef int64_t slot = self.find(key)
        cdef bint new = not self.edges[slot]
        self.edges[slot] = key
        return new

    cdef rehash(self):
        cdef Word[::1] old = self.edges
        cdef int64_t slot
        self.edges = np.zeros(2 * old.shape[0], np.uint64)
        with nogil:
            for slot in range(old.shape[0]):
                if old[slot]:
                    self.add(old[slot])
