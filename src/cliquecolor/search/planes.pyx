"""The branching search for two colors. See `cliquecolor.search.branching`.

A clique gives a clause for each color: it must not have that color throughout. A clause is alive until one
of its vertices gets the other color, and its size is the number of its vertices without a color.

Low in the tree the large clauses hardly matter, so a subtree works with a thinner layer of them. A refutation
of fewer clauses is a refutation still. Where a thin layer can be colored, the search begins again, and keeps
larger ones.
"""

import numpy as np

cimport cython
from libc.math cimport sqrtf
from libc.stdint cimport int8_t, int64_t, uint16_t
from libc.string cimport memcpy, memset

from cliquecolor.core.bits cimport Flag, Word, bit, lowest, popcount, stopped

cdef enum:
    SLOTS = 8  # vertices of a clause; a larger clique is looked at only once all the others are settled
    DIGITS = 3  # planes that count a clause's size, less one
    ALIVE = DIGITS
    PLANES = DIGITS + 1
    NONE = -1
    LAYERS = 32  # each has at most half the clauses of the one before
    MOST_SCORED = 32768  # clauses of one color
    FIRST_KEPT_SIZE = 5  # no layer drops a clause this small
    LAYER_COST = 100  # of copying a clause, in nodes that carry it along

cdef float SCORED = 30  # clauses at a node, times the root of the nodes that are likely to be below it
cdef float DECAY = 8  # how much less a clause counts for each further vertex
cdef float BASE = 0.3  # the score of a vertex in no small clause, where the average is 1


cdef struct Half:  # the clauses of one color in a layer
    int words
    uint16_t* slots  # the vertices of each clause, padded with dummies that have this color
    Word* through  # a bit set for each vertex


cdef struct Layer:  # the clauses that a subtree works with, numbered afresh
    Half half[2]
    int clauses
    int width  # the slots in use


cdef struct Level:
    Layer* layer
    Word* planes[2]
    int colored  # the length of the trail
    int vertex  # that is branched on
    int color  # to try next
    int untried
    int64_t first_node
    int64_t nodes  # of the last subtree at this depth, which foretells those of the next
    float usual  # a moving average of the same


cdef inline Word of_size(const Word* planes, int words, int w, int size) noexcept nogil:
    """The living clauses of this size in one word."""
    cdef Word matches = planes[ALIVE * words + w]
    cdef int digit
    for digit in range(DIGITS):
        matches &= planes[digit * words + w] ^ (<Word>((size - 1) >> digit & 1) - 1)
    return matches


@cython.final
cdef class Planes:
    """A cube is a sequence of pairs, each a vertex and its color 1 or 2. Inside, the colors are 0 and 1."""

    cdef int n, depth, colored, kept_size
    cdef readonly int64_t steps, traced
    cdef int64_t nodes
    cdef const int64_t[::1] large_starts
    cdef const int[::1] large_members
    cdef Layer layers[LAYERS]
    cdef Level* levels
    cdef int8_t* color
    cdef int* trail
    cdef int* listed
    cdef Word* matches
    cdef const uint16_t** scored
    cdef float* score  # by color and vertex
    cdef float* factor
    cdef list owned

    def __init__(self, int n, cliques):
        large = cliques.select(cliques.sizes > SLOTS)
        self.n, self.owned, self.kept_size = n, [], FIRST_KEPT_SIZE
        self.large_starts, self.large_members = large.starts, large.members
        cdef int count = len(cliques) - len(large), c, i
        cdef int64_t words = 2 * words_for(count) + 8 * LAYERS, clique
        self.levels = <Level*>self.allocate(sizeof(Level) * (n + 2))
        memset(self.levels, 0, sizeof(Level) * (n + 2))
        self.color = <int8_t*>self.allocate(n + 2 * SLOTS)
        self.trail = <int*>self.allocate(sizeof(int) * (n + 1))
        self.listed = <int*>self.allocate(sizeof(int) * 64 * words)
        self.matches = <Word*>self.allocate(sizeof(Word) * words)
        self.scored = <const uint16_t**>self.allocate(sizeof(void*) * 2 * MOST_SCORED)
        self.score = <float*>self.allocate(sizeof(float) * 2 * (n + 2 * SLOTS))
        self.factor = <float*>self.allocate(sizeof(float) * 2 * (n + 2 * SLOTS))
        self.layers[0].half[0].slots = <uint16_t*>self.allocate(sizeof(uint16_t) * 2 * words * 64 * SLOTS)
        self.layers[0].half[0].through = <Word*>self.allocate(sizeof(Word) * 2 * words * n)
        self.levels[0].planes[0] = <Word*>self.allocate(sizeof(Word) * words * PLANES * (n + 4))
        memset(self.color, NONE, n)
        for i in range(2 * SLOTS):
            self.color[n + i] = i & 1
        cdef const int64_t[::1] starts = cliques.starts
        cdef const int[::1] members = cliques.members
        cdef uint16_t vertices[SLOTS]
        cdef int size
        with nogil:
            self.open_layer(self.layers, self.levels[0].planes[0], count, count)
            count = 0
            for clique in range(starts.shape[0] - 1):
                size = starts[clique + 1] - starts[clique]
                if size <= SLOTS:
                    for i in range(size):
                        vertices[i] = members[starts[clique] + i]
                    for c in range(2):
                        self.add(c, count, vertices, size)
                    count += 1

    cdef void* allocate(self, int64_t size) except NULL:
        cdef unsigned char[::1] block = np.empty(size + 64, np.uint8)
        self.owned.append(block)
        return &block[-<size_t>&block[0] & 63]

    @property
    def colors(self):
        return np.array([max(self.color[v], 0) + 1 for v in range(self.n)], np.int32)

    def branch(self, cube):
        """The choices that cut a cube: none if it is refuted, and None if it is as good as colored."""
        if not self.enter(cube):
            return []
        if not self.choose():
            return None
        return [(self.levels[1].vertex, color) for color in (1, 2)] if self.levels[1].untried else []

    def search(self, cube, int64_t steps, Flag flag, int[::1] trace=None):
        """Whether the cube has a coloring, which is then in `colors`. None if it gives up first.

        It takes a quarter of the steps, and as it gets on, up to twice as many more. The `trace` gets
        2 * vertex + color as a first branch begins, and 0 as it ends; `traced` counts those.
        """
        cdef Level* level
        cdef bint found = False, tracing = trace is not None
        cdef int64_t first = self.steps, last = first
        while True:
            self.traced = 0
            if not self.enter(cube):
                return False
            with nogil:
                found = not self.visit()
                while self.depth and not found and not stopped(flag):
                    if self.steps >= last:
                        last = first + <int64_t>(steps * (0.25 + 2 * self.share_done()))
                    if self.steps >= last or tracing and self.traced == trace.shape[0]:
                        break
                    level = &self.levels[self.depth]
                    if not level.untried:
                        level.nodes = self.nodes - level.first_node
                        level.usual += (0.25 if level.usual else 1) * (level.nodes - level.usual)
                        self.depth -= 1
                        continue
                    level.untried -= 1
                    if tracing:
                        trace[self.traced] = level.untried * (2 * level.vertex + level.color + 1)
                        self.traced += 1
                    level.color ^= 1
                    self.descend()
                    self.push(level.vertex, level.color ^ 1)
                    if self.propagate(level.colored):
                        found = not self.visit()
                    else:
                        self.depth -= 1
            if not found:
                return None if self.depth else False
            if self.is_whole():
                return True
            self.kept_size += 1  # what was dropped does matter

    cdef double share_done(self) noexcept nogil:
        """Of the tree, were all branches alike."""
        cdef double share = 0
        cdef int depth
        for depth in reversed(range(1, self.depth)):
            share = (share + (not self.levels[depth].untried)) / 2
        return share

    cdef bint enter(self, cube) except -1:
        """Go to depth 1, with the cube's colors. False at a conflict."""
        self.depth = 0
        self.descend()
        for v, color in cube:
            if self.color[v] == 2 - color:
                return False
            if self.color[v] == NONE:
                self.push(v, color - 1)
        return self.propagate(0)

    cdef inline bint is_whole(self) noexcept nogil:
        return self.levels[self.depth].layer == self.layers or self.kept_size >= SLOTS

    cdef bint visit(self) noexcept nogil:
        """Get ready to branch. False if no clause of the layer is alive."""
        cdef Level* level = &self.levels[self.depth]
        level.colored, level.first_node = self.colored, self.nodes
        if level.nodes >= 16:
            self.thin()
        return self.choose()

    cdef void descend(self) noexcept nogil:
        """Undo what was colored below this depth, and go one deeper."""
        cdef Level* level = &self.levels[self.depth]
        cdef int64_t both = PLANES * (level.layer.half[0].words + level.layer.half[1].words)
        while self.colored > level.colored:
            self.colored -= 1
            self.color[self.trail[self.colored]] = NONE
        level[1].layer = level.layer
        level[1].planes[0], level[1].planes[1] = level.planes[0] + both, level.planes[1] + both
        memcpy(level[1].planes[0], level.planes[0], sizeof(Word) * both)
        self.depth += 1
        self.nodes += 1
        self.steps += both // 4

    cdef inline void push(self, int v, int color) noexcept nogil:
        self.color[v], self.trail[self.colored] = color, v
        self.colored += 1

    cdef bint propagate(self, int done) noexcept nogil:
        """Count off the trail from this place, and color all that it forces. False at a conflict."""
        cdef Level* level = &self.levels[self.depth]
        cdef const uint16_t* slots
        cdef Half* half
        cdef int v, c, i, j, free, count
        while done < self.colored:
            v = self.trail[done]
            c = self.color[v]
            done += 1
            half = &level.layer.half[1 - c]
            kill(level.planes[1 - c] + ALIVE * half.words, half.through + <int64_t>v * half.words, half.words)
            half = &level.layer.half[c]
            self.steps += 2 * half.words + 20
            if not shrink(level.planes[c], half.through + <int64_t>v * half.words, half.words, self.matches):
                continue
            count = list_bits(self.matches, half.words, self.listed)
            for j in range(count):
                slots, free = half.slots + SLOTS * self.listed[j], NONE
                for i in range(level.layer.width):
                    free = free if self.color[slots[i]] == c else slots[i]
                if free == NONE:
                    return False
                self.trail[self.colored] = free
                self.colored += self.color[free] == NONE
                self.color[free] = 1 - c
            self.steps += 20 * count
        return True

    cdef bint choose(self) noexcept nogil:
        """Pick the depth's vertex, and its safer color first. False if no clause is alive."""
        cdef Level* level = &self.levels[self.depth]
        cdef int stride = self.n + 2 * SLOTS, size, c, v
        cdef int count[2]
        cdef float weight = 1, best = -1, enough = SCORED * sqrtf(level.usual or 1e6), one, two
        count[0] = count[1] = 0
        memset(self.score, 0, sizeof(float) * 2 * stride)
        for size in range(2, level.layer.width + 1):
            if count[0] + count[1] < enough:
                for c in range(2):
                    count[c] = self.add_scores(c, size, weight, count[c])
                weight /= DECAY
        if not count[0] + count[1]:
            return self.is_whole() and self.choose_in_large()
        self.score_again(count)
        for v in range(self.n):
            one, two = self.score[v], self.score[stride + v]
            weight = 1024 * one * two + one + two if self.color[v] == NONE else -1
            if weight > best:
                best, level.vertex, level.color = weight, v, one > two
        level.untried = 2
        self.steps += 20 * self.n + 6 * level.layer.width * (count[0] + count[1])
        return True

    cdef void score_again(self, const int* count) noexcept nogil:
        """Weight each scored clause by how much it would hurt its other vertices to be forced."""
        cdef int stride = self.n + 2 * SLOTS, width = self.levels[self.depth].layer.width, free = 0
        cdef int c, v, i, j
        cdef float total = 0, weight
        cdef float* score
        cdef const float* factor
        cdef const uint16_t* slots
        for v in range(self.n):
            if self.color[v] == NONE:
                total += self.score[v] + self.score[stride + v]
                free += 2
        weight = free / total / DECAY
        for c in range(2):
            score = self.score + (1 - c) * stride
            for v in range(stride):
                self.factor[c * stride + v] = BASE / DECAY + weight * score[v] if self.color[v] == NONE else 1
        memset(self.score, 0, sizeof(float) * 2 * stride)
        for c in range(2):
            score, factor = self.score + c * stride, self.factor + c * stride
            for j in range(count[c]):
                slots, weight = self.scored[c * MOST_SCORED + j], 1
                for i in range(width):
                    weight *= factor[slots[i]]
                for i in range(width):
                    score[slots[i]] += weight
        for v in range(2 * stride):
            self.score[v] /= self.factor[v]

    cdef int add_scores(self, int c, int size, float weight, int count) noexcept nogil:
        """Score the clauses of one color and size, and list them after the first `count`."""
        cdef Level* level = &self.levels[self.depth]
        cdef Half* half = &level.layer.half[c]
        cdef float* score = self.score + c * (self.n + 2 * SLOTS)
        cdef const Word* planes = level.planes[c]
        cdef Word* matches = self.matches
        cdef const uint16_t* slots
        cdef int words = half.words, width = level.layer.width, w, i
        for w in range(words):
            matches[w] = of_size(planes, words, w, size)
        for w in range(min(list_bits(matches, words, self.listed), MOST_SCORED - count)):
            slots = self.scored[c * MOST_SCORED + count] = half.slots + SLOTS * self.listed[w]
            count += 1
            for i in range(width):
                score[slots[i]] += weight
        self.steps += 3 * words
        return count

    cdef bint choose_in_large(self) noexcept nogil:
        """Branch in a large clique that may yet be monochromatic, or nowhere if it is. False if none may."""
        cdef Level* level = &self.levels[self.depth]
        cdef int64_t clique, i
        cdef int seen, v
        for clique in range(self.large_starts.shape[0] - 1):
            seen = level.untried = 0
            for i in range(self.large_starts[clique], self.large_starts[clique + 1]):
                v = self.large_members[i]
                if self.color[v] == NONE:
                    level.vertex, level.untried = v, 2
                else:
                    seen |= 1 << self.color[v]
            self.steps += 30
            if seen != 3:
                level.color = seen == 1
                return True
        return False

    cdef void thin(self) noexcept nogil:
        """Go on with just the small living clauses, if the subtree is likely to repay a new layer."""
        cdef Level* level = &self.levels[self.depth]
        cdef Level old = level[0]
        cdef int count[2][SLOTS + 1]  # of the clauses up to each size
        cdef double weight[SLOTS + 1]
        cdef int kept = old.layer.width, size, c, w, i, made, found, dropped
        cdef double unit = 1, needed
        cdef uint16_t vertices[SLOTS + 1]
        cdef const uint16_t* slots
        cdef Half* half
        cdef Word word
        count[0][1], count[1][1], weight[1] = 0, 0, 0
        for size in range(2, kept + 1):
            weight[size] = weight[size - 1]
            for c in range(2):
                found = 0
                for w in range(old.layer.half[c].words):
                    found += popcount(of_size(old.planes[c], old.layer.half[c].words, w, size))
                count[c][size] = count[c][size - 1] + found
                weight[size] += unit * found
            unit /= 5
        self.steps += old.layer.clauses // 4
        needed = weight[kept] * (0.8 if old.nodes < 1000 else 0.94)  # a large subtree can spare less
        while kept > self.kept_size and weight[kept - 1] >= needed:
            kept -= 1
        found = count[0][kept] + count[1][kept]
        dropped = old.layer.clauses - found
        if dropped <= found or old.nodes * dropped < LAYER_COST * <int64_t>found:
            return
        half = &old.layer.half[1]
        old.layer[1].half[0].slots = half.slots + 64 * SLOTS * half.words
        old.layer[1].half[0].through = half.through + <int64_t>self.n * half.words
        self.open_layer(old.layer + 1, old.planes[1] + PLANES * half.words, count[0][kept], count[1][kept])
        for c in range(2):
            half, made = &old.layer.half[c], 0
            for size in range(2, kept + 1):
                for w in range(half.words):
                    word = of_size(old.planes[c], half.words, w, size)
                    while word:
                        slots, found = half.slots + SLOTS * (64 * w + lowest(word)), 0
                        word &= word - 1
                        for i in range(old.layer.width):
                            vertices[found] = slots[i]
                            found += self.color[slots[i]] == NONE
                        self.add(c, made, vertices, size)
                        made += 1

    cdef void open_layer(self, Layer* layer, Word* planes, int first, int second) noexcept nogil:
        """Give this depth an empty layer, with room for so many clauses of each color."""
        cdef Level* level = &self.levels[self.depth]
        cdef Half* half = layer.half
        layer.clauses, layer.width = first + second, 1
        half[0].words, half[1].words = words_for(first), words_for(second)
        half[1].slots = half[0].slots + 64 * SLOTS * half[0].words
        half[1].through = half[0].through + <int64_t>self.n * half[0].words
        level.layer, level.planes[0], level.planes[1] = layer, planes, planes + PLANES * half[0].words
        memset(half[0].through, 0, sizeof(Word) * self.n * (half[0].words + half[1].words))
        memset(planes, 0, sizeof(Word) * PLANES * (half[0].words + half[1].words))
        self.steps += (40 + self.n // 64) * <int64_t>layer.clauses

    cdef inline void add(self, int c, int clause, const uint16_t* vertices, int size) noexcept nogil:
        cdef Level* level = &self.levels[self.depth]
        cdef Half* half = &level.layer.half[c]
        cdef int64_t words = half.words
        cdef int i
        for i in range(SLOTS):
            half.slots[SLOTS * clause + i] = vertices[i] if i < size else self.n + 2 * i + c
        for i in range(size):
            half.through[vertices[i] * words + (clause >> 6)] |= bit(clause)
        for i in range(PLANES):
            level.planes[c][i * words + (clause >> 6)] |= <Word>((SLOTS + size - 1) >> i & 1) << (clause & 63)
        level.layer.width = max(level.layer.width, size)


cdef inline int words_for(int clauses) noexcept nogil:
    return (clauses + 255) // 256 * 4  # whole vectors


cdef inline void kill(Word* alive, const Word* through, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        alive[w] &= ~through[w]


cdef inline bint shrink(Word* planes, const Word* through, int64_t words, Word* units) noexcept nogil:
    """Take one from the size of these clauses. Returns whether any is now a unit, and marks those."""
    cdef Word a, b, c, met, any = 0
    cdef int64_t w
    for w in range(words):
        units[w] = through[w] & planes[ALIVE * words + w]
    for w in range(words):
        met, a, b, c = units[w], planes[w], planes[words + w], planes[2 * words + w]
        planes[w] = a ^ met
        planes[words + w] = b ^ met & ~a
        planes[2 * words + w] = c ^ met & ~(a | b)
        units[w] = met & a & ~(b | c)
        any |= units[w]
    return any != 0


cdef inline int list_bits(Word* bits, int words, int* places) noexcept nogil:
    """List the set bits, and clear them. A branch on them would be mispredicted half the time."""
    cdef int count = 0, done = 0, w
    for w in range(words):
        places[count] = w
        count += bits[w] != 0
    while done < count:
        w = places[count] = places[done]
        places[done] = 64 * w + lowest(bits[w])
        bits[w] &= bits[w] - 1
        count += bits[w] != 0
        done += 1
    return count
