"""The price of a color at a vertex: how many forbidden cliques through it lie otherwise in that class.

The search grows a clique among the vertex's neighbors in the class, with a pivot. Where no candidate is
left, the clique is maximal unless its vertices have a common neighbor. Cliques of one size need neither
pivot nor neighbors. The rows of the graph are bit sets if there is a matrix, and ascending lists if not.
"""

import math

import numpy as np

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.core.bits cimport Word, stopped
from cliquecolor.core.bitsets cimport has, put

cdef enum:
    STRIDE = 4  # words that are tested at once; a row has a multiple of this
    BRANCH = 25  # steps for each branch, besides those for its rows and lists
    BISECTION = 16  # steps to find a vertex in a list, and the ratio of lengths from which that beats merging


def row_words(n):
    return -(-n // (64 * STRIDE)) * STRIDE


def bit_matrix(graph):
    cdef const int64_t[::1] indptr = graph.indptr
    cdef const int[::1] indices = graph.indices
    matrix = np.zeros((graph.n, row_words(graph.n)), np.uint64)
    cdef Word[:, ::1] rows = matrix
    cdef int64_t v, arc
    with nogil:
        for v in range(rows.shape[0]):
            for arc in range(indptr[v], indptr[v + 1]):
                put(&rows[v, 0], indices[arc])
    return matrix


@cython.final
cdef class Pricer:
    """It serves one thread at a time, in a graph with an edge. A step takes about a nanosecond."""

    def __init__(self, graph, matrix, flag, int exactly):
        self.exactly = exactly
        self.flag, self.indptr, self.indices = flag, graph.indptr, graph.indices
        # Each depth holds some neighbors of another vertex. The pages that are never reached cost nothing.
        degree = int(graph.degrees.max())
        depth = min(degree, math.isqrt(2 * graph.m)) + 2
        self.candidates, self.lists = np.empty((2, min(depth * degree, 2 * graph.m) + 1), np.int32)
        self.clique = np.empty(depth, np.int32)
        self.levels = <Level*>PyMem_Malloc(depth * sizeof(Level))
        if not self.levels:
            raise MemoryError
        if matrix is not None:
            self.matrix, self.words = matrix, matrix.shape[1]
            self.common = np.empty((depth, self.words), np.uint64)

    def __dealloc__(self):
        PyMem_Free(self.levels)

    def price(self, const int[::1] colors, int v, int c):
        cdef Question question = Question(v, c, 1 << 30, -1, 1LL << 60, NULL, NULL, 0)
        return self.count(&colors[0], &question)

    cdef int count(self, const int* colors, const Question* question) noexcept nogil:
        cdef int64_t last_step = self.steps + question.patience
        cdef int depth = 0, found = 0, size, u
        cdef Level* level
        cdef int* following
        self.begin(colors, question)
        while depth >= 0 and found <= question.most:
            level = &self.levels[depth]
            if level.next == level.size:
                depth -= 1
                continue
            u = level.candidates[level.next]
            level.next += 1
            if not self.exactly and self.adjacent(level.pivot, u):
                level.candidates[level.kept] = u
                level.kept += 1
                continue
            self.steps += BRANCH
            if self.steps > last_step or stopped(self.flag):
                return question.most + 1
            self.clique[depth + 1] = u
            if depth + 2 == self.exactly:
                self.record(question, found, depth + 2)
                found += 1
                continue
            following = level.candidates + level.size
            size = self.neighbors_among(u, level.candidates, level.kept, following)
            size += self.neighbors_among(
                u, level.candidates + level.next, level.size - level.next, following + size
            )
            self.levels[depth + 1] = Level(following, size, 0, 0, following[0], NULL, 0)
            if self.exactly:
                depth += depth + 2 + size >= self.exactly
            elif self.narrow(depth, size == 0):
                depth += size > 0
            else:
                self.record(question, found, depth + 2)
                found += 1
        return found

    cdef void begin(self, const int* colors, const Question* question) noexcept nogil:
        cdef int v = question.vertex, c = question.color, size = 0, i
        cdef int degree = self.indptr[v + 1] - self.indptr[v]
        cdef const int* neighbors = &self.indices[0] + self.indptr[v]
        cdef int* candidates = &self.candidates[0]
        for i in range(degree):
            candidates[size] = neighbors[i]
            size += colors[neighbors[i]] == c
        self.steps += BRANCH + degree * (1 if self.words else 2)
        self.clique[0] = v
        self.levels[0] = Level(candidates, size, 0, 0, candidates[0], neighbors, degree)
        if question.pivot >= 0 and self.adjacent(question.pivot, v):
            self.levels[0].pivot = question.pivot
        if question.examples:
            memset(question.examples, 0, sizeof(Examples))

    cdef inline bint adjacent(self, int u, int v) noexcept nogil:
        cdef int found
        if self.words:
            return has(&self.matrix[u, 0], v)
        return u != v and self.neighbors_among(u, &v, 1, &found)

    cdef inline int neighbors_among(self, int v, const int* vertices, int size, int* out) noexcept nogil:
        """Copy those of some ascending vertices that are adjacent to v, and say how many they are."""
        cdef int count = 0, degree, i
        cdef const Word* row
        if self.words:
            row = &self.matrix[v, 0]
            for i in range(size):
                out[count] = vertices[i]
                count += has(row, vertices[i])
            self.steps += size
            return count
        if size == 0:
            return 0
        degree = self.indptr[v + 1] - self.indptr[v]
        self.steps += min(2 * (size + degree), 2 * BISECTION * <int64_t>min(size, degree))
        return intersect(vertices, size, &self.indices[0] + self.indptr[v], degree, out)

    cdef inline bint narrow(self, int depth, bint last) noexcept nogil:
        """Whether the clique still has common neighbors. They are kept unless its new vertex is `last`."""
        cdef int v = self.clique[depth + 1], words = self.words, w
        cdef Level* level = &self.levels[depth]
        cdef int* out
        if not words:
            out = <int*>level.common + level.shared if depth else &self.lists[0]
            level[1].common, level[1].shared = out, self.neighbors_among(v, level.common, level.shared, out)
            return level[1].shared > 0
        cdef const Word* a = &self.matrix[self.clique[0], 0]
        cdef const Word* b = &self.matrix[v, 0]
        if depth:
            a = &self.common[depth, 0]
        cdef Word* both = &self.common[depth + 1, 0]
        if not last:
            for w in range(words):
                both[w] = a[w] & b[w]
            self.steps += words >> 1
            return True
        w = 0
        while w < words and not a[w] & b[w] | a[w + 1] & b[w + 1] | a[w + 2] & b[w + 2] | a[w + 3] & b[w + 3]:
            w += STRIDE
        self.steps += w >> 1
        return w < words

    cdef void record(self, const Question* question, int found, int length) noexcept nogil:
        cdef int i
        if question.tally:
            for i in range(length):
                question.tally[self.clique[i]] += question.change
        if question.examples and found < EXAMPLES and length <= EXAMPLE_SIZE + 1:
            for i in range(1, length):
                question.examples.others[found][i - 1] = self.clique[i] + 1


cdef int intersect(const int* a, int a_size, const int* b, int b_size, int* out) noexcept nogil:
    """Of two ascending lists. `out` needs room for the shorter."""
    cdef int i = 0, j = 0, count = 0, x, y, span
    if a_size > b_size:
        a, a_size, b, b_size = b, b_size, a, a_size
    if a_size <= b_size // BISECTION:
        for i in range(a_size):
            span = b_size - j
            while span > 1:
                j += (span >> 1) * (b[j + (span >> 1)] <= a[i])
                span -= span >> 1
            out[count] = a[i]
            count += b[j] == a[i]
        return count
    while i < a_size and j < b_size:
        x, y = a[i], b[j]
        out[count] = x
        count, i, j = count + (x == y), i + (x <= y), j + (y <= x)
    return count
