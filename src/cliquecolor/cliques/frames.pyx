"""The cliques of G inside color classes, by one search of Bron and Kerbosch in each frame.

A frame is the bit matrix of such a search. A sparse graph has one for each vertex, over its later neighbors
in a degeneracy order (Eppstein, Löffler and Strash). A dense graph has one for the first vertex of each
color, over that class.
"""

import numpy as np

from cliquecolor.core.arrays import doubled

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.cliques.bron_kerbosch cimport SETS, TRIED, Level, Search, begin, next_clique
from cliquecolor.core.bits cimport Flag, Word, low_bits, prefetch
from cliquecolor.core.bitsets cimport is_any, put, words_for

cdef enum:
    AHEAD = 16  # arcs


@cython.final
cdef class FrameSearch:
    """Searches in one graph, one at a time. `later` is what `orient` gives, or None for a dense graph.

    They are for the cliques of `exactly` so many vertices, or for the maximal ones if that is 0.
    """

    cdef object limits, source
    cdef Flag flag
    cdef bint dense
    cdef int exactly
    cdef const int64_t[::1] indptr, later_starts
    cdef const int[::1] indices, later

    # The question.
    cdef const int[::1] colors
    cdef int64_t cap, most_members, largest
    cdef bint spread

    # The frame.
    cdef Word[::1] matrix
    cdef int rows, columns, words
    cdef int[::1] vertex  # of each row
    cdef int[::1] row  # of each vertex, or -1
    cdef int[::1] outsiders
    cdef Word[::1] levels, sets  # room for the search's stack

    # The answer.
    cdef int64_t[::1] starts
    cdef int[::1] members
    cdef int64_t found
    cdef readonly int64_t steps  # that are left
    cdef readonly int frame  # the first that was not searched to its end
    cdef Search paused  # at the last clique that was wanted
    cdef public bint resume  # the next run, from that frame, goes on from there

    def __init__(self, graph, later, int exactly, limits):
        self.limits, self.flag, self.source = limits, limits.flag, graph.source
        self.indptr, self.indices = graph.indptr, graph.indices
        self.dense, self.exactly = later is None, exactly
        cdef int n = graph.n, depth = n if self.dense else 0, v
        cdef int64_t cells = n * words_for(n) if self.dense else 0, columns
        if self.dense:
            self.later_starts, self.later = self.indptr, self.indices
        else:
            self.later_starts, self.later = later
            for v in range(n):
                columns = self.later_starts[v + 1] - self.later_starts[v]
                depth = max(depth, columns)
                cells = max(cells, (self.indptr[v + 1] - self.indptr[v]) * words_for(columns))
        # On a small graph, each array takes longer to make than the search does.
        cdef int64_t stack = <int64_t>SETS * (depth + 2) * words_for(depth)
        cdef int[:, ::1] numbers = np.empty((3, n + 1), np.int32)
        cdef int64_t levels = (depth + 2) * (sizeof(Level) // sizeof(Word))
        cdef Word[::1] words = np.empty(levels + stack + cells, np.uint64)
        self.vertex, self.row, self.outsiders = numbers[0], numbers[1, :n], numbers[2]
        self.levels, self.sets, self.matrix = words, words[levels:], words[levels + stack :]
        self.row[:] = -1

    def run(
        self, colors, int frame, int64_t steps, int64_t cap, int64_t members, int64_t largest, bint spread
    ):
        """The monochromatic cliques of up to `largest` vertices from this frame on, as starts and members.

        The search ends after `steps`, at `cap` cliques, or at about so many `members` in all. With `spread`,
        there is at most one clique for each first vertex.
        """
        self.colors, self.frame, self.steps, self.found = colors, frame, steps, 0
        self.cap, self.most_members, self.largest, self.spread = cap, members, largest, spread
        self.starts, self.members = np.zeros(2, np.int64), np.empty(16, np.int32)
        with nogil:
            while self.frame < self.row.shape[0] and self.search_frame(self.frame):
                self.frame += 1
        starts, found = self.starts.base[: self.found + 1], self.members.base[: self.starts[self.found]]
        self.starts = self.members = self.colors = None
        return (starts.copy(), found.copy()) if self.found else (starts, found)

    cdef int search_frame(self, int v) except -1 nogil:
        """Returns whether the frame was searched to its end."""
        cdef bint finished = True
        cdef int row
        self.rows = self.columns = 0
        if self.dense:
            self.enter_class(v)
        else:
            self.enter_neighbors(v)
        if self.columns >= max(self.exactly - 1, 1) and self.connect():
            finished = self.search(-1 if self.dense else v)
        for row in range(self.rows):
            self.row[self.vertex[row]] = -1
        return finished

    cdef inline void enter(self, int v) noexcept nogil:
        self.vertex[self.rows], self.row[v] = v, self.rows
        self.rows += 1

    cdef void enter_neighbors(self, int v) noexcept nogil:
        cdef int64_t last = self.indices.shape[0] - 1, arc
        for arc in range(self.indptr[v], self.indptr[v + 1]):  # in a large graph, the time goes into waiting
            prefetch(&self.later_starts[self.indices[min(arc + 2 * AHEAD, last)]])
            prefetch(&self.later[0] + self.later_starts[self.indices[min(arc + AHEAD, last)]])
            prefetch(&self.row[self.indices[min(arc + AHEAD, last)]])
        for arc in range(self.later_starts[v], self.later_starts[v + 1]):
            if self.colors[self.later[arc]] == self.colors[v]:
                self.enter(self.later[arc])
        self.columns = self.rows
        if self.columns and not self.exactly:
            for arc in range(self.indptr[v], self.indptr[v + 1]):
                if self.row[self.indices[arc]] < 0:
                    self.enter(self.indices[arc])

    cdef void enter_class(self, int first) noexcept nogil:
        cdef int v
        for v in range(self.row.shape[0]):
            if self.colors[v] == self.colors[first]:
                if v < first:
                    return
                self.enter(v)
        if self.rows > 1:
            self.columns = self.rows
            for v in range(0 if self.exactly else self.row.shape[0]):
                if self.row[v] < 0:
                    self.enter(v)

    cdef inline Word* neighbors(self, int row) noexcept nogil:
        return &self.matrix[<int64_t>row * self.words]

    cdef bint connect(self) noexcept nogil:
        """Fill in the matrix. False if an outsider extends every clique."""
        cdef int a, b, v, count, columns = self.columns
        cdef int64_t arc
        self.words = words_for(columns - 1)
        memset(self.neighbors(0), 0, sizeof(Word) * self.rows * self.words)
        for a in reversed(range(columns if self.dense else self.rows)):
            v, count = self.vertex[a], 0
            self.steps -= self.later_starts[v + 1] - self.later_starts[v] + 1
            for arc in range(self.later_starts[v], self.later_starts[v + 1]):
                b = self.row[self.later[arc]]
                if 0 <= b < columns:
                    put(self.neighbors(a), b)
                    count += 1
                if b >= 0 and a < columns:
                    put(self.neighbors(b), a)
            if count == columns:
                return False
        return True

    cdef int search(self, int root) except -1 nogil:
        """Record the frame's cliques, each with `root` unless that is -1. Returns whether those are all."""
        cdef int words = self.words, rooted = root >= 0, outsiders = 0, length, row, w
        cdef Search search = Search(
            matrix=self.neighbors(0), outsiders=&self.outsiders[0], levels=<Level*>&self.levels[0],
            sets=&self.sets[0], flag=&self.flag[0], sized=self.exactly > 0,
            largest=(self.exactly or self.largest) - rooted, steps=self.steps, depth=0, fresh=0,
        )
        if self.resume:
            search, self.resume = self.paused, False
        else:
            for w in range(words):
                search.sets[w], search.sets[TRIED * words + w] = low_bits(self.columns - 64 * w), 0
            for row in range(self.columns, self.rows):
                self.outsiders[outsiders] = row
                outsiders += is_any(self.neighbors(row), words)
            begin(&search, words, outsiders)
        while True:
            length = next_clique(&search, words, False)
            self.steps = search.steps
            if length <= 0:
                return length == 0
            if length + rooted > 1:
                if not self.record(root, search.levels, length):
                    self.paused = search
                    return False
                if self.spread:
                    search.depth = -1 if rooted else 0

    cdef int record(self, int root, const Level* levels, int length) except -1 nogil:
        """Returns whether more cliques are wanted."""
        cdef int64_t end = self.starts[self.found]
        cdef int i
        while self.found + 2 > self.starts.shape[0] or end + length + 1 > self.members.shape[0]:
            with gil:
                if end > 1 << 16:
                    what = "the cliques need {}" if self.exactly else "the maximal cliques need {}"
                    self.limits.require(24 * end, what, self.source)
                if self.found + 2 > self.starts.shape[0]:
                    self.starts = doubled(self.starts)
                else:
                    self.members = doubled(self.members)
        if root >= 0:
            self.members[end] = root
            end += 1
        for i in range(length):
            self.members[end + i] = self.vertex[levels[i].chosen]
        self.found += 1
        self.starts[self.found] = end + length
        return self.found < self.cap and end + length < self.most_members


def orient(graph):
    """Each vertex's neighbors that follow it in a degeneracy order, by Batagelj and Zaversnik's buckets."""
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    cdef int n = graph.n, i, u, v, other
    cdef int64_t arc
    cdef int[:, ::1] room = np.zeros((4, n + 2), np.int32)
    cdef int[::1] degree = room[0], order = room[1], rank = room[2]
    cdef int[::1] first = room[3]  # where the vertices of each degree begin in the order
    arrays = np.zeros(n + 1, np.int64), np.empty(graph.m, np.int32)
    cdef int64_t[::1] starts = arrays[0]
    cdef int[::1] later = arrays[1]
    with nogil:
        for v in range(n):
            degree[v] = indptr[v + 1] - indptr[v]
            first[degree[v] + 2] += 1
        for i in range(n):
            first[i + 2] += first[i + 1]
        for v in range(n):
            rank[v] = first[degree[v] + 1]
            order[rank[v]] = v
            first[degree[v] + 1] += 1
        for i in range(n):
            v = order[i]
            for arc in range(indptr[v], indptr[v + 1]):
                u = indices[arc]
                if degree[u] > degree[v]:
                    other = order[first[degree[u]]]
                    order[rank[u]], order[rank[other]] = other, u
                    rank[other], rank[u] = rank[u], rank[other]
                    first[degree[u]] += 1
                    degree[u] -= 1
        for v in range(n):
            starts[v + 1] = starts[v]
            for arc in range(indptr[v], indptr[v + 1]):
                if rank[indices[arc]] > rank[v]:
                    later[starts[v + 1]] = indices[arc]
                    starts[v + 1] += 1
    return arrays
