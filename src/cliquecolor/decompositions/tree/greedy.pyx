"""Greedy elimination by least degree or by least fill, which stops at a given width.

On a large graph without small separators the fill grows to the square of the number of vertices. So what
remains at that width, or when the memory or the steps are used up, is left in a single bag.
"""

import numpy as np

from cliquecolor.core.arrays import doubled
from cliquecolor.decompositions.tree import TreeDecomposition

cimport cython
from libc.stdint cimport INT64_MAX, int64_t

from cliquecolor.core.bits cimport Flag, Word, stopped

cdef enum:
    EDGE_BYTES = 128  # in the hash set, the lists and the bags, with room to grow
    VERTEX_BYTES = 60
    NONE = -1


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


cdef struct Entry:  # of the heap
    int64_t score
    int64_t stamp  # ties go to the vertex that changed last, which keeps the work in one place
    int vertex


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
    cdef Entry[::1] heap  # the first n - done
    cdef int[::1] slot  # of each vertex in the heap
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
        self.around, self.slot = np.empty((2, self.n + 1), np.int32)
        self.heap = np.empty(self.n, np.dtype("i8,i8,i4", align=True))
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
                self.heap[v], self.slot[v] = Entry(INT64_MAX, 0, v), v
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    if v < self.indices[arc] and not stopped(flag):
                        self.add(self.key(v, self.indices[arc]))
            for v in range(self.n if self.by_fill else 0):
                for arc in range(self.indptr[v], self.indptr[v + 1]):
                    if v < self.indices[arc] and self.steps < most_steps and not stopped(flag):
                        self.close_triangles(v, self.indices[arc])
            for v in range(self.n):
                self.requeue(v)
            while self.done < self.n and self.steps < most_steps and not stopped(flag):
                v = self.heap[0].vertex
                edges = m + self.fill_arcs // 2 + <int64_t>self.degree[v] * self.degree[v] // 2
                if self.degree[v] > self.width or edges > most_edges:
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
        if self.slot[v] < self.n - self.done:
            self.sift(self.heap[self.n - self.done], self.slot[v])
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

    cdef void requeue(self, int v) noexcept nogil:
        cdef int64_t score = self.missing[v] if self.by_fill else self.degree[v]
        self.steps += 4
        self.sift(Entry(score if self.degree[v] <= self.width else INT64_MAX, self.steps, v), self.slot[v])

    cdef void sift(self, Entry entry, int64_t at) noexcept nogil:
        """Put the entry into the heap, up or down from this slot."""
        cdef int64_t size = self.n - self.done, other
        while True:
            other = 2 * at + 1
            other += other + 1 < size and precedes(self.heap[other + 1], self.heap[other])
            if at and precedes(entry, self.heap[(at - 1) // 2]):
                other = (at - 1) // 2
            elif other >= size or not precedes(self.heap[other], entry):
                break
            self.heap[at], self.slot[self.heap[other].vertex] = self.heap[other], at
            at = other
        self.heap[at], self.slot[entry.vertex] = entry, at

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


cdef inline bint precedes(Entry a, Entry b) noexcept nogil:
    return a.score < b.score or (a.score == b.score and a.stamp > b.stamp)
