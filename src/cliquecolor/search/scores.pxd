"""Which vertex to branch on: the one that brings the most clauses close to forcing a color, either way.

A first pass counts the small clauses through each vertex. In the second, a clause counts for more the more it
would hurt its other vertices to be forced. Low in the tree only the pairs are scored, and for the larger
clauses the last scores stand in.
"""

from libc.stdint cimport int8_t, uint16_t
from libc.string cimport memcpy, memset

from cliquecolor.core.memory cimport Arena
from cliquecolor.search.layers cimport NONE, SLOTS, Level, Path, copy_free, list_clauses

cdef enum:
    VERTEX_BITS = (1 << 15) - 1  # the lowest of a score, which give way to its vertex
    MOST_SCORED = 32768  # clauses of one color
    DECAY = 8  # how much less a clause counts for each further vertex in the first pass,
    FACTOR_DECAY = 10  # and on average in the second


cdef struct Scores:  # for the clauses of one color
    uint16_t* ends[SLOTS + 1]  # those of a size lie before its end, each as its vertices without a color
    int clauses
    float* counts  # by vertex: the first pass,
    float* factors  # what that of the other color makes of it,
    float* scores  # and the second pass
    float* larger_counts  # the same without the pairs
    float* larger_scores
    float larger_total  # of those counts


cdef inline int make_scores(Scores* own, Arena arena, int n) except -1:
    own.ends[1] = <uint16_t*>arena.take(sizeof(uint16_t) * (SLOTS * MOST_SCORED + 1))
    own.counts = <float*>arena.take(sizeof(float) * 5 * n)
    own.factors, own.scores = own.counts + n, own.counts + 2 * n
    own.larger_counts, own.larger_scores = own.counts + 3 * n, own.counts + 4 * n
    return 0


cdef inline void gather_pairs(Path* path, Scores* both) noexcept nogil:
    cdef int c
    for c in range(2):
        both[c].clauses = 0
        gather(path, &both[c], c, 2)


cdef inline bint choose(Path* path, Scores* both, float enough) noexcept nogil:
    """After `gather_pairs`, pick the depth's vertex by about `enough` clauses. False if none is alive."""
    cdef Level* level = &path.levels[path.depth]
    cdef Scores* own
    cdef float total = 2 * (both[0].clauses + both[1].clauses), weight = 1
    cdef float base = 0.2  # the factor of a vertex in no small clause; the others add 1 on average
    cdef int largest = 2, n = path.n, c, v, size
    while largest < level.layer.width and both[0].clauses + both[1].clauses < enough:
        largest, weight = largest + 1, weight / DECAY
        for c in range(2):
            own = &both[c]
            if largest == 3:
                forget_larger(own, n)
            own.larger_total += weight * largest * gather(path, own, c, largest)
            tally(own, own.larger_counts, largest, weight)
    if not both[0].clauses + both[1].clauses:
        return False
    weight = 2 * (n - path.colored) / (total + both[0].larger_total + both[1].larger_total)
    for c in range(2):
        own = &both[c]
        memcpy(own.counts, own.larger_counts, sizeof(float) * n)
        tally(own, own.counts, 2, 1)
        for v in range(n):
            both[1 - c].factors[v] = (base + weight * own.counts[v]) * (<float>1 / FACTOR_DECAY)
    for c in range(2):
        own = &both[c]
        if largest >= 3:
            weigh(own, own.larger_scores, 3)
        for size in range(4, largest + 1):
            weigh(own, own.larger_scores, size)
        memcpy(own.scores, own.larger_scores, sizeof(float) * n)
        weigh(own, own.scores, 2)
    level.vertex = best_vertex(both[0].scores, both[1].scores, path.color, n)
    level.color, level.untried = both[0].scores[level.vertex] > both[1].scores[level.vertex], 2
    path.steps += 12 * n + 18 * (both[0].clauses + both[1].clauses)
    return True


cdef inline int best_vertex(const float* one, const float* two, const int8_t* color, int n) noexcept nogil:
    """Floats that are not negative order as their bits do, and a maximum of integers vectorizes."""
    cdef int best = 0, key = 0, v
    cdef float score
    for v in range(n):
        score = <float>1024 * one[v] * two[v] + one[v] + two[v]
        memcpy(&key, &score, sizeof(float))
        key = (key & ~VERTEX_BITS | v) & -(color[v] == NONE)
        best = max(key, best)
    return best & VERTEX_BITS


cdef inline void forget_larger(Scores* own, int n) noexcept nogil:
    memset(own.larger_counts, 0, sizeof(float) * n)
    memset(own.larger_scores, 0, sizeof(float) * n)
    own.larger_total = 0


cdef inline int gather(Path* path, Scores* own, int c, int size) noexcept nogil:
    """Add the living clauses of one color and size. Returns how many."""
    cdef Level* level = &path.levels[path.depth]
    cdef const uint16_t* slots = level.layer.half[c].slots
    cdef int8_t* color = path.color
    cdef const int* listed = path.listed
    cdef uint16_t* vertices = own.ends[size - 1]
    cdef int count = min(list_clauses(path, level, c, size), MOST_SCORED - own.clauses), i
    if level.layer.width <= 5:  # the usual case, which is quicker with a constant
        for i in range(count):
            copy_free(color, slots + SLOTS * listed[i], 5, vertices + size * i)
    else:
        for i in range(count):
            copy_free(color, slots + SLOTS * listed[i], SLOTS, vertices + size * i)
    own.ends[size] = vertices + size * count
    own.clauses += count
    path.steps += 3 * level.layer.half[c].words
    return count


cdef inline void tally(const Scores* own, float* counts, int size, float weight) noexcept nogil:
    cdef const uint16_t* vertices = own.ends[size - 1]
    cdef Py_ssize_t i
    for i in range(own.ends[size] - vertices):
        counts[vertices[i]] += weight


cdef inline void weigh(const Scores* own, float* scores, int size) noexcept nogil:
    """Each clause of this size gives each of its vertices the product of the others' factors."""
    cdef const uint16_t* vertices = own.ends[size - 1]
    cdef float factors[SLOTS]
    cdef float before[SLOTS]
    cdef float product
    cdef int i
    while vertices < own.ends[size]:
        product = 1
        for i in range(size):
            factors[i], before[i] = own.factors[vertices[i]], product
            product *= factors[i]
        product = 1
        for i in reversed(range(size)):
            scores[vertices[i]] += before[i] * product
            product *= factors[i]
        vertices += size
