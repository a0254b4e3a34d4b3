"""The branching search for two colors. See `cliquecolor.search.branching`."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from cliquecolor.core.bits cimport Flag, Word, bit, lowest, stopped

cdef enum:
    DIGITS = 4  # planes that count a clique's uncolored vertices
    ALL_HAVE = DIGITS  # the planes from here tell for each color whether all the other vertices have it
    PLANES = DIGITS + 2
    ENOUGH_SCORED = 60  # cliques; once so many are scored, those further from forcing are passed over
    NONE = -1

cdef double DECAY = 10  # of a clique's weight, for each further uncolored vertex


cdef struct Level:
    int vertex  # that is branched on
    int color  # to try next
    int untried


@cython.final
cdef class Planes:
    """Each depth has six bit sets over the cliques, which have at most 15 vertices."""

    cdef const int64_t[::1] starts
    cdef const int[::1] members
    cdef int n, words, depth
    cdef int64_t steps
    cdef Word[:, ::1] through  # the cliques through each vertex
    cdef Word[:, :, ::1] planes
    cdef int[:, ::1] color  # by depth and vertex
    cdef Level[::1] levels
    cdef int[::1] queue
    cdef double[:, ::1] score  # by color and vertex
    cdef readonly bint colored

    def __init__(self, int n, cliques):
        self.starts, self.members = cliques.starts, cliques.members
        self.n, self.words = n, len(cliques) // 64 + 1
        self.through = np.zeros((n, self.words), np.uint64)
        self.planes = np.zeros((n + 2, PLANES, self.words), np.uint64)
        self.color, self.queue = np.full((n + 2, n), NONE, np.int32), np.empty(n + 1, np.int32)
        self.levels, self.score = np.zeros(n + 1, "i4,i4,i4"), np.zeros((2, n))
        cdef int64_t clique, i
        for clique in range(len(cliques)):
            for i in range(self.starts[clique], self.starts[clique + 1]):
                self.through[self.members[i], clique >> 6] |= bit(clique)
            for i in range(PLANES):
                if i >= ALL_HAVE or (self.starts[clique + 1] - self.starts[clique]) >> i & 1:
                    self.planes[0, i, clique >> 6] |= bit(clique)
        self.colored = not self.choose()
        self.levels[0].untried = 1  # the colors are interchangeable

    @property
    def colors(self):
        return np.maximum(self.color[self.depth], 0).astype(np.int32) + 1

    def search(self, int64_t steps, Flag flag):
        """Go on for so many steps. Returns whether the search is over."""
        cdef Level* level
        self.steps = steps
        with nogil:
            while self.depth >= 0 and not self.colored and self.steps > 0 and not stopped(flag):
                level = &self.levels[self.depth]
                if not level.untried:
                    self.depth -= 1
                    continue
                level.untried -= 1
                level.color ^= 1
                self.depth += 1
                if self.descend(level.vertex, level.color ^ 1):
                    self.colored = not self.choose()
                else:
                    self.depth -= 1
        return self.colored or self.depth < 0

    cdef bint descend(self, int v, int color) noexcept nogil:
        """Color the vertex and all that this forces. False if a clique turns monochromatic."""
        cdef int depth = self.depth, queued = 1, i
        memcpy(&self.planes[depth, 0, 0], &self.planes[depth - 1, 0, 0], sizeof(Word) * PLANES * self.words)
        memcpy(&self.color[depth, 0], &self.color[depth - 1, 0], sizeof(int) * self.n)
        self.color[depth, v], self.queue[0] = color, v
        while queued > 0:
            for i in range(queued):
                self.assign(self.queue[i])
            queued = self.force()
        return queued == 0

    cdef inline Word* plane(self, int index) noexcept nogil:
        return &self.planes[self.depth, index, 0]

    cdef void assign(self, int v) noexcept nogil:
        """Count the vertex off in its cliques, which can no longer have the other color throughout."""
        cdef const Word* cliques = &self.through[v, 0]
        cdef Word* other = self.plane(ALL_HAVE + 1 - self.color[self.depth, v])
        cdef Word* digits = self.plane(0)
        cdef Word a, b, c
        cdef int64_t words = self.words, w
        for w in range(words):
            other[w] &= ~cliques[w]
        for w in range(words):
            a, b, c = digits[w], digits[words + w], digits[2 * words + w]
            digits[w] = a ^ cliques[w]
            digits[words + w] = b ^ cliques[w] & ~a
            digits[2 * words + w] = c ^ cliques[w] & ~(a | b)
            digits[3 * words + w] ^= cliques[w] & ~(a | b | c)
        self.steps -= words + 10

    cdef int force(self) noexcept nogil:
        """Color and queue each vertex that is the last of a clique in one color. Returns how many, or -1."""
        cdef const Word* planes = self.plane(0)
        cdef int* color = &self.color[self.depth, 0]
        cdef int64_t words = self.words, w, i, clique
        cdef int queued = 0, has, free
        cdef Word word
        self.steps -= words
        for w in range(words):
            word = planes[ALL_HAVE * words + w] | planes[(ALL_HAVE + 1) * words + w]
            word &= ~(planes[words + w] | planes[2 * words + w] | planes[3 * words + w])
            while word:
                clique = 64 * w + lowest(word)
                word &= word - 1
                has, free = not planes[ALL_HAVE * words + w] & bit(clique), NONE
                for i in range(self.starts[clique], self.starts[clique + 1]):
                    if color[self.members[i]] != has:
                        free = self.members[i]
                if free == NONE:
                    return -1
                if color[free] == NONE:
                    color[free], self.queue[queued] = 1 - has, free
                    queued += 1
                self.steps -= 10
        return queued

    cdef int add_scores(self, int uncolored, double weight) noexcept nogil:
        """Add the weight for each clique in one color with so many uncolored vertices, and count them."""
        cdef const Word* planes = self.plane(0)
        cdef int64_t words = self.words, w, i, clique
        cdef int count = 0, digit, color
        cdef Word matches, word
        for w in range(words):
            matches = ~<Word>0
            for digit in range(DIGITS):
                matches &= planes[digit * words + w] ^ (<Word>(uncolored >> digit & 1) - 1)
            for color in range(2):
                word = matches & planes[(ALL_HAVE + color) * words + w]
                while word:
                    clique = 64 * w + lowest(word)
                    word &= word - 1
                    count += 1
                    for i in range(self.starts[clique], self.starts[clique + 1]):
                        self.score[color, self.members[i]] += weight
        self.steps -= 2 * words + 10 * count
        return count

    cdef bint choose(self) noexcept nogil:
        """Pick the depth's vertex, and its safer color first. False if no clique can become monochromatic."""
        cdef int seen = 0, uncolored, v
        cdef double weight = 1, best = 0, one, two
        self.score[:, :] = 0
        for uncolored in range(2, 1 << DIGITS):
            if seen < ENOUGH_SCORED:
                seen += self.add_scores(uncolored, weight)
                weight /= DECAY
        for v in range(self.n):
            one, two = self.score[0, v], self.score[1, v]
            if self.color[self.depth, v] == NONE and 1024 * one * two + one + two > best:
                best, self.levels[self.depth] = 1024 * one * two + one + two, Level(v, one > two, 2)
        self.steps -= 4 * self.n
        return seen > 0
