"""Bron and Kerbosch's search with Tomita's pivot, for maximal cliques of G inside color classes.

The search runs in a frame: a bit matrix whose columns are the vertices that a clique may use, and whose
rows are those vertices followed by the outsiders, which may only extend it. A sparse graph has a frame for
each vertex, over its later neighbors in a degeneracy order (Eppstein, Löffler and Strash). A dense graph
has a frame for the first vertex of each color, over that class. An outsider adjacent to every candidate is
the best pivot, and leaves no branch: that is the cut which makes checking a coloring so much quicker than
listing the cliques.

For all the cliques of one size there are no outsiders, and a greedy coloring takes the place of the pivot.
"""

import numpy as np

from cliquecolor.core.arrays import doubled

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from cliquecolor.core.bits cimport Flag, Word, bit, low_bits, lowest, popcount, stopped


cdef struct Pivot:
    int row
    int neighbors  # among the candidates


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
    cdef int[::1] outsiders  # rows; those adjacent to the whole clique so far come first

    # The stack, with an entry or a set of columns for each depth.
    cdef int[::1] remaining  # how many outsiders are adjacent to the whole clique
    cdef int[::1] chosen
    cdef Word[::1] candidates, tried, branches

    # The answer.
    cdef int64_t[::1] starts
    cdef int[::1] members
    cdef int64_t found
    cdef readonly int64_t steps  # that are left
    cdef readonly int frame  # the first that was not searched to its end

    def __init__(self, graph, later, int exactly, limits):
        self.limits, self.flag, self.source = limits, limits.flag, graph.source
        self.indptr, self.indices = graph.indptr, graph.indices
        self.dense, self.exactly = later is None, exactly
        cdef int n = graph.n, depth = n if self.dense else 0, v
        cdef int64_t cells = <int64_t>n * (n // 64 + 1) if self.dense else 0, columns
        if self.dense:
            self.later_starts, self.later = self.indptr, self.indices
        else:
            self.later_starts, self.later = later
            for v in range(n):
                columns = self.later_starts[v + 1] - self.later_starts[v]
                depth = max(depth, columns)
                cells = max(cells, (self.indptr[v + 1] - self.indptr[v]) * (columns // 64 + 1))
        # On a small graph, each array takes longer to make than the search does.
        cdef int64_t stack = <int64_t>(depth + 2) * (depth // 64 + 1)
        cdef int[:, ::1] numbers = np.empty((5, n + 2), np.int32)
        cdef Word[::1] words = np.empty(3 * stack + cells, np.uint64)
        self.vertex, self.row, self.outsiders = numbers[0, :n], numbers[1, :n], numbers[2, :n]
        self.remaining, self.chosen = numbers[3], numbers[4]
        self.candidates, self.tried = words[:stack], words[stack : 2 * stack]
        self.branches, self.matrix = words[2 * stack : 3 * stack], words[3 * stack :]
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
        cdef int64_t arc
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

    cdef inline int common(self, int row, const Word* columns) noexcept nogil:
        cdef const Word* neighbors = self.neighbors(row)
        cdef int count = 0, w
        for w in range(self.words):
            count += popcount(neighbors[w] & columns[w])
        return count

    cdef bint connect(self) noexcept nogil:
        """Fill in the matrix. False if an outsider extends every clique."""
        cdef int a, b, v, count, columns = self.columns
        cdef int64_t arc
        self.words = (columns + 63) >> 6
        memset(self.neighbors(0), 0, sizeof(Word) * self.rows * self.words)
        for a in reversed(range(columns if self.dense else self.rows)):
            v, count = self.vertex[a], 0
            self.steps -= self.later_starts[v + 1] - self.later_starts[v] + 1
            for arc in range(self.later_starts[v], self.later_starts[v + 1]):
                b = self.row[self.later[arc]]
                if 0 <= b < columns:
                    self.neighbors(a)[b >> 6] |= bit(b)
                    count += 1
                if b >= 0 and a < columns:
                    self.neighbors(b)[a >> 6] |= bit(a)
            if count == columns:
                return False
        count = 0
        for a in range(columns, self.rows):
            if self.common(a, self.neighbors(a)):
                self.outsiders[count] = a
                count += 1
        self.remaining[0] = count
        return True

    cdef int search(self, int root) except -1 nogil:
        """Record the frame's cliques, each with `root` unless that is -1. Returns whether those are all."""
        cdef int depth = 0, size = self.columns, others, column, length, w
        cdef bint fresh = True
        for w in range(self.words):
            self.candidates[w], self.tried[w] = low_bits(self.columns - 64 * w), 0
        while depth >= 0:
            if fresh:
                self.steps -= <int64_t>(size + self.remaining[depth] + 4) * self.words
                if self.steps < 0 or stopped(self.flag):
                    return False
                if self.exactly:
                    self.leave_over(depth, self.exactly - depth - (root >= 0))
                else:
                    self.choose_branches(depth, size)
            column = self.next_branch(depth)
            if column < 0:
                depth, fresh = depth - 1, False
                continue
            size = self.descend(depth, column, &others)
            length = depth + 1 + (root >= 0)
            fresh = size > 0 and length < (self.exactly or self.largest)
            if fresh:
                depth += 1
            elif length == self.exactly if self.exactly else size == 0 and others == 0 and length > 1:
                if not self.record(root, depth + 1):
                    return False
                if self.spread:
                    depth = -1 if root >= 0 else 0
            elif size:  # cut short: where that is the rule, it is most of the work
                self.steps -= self.remaining[depth] >> 2
        return True

    cdef void choose_branches(self, int depth, int size) noexcept nogil:
        """Branch on the non-neighbors of the vertex that has the most neighbors among `size` candidates."""
        cdef int64_t at = <int64_t>depth * self.words
        cdef const Word* candidates = &self.candidates[at]
        cdef Pivot pivot = Pivot(0, -1)
        cdef int i, w
        for i in range(self.remaining[depth]):
            self.consider(&pivot, self.outsiders[i], candidates)
            if pivot.neighbors == size:
                break
        self.consider_columns(&pivot, &self.tried[at], candidates, size)
        self.consider_columns(&pivot, candidates, candidates, size - 1)
        for w in range(self.words):
            self.branches[at + w] = candidates[w] & ~self.neighbors(pivot.row)[w]

    cdef void leave_over(self, int depth, int missing) noexcept nogil:
        """Of `missing` more vertices, one is outside any fewer independent sets. Branch on those outside."""
        cdef Word* left = &self.branches[<int64_t>depth * self.words]
        cdef Word* free = left + self.words  # the next depth is not in use yet
        cdef const Word* neighbors
        cdef int column, w, x
        memcpy(left, &self.candidates[<int64_t>depth * self.words], sizeof(Word) * self.words)
        for _ in range(missing - 1):
            memcpy(free, left, sizeof(Word) * self.words)
            for w in range(self.words):
                while free[w]:
                    column = lowest(free[w])
                    neighbors = self.neighbors(64 * w + column)
                    left[w], free[w] = left[w] ^ bit(column), free[w] ^ bit(column)
                    for x in range(w, self.words):
                        free[x] &= ~neighbors[x]

    cdef inline void consider(self, Pivot* pivot, int row, const Word* candidates) noexcept nogil:
        cdef int count = self.common(row, candidates)
        if count > pivot.neighbors:
            pivot[0] = Pivot(row, count)

    cdef inline void consider_columns(
        self, Pivot* pivot, const Word* columns, const Word* candidates, int ideal
    ) noexcept nogil:
        cdef Word word
        cdef int w
        for w in range(self.words):
            word = columns[w]
            while word and pivot.neighbors < ideal:
                self.consider(pivot, 64 * w + lowest(word), candidates)
                word &= word - 1

    cdef inline int next_branch(self, int depth) noexcept nogil:
        cdef Word* branches = &self.branches[<int64_t>depth * self.words]
        cdef int w, column
        for w in range(self.words):
            if branches[w]:
                column = 64 * w + lowest(branches[w])
                branches[w] &= branches[w] - 1
                return column
        return -1

    cdef inline int descend(self, int depth, int column, int* others) noexcept nogil:
        """Add a column to the clique. Counts the candidates, and the `others`, that can still extend it."""
        cdef int words = self.words, size = 0, excluded = 0, kept = 0, i, row, w
        cdef Word* candidates = &self.candidates[<int64_t>depth * words]
        cdef Word* tried = &self.tried[<int64_t>depth * words]
        cdef const Word* neighbors = self.neighbors(column)
        self.chosen[depth] = column
        for w in range(words):
            candidates[words + w], tried[words + w] = candidates[w] & neighbors[w], tried[w] & neighbors[w]
            size += popcount(candidates[words + w])
            excluded += popcount(tried[words + w])
        candidates[column >> 6] &= ~bit(column)
        tried[column >> 6] |= bit(column)
        for i in range(self.remaining[depth]):
            row = self.outsiders[i]
            self.outsiders[i] = self.outsiders[kept]
            self.outsiders[kept] = row
            kept += self.matrix[<int64_t>row * words + (column >> 6)] >> (column & 63) & 1
        self.remaining[depth + 1], others[0] = kept, excluded + kept
        return size

    cdef int record(self, int root, int length) except -1 nogil:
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
            self.members[end + i] = self.vertex[self.chosen[i]]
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
