"""Which vertex to branch on: the one that brings the most clauses close to forcing a color, either way."""

from libc.stdint cimport uint16_t
from libc.string cimport memset

from cliquecolor.core.bits cimport Word
from cliquecolor.core.memory cimport Arena
from cliquecolor.search.layers cimport NONE, SLOTS, Half, Level, Path, of_size, take_bits

cdef enum:
    MOST_SCORED = 32768  # clauses of one color
    DECAY = 8  # how much less a clause counts for each further vertex


cdef struct Scores:
    int stride  # the vertices and the dummies
    int count[2]  # for each color, the clauses that are scored,
    const uint16_t** clauses[2]  # and their slots
    float* score[2]  # by color and vertex
    float* factor[2]


cdef inline int make_scores(Scores* scores, Arena arena, int n) except -1:
    cdef int c
    scores.stride = n + 2 * SLOTS
    for c in range(2):
        scores.clauses[c] = <const uint16_t**>arena.take(sizeof(void*) * MOST_SCORED)
        scores.score[c] = <float*>arena.take(sizeof(float) * scores.stride)
        scores.factor[c] = <float*>arena.take(sizeof(float) * scores.stride)
    return 0


cdef inline bint choose(Path* path, Scores* scores, float enough) noexcept nogil:
    """Pick the depth's vertex by about `enough` small clauses, safer color first. False if none is alive."""
    cdef Level* level = &path.levels[path.depth]
    cdef float weight = 1, best = -1, one, two
    cdef int size, c, v
    for c in range(2):
        scores.count[c] = 0
        memset(scores.score[c], 0, sizeof(float) * scores.stride)
    for size in range(2, level.layer.width + 1):
        if scores.count[0] + scores.count[1] < enough:
            for c in range(2):
                add_scores(path, scores, c, size, weight)
            weight /= DECAY
    if not scores.count[0] + scores.count[1]:
        return False
    score_again(path, scores)
    for v in range(path.n):
        one, two = scores.score[0][v], scores.score[1][v]
        weight = 1024 * one * two + one + two if path.color[v] == NONE else -1
        if weight > best:
            best, level.vertex, level.color = weight, v, one > two
    level.untried = 2
    path.steps += 20 * path.n + 6 * level.layer.width * (scores.count[0] + scores.count[1])
    return True


cdef inline void add_scores(Path* path, Scores* scores, int c, int size, float weight) noexcept nogil:
    """Score the clauses of one color and size, and list them."""
    cdef Level* level = &path.levels[path.depth]
    cdef Half* half = &level.layer.half[c]
    cdef float* score = scores.score[c]
    cdef const Word* planes = level.planes[c]
    cdef Word* matches = path.matches
    cdef const uint16_t* slots
    cdef int words = half.words, width = level.layer.width, count = scores.count[c], w, i
    for w in range(words):
        matches[w] = of_size(planes, words, w, size)
    for w in range(min(take_bits(matches, words, path.listed), MOST_SCORED - count)):
        slots = scores.clauses[c][count] = half.slots + SLOTS * path.listed[w]
        count += 1
        for i in range(width):
            score[slots[i]] += weight
    scores.count[c] = count
    path.steps += 3 * words


cdef inline void score_again(Path* path, Scores* scores) noexcept nogil:
    """Weight each scored clause by how much it would hurt its other vertices to be forced."""
    cdef int width = path.levels[path.depth].layer.width, free = 0, c, v, i, j
    cdef float total = 0, base = 0.3, weight  # the base is for a vertex in no small clause; the average is 1
    cdef float* score
    cdef float* factor
    cdef const uint16_t* slots
    for v in range(path.n):
        if path.color[v] == NONE:
            total += scores.score[0][v] + scores.score[1][v]
            free += 2
    weight = free / total / DECAY
    for c in range(2):
        score, factor = scores.score[1 - c], scores.factor[c]
        for v in range(scores.stride):
            factor[v] = base / DECAY + weight * score[v] if path.color[v] == NONE else 1
    for c in range(2):
        score, factor = scores.score[c], scores.factor[c]
        memset(score, 0, sizeof(float) * scores.stride)
        for j in range(scores.count[c]):
            slots, weight = scores.clauses[c][j], 1
            for i in range(width):
                weight *= factor[slots[i]]
            for i in range(width):
                score[slots[i]] += weight
        for v in range(scores.stride):
            score[v] /= factor[v]
