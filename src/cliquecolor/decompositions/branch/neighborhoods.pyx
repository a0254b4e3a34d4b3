"""Finding vertices with the same neighbors, or nearly, for three steps of the work on branch decompositions.

A set of vertices is hashed as the sum of their random `words`.
"""

import numpy as np

from cliquecolor.core.traversal import count_neighbors

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word, popcount, stopped
from cliquecolor.core.bitsets cimport has


def count_classes(graph, const int[:, ::1] merges, words, int max_width, Flag flag):
    """Those of each node. The work ends at the first with over `max_width`."""
    cdef Representatives classes = Representatives(graph, merges, words)
    cdef int i
    with nogil:
        for i in range(merges.shape[0]):
            if classes.merge(merges[i, 0], merges[i, 1], classes.n + i) > max_width or stopped(flag):
                break
    return classes.widths.base


def follow_classes(graph, const int[:, ::1] merges, words):
    """For each inner node: the neighbors of the classes of one child, those of the other, and the bubbles."""
    cdef Representatives classes = Representatives(graph, merges, words)
    cdef int i, j, r, s
    for i in range(merges.shape[0]):
        r, s = merges[i, 0], merges[i, 1]
        rows, columns = classes.neighbors(r, s), classes.neighbors(s, r)
        classes.merge(r, s, classes.n + i)
        yield rows, columns, tuple([classes.bubble[j] for j in range(len(rows) + len(columns))])


@cython.final
@cython.internal
cdef class Representatives:
    cdef int n
    cdef const int64_t[::1] indptr
    cdef const int[::1] indices
    cdef int[::1] place, size  # with the leaves from left to right, those below a node are an interval
    cdef int[::1] chosen  # the representatives of a node begin at its place
    cdef Word[::1] inside, outside  # for each class, the hash of its members and of its outside neighbors
    cdef int[::1] table, widths
    cdef int[::1] bubble  # the class that each of the children's went into, at the last merge

    def __init__(self, graph, const int[:, ::1] merges, words):
        cdef int n = graph.n, nodes = n + merges.shape[0], t, v
        self.n, self.indptr, self.indices = n, graph.indptr, graph.indices
        self.place, self.size = np.zeros(nodes, np.int32), np.ones(nodes, np.int32)
        self.chosen, self.table = np.empty(n, np.int32), np.empty(4 * n + 1, np.int32)
        self.inside, self.outside = words.astype(np.uint64), count_neighbors(graph, words).view(np.uint64)
        self.widths, self.bubble = np.ones(nodes, np.int32), np.empty(n, np.int32)
        with nogil:
            for t in range(n, nodes):
                self.size[t] = self.size[merges[t - n, 0]] + self.size[merges[t - n, 1]]
            for t in reversed(range(n, nodes)):
                self.place[merges[t - n, 0]] = self.place[t]
                self.place[merges[t - n, 1]] = self.place[t] + self.size[merges[t - n, 0]]
            for v in range(n):
                self.chosen[self.place[v]] = v

    cdef int merge(self, int r, int s, int t) noexcept nogil:
        """Find the classes of node t from those of its children, and count them."""
        cdef int first = self.place[t], middle = first + self.widths[r], end = middle + self.widths[s]
        cdef int slots = 4 * (end - first) + 1, kept = first, slot, i, j, u, v
        for j in range(middle, end):
            v = self.chosen[self.place[s] + j - middle]
            self.chosen[j] = v
            for i in range(first, middle):
                u = self.chosen[i]
                if self.adjacent(u, v):
                    self.outside[u] -= self.inside[v]
                    self.outside[v] -= self.inside[u]
        self.table[:slots] = -1
        for i in range(first, end):
            v = self.chosen[i]
            slot = self.outside[v] % slots
            while self.table[slot] >= 0 and not self.agree_outside(self.chosen[self.table[slot]], v, t):
                slot = (slot + 1) % slots
            if self.table[slot] < 0:
                self.table[slot], self.chosen[kept] = kept, v
                kept += 1
            else:
                u = self.chosen[self.table[slot]]
                if self.indptr[v + 1] - self.indptr[v] < self.indptr[u + 1] - self.indptr[u]:
                    u, v = v, u
                self.chosen[self.table[slot]] = u
                self.inside[u] += self.inside[v]
            self.bubble[i - first] = self.table[slot] - first
        self.widths[t] = kept - first
        return kept - first

    cdef tuple neighbors(self, int r, int s):
        """For each class of node r, the set of those of node s that are adjacent to it."""
        cdef list sets = [0] * self.widths[r]
        cdef int i, j
        for i in range(self.widths[r]):
            for j in range(self.widths[s]):
                if self.adjacent(self.chosen[self.place[r] + i], self.chosen[self.place[s] + j]):
                    sets[i] |= <object>1 << <object>j
        return tuple(sets)

    cdef bint adjacent(self, int u, int v) noexcept nogil:
        cdef int64_t low = self.indptr[u], high = self.indptr[u + 1], middle
        while low < high:
            middle = (low + high) >> 1
            if self.indices[middle] < v:
                low = middle + 1
            else:
                high = middle
        return low < self.indptr[u + 1] and self.indices[low] == v

    cdef bint agree_outside(self, int u, int v, int t) noexcept nogil:
        """Whether u and v have the same neighbors outside node t."""
        cdef int64_t i = self.indptr[u], j = self.indptr[v]
        if self.outside[u] != self.outside[v]:
            return False
        while True:
            while i < self.indptr[u + 1] and 0 <= self.place[self.indices[i]] - self.place[t] < self.size[t]:
                i += 1
            while j < self.indptr[v + 1] and 0 <= self.place[self.indices[j]] - self.place[t] < self.size[t]:
                j += 1
            if i == self.indptr[u + 1] or j == self.indptr[v + 1]:
                return i == self.indptr[u + 1] and j == self.indptr[v + 1]
            if self.indices[i] != self.indices[j]:
                return False
            i += 1
            j += 1


def peel(graph, words):
    """Remove pendant vertices and twins. Returns rows (v, u) in order: v was then pendant at u, or its twin.

    What has been merged with a vertex has at most two classes: those who still share its outside neighbors,
    and those who have none. A graph is distance-hereditary just if nothing else is left in the end. Twins are
    told by their hashes alone, since a mistake could cost width but not correctness.
    """
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef const Word[::1] word = words.view(np.uint64)
    cdef int n = graph.n, count = 0, u, v
    cdef int64_t head = 0, tail = n, arc
    cdef Twins twins = Twins(count_neighbors(graph, words))  # those who wait are not in it
    cdef int64_t[::1] degree = graph.degrees
    cdef int[::1] queue = np.arange(n, dtype=np.int32)
    cdef unsigned char[::1] gone = np.zeros(n, np.uint8), waiting = np.ones(n, np.uint8)
    cdef int[:, ::1] removed = np.empty((n, 2), np.int32)
    with nogil:
        while head < tail:
            v = queue[head % n]
            head += 1
            waiting[v], twins.key[2 * v + 1] = False, twins.key[2 * v] + word[v]
            if degree[v] == 1:
                arc = indptr[v]
                while gone[indices[arc]]:
                    arc += 1
                u = indices[arc]
            else:
                u = twins.find_or_add(v)
                if u < 0:
                    continue
            removed[count, 0], removed[count, 1], gone[v] = v, u, True
            count += 1
            for arc in range(indptr[v], indptr[v + 1]):
                u = indices[arc]
                if not gone[u] and not waiting[u]:
                    twins.remove(u)
                    queue[tail % n], waiting[u] = u, True
                    tail += 1
                twins.key[2 * u] -= word[v]
                degree[u] -= 1
    return removed.base[:count]


@cython.final
@cython.internal
cdef class Twins:
    """A hash table of neighborhoods: entry 2v is the open one of v, and entry 2v + 1 the closed one."""

    cdef Word[::1] key
    cdef int[::1] head, next  # each bucket is a linked list. No two entries in it have the same key

    def __init__(self, keys):
        self.key = keys.view(np.uint64).repeat(2)
        self.head, self.next = np.full(4 * len(keys), -1, np.int32), np.empty(2 * len(keys), np.int32)

    cdef int* link(self, int entry) noexcept nogil:
        """That which leads to the entry with this one's key, or else ends its bucket."""
        cdef int* link = &self.head[self.key[entry] % self.head.shape[0]]
        while link[0] >= 0 and self.key[link[0]] != self.key[entry]:
            link = &self.next[link[0]]
        return link

    cdef int find_or_add(self, int v) noexcept nogil:
        """A twin of v, or else -1."""
        cdef int entry
        for entry in range(2 * v, 2 * v + 2):
            if self.link(entry)[0] >= 0:
                return self.link(entry)[0] >> 1
        for entry in range(2 * v, 2 * v + 2):
            self.link(entry)[0], self.next[entry] = entry, -1
        return -1

    cdef void remove(self, int v) noexcept nogil:
        self.link(2 * v)[0] = self.next[2 * v]
        self.link(2 * v + 1)[0] = self.next[2 * v + 1]


def nearest(
    const Word[:, ::1] matrix,
    const Word[:, ::1] mates,
    const int[::1] sizes,
    const Word[::1] live,
    const int[::1] candidates,
    int u,
    int bound,
):
    """The v with the fewest classes in the parts of u and v or telling them apart; -1 if over `bound`."""
    cdef int best = -1, cost, i, v, w
    for i in range(candidates.shape[0]):
        v = candidates[i]
        if v == u or sizes[v] < 0:
            continue
        cost = sizes[u] + (0 if has(&mates[u, 0], v) else sizes[v])
        for w in range(live.shape[0]):
            cost += popcount((matrix[u, w] ^ matrix[v, w]) & live[w] & ~(mates[u, w] | mates[v, w]))
            if cost > bound:
                break
        else:
            best, bound = v, cost - 1
    return best
