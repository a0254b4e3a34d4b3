"""Unit propagation for two colors, with a bit for each clause. The search and the replay share it.

A clique gives a clause for each color: it must not have that color throughout. A clause is alive until one
of its vertices gets the other color, and its size is the number of its vertices without a color. Each depth
has its own planes of bits for these.

Low in the tree the large clauses hardly matter, so a subtree may work with a thinner layer of them.
"""

from libc.stdint cimport int8_t, int64_t, uint16_t
from libc.string cimport memcpy, memset

from cliquecolor.core.bits cimport Word, bit, lowest, popcount
from cliquecolor.core.memory cimport Arena

cdef enum:
    SLOTS = 8  # vertices of a clause; a larger clique is in no layer
    DIGITS = 3  # planes that count a clause's size, less one
    ALIVE = DIGITS
    PLANES = DIGITS + 1
    NONE = -1
    LAYERS = 32  # each has at most half the clauses of the one before
    VECTOR = 4  # words; a plane has a multiple of this
    NARROW = 30000  # in a tree, this and a size say that a layer begins, of the clauses up to that size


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


cdef struct Path:  # from the root of a tree to a node. The colors are 0 and 1
    int n, depth, colored
    int64_t steps
    Layer layers[LAYERS]
    Level* levels
    int8_t* color
    int* trail
    Word* matches  # room for one plane,
    int* listed  # and for its bits as a list
    int* numbers  # NULL, or for each clause of any layer: its clique from 1, plus all cliques for color 1
    int* reason  # with those, the number of the clause that forced each vertex


cdef inline int lay_out(Path* path, Arena arena, int n, cliques, bint with_reasons) except -1:
    cdef const int64_t[::1] starts = cliques.starts
    cdef const int[::1] members = cliques.members
    cdef int total = len(cliques), count = (cliques.sizes <= SLOTS).sum(), clique, size, c, i
    # For one color: the layers halve, so all have twice the words of the first, and each is rounded up.
    cdef int64_t words = 2 * plane_words(count) + 2 * VECTOR * LAYERS
    cdef uint16_t vertices[SLOTS]
    memset(path, 0, sizeof(Path))
    path.n = n
    path.levels = <Level*>arena.take(sizeof(Level) * (n + 2))
    memset(path.levels, 0, sizeof(Level) * (n + 2))
    path.color = <int8_t*>arena.take(n + 2 * SLOTS)
    path.trail = <int*>arena.take(sizeof(int) * (n + 1))
    path.matches = <Word*>arena.take(sizeof(Word) * words)
    path.listed = <int*>arena.take(sizeof(int) * 64 * words)
    path.layers[0].half[0].slots = <uint16_t*>arena.take(sizeof(uint16_t) * 2 * words * 64 * SLOTS)
    path.layers[0].half[0].through = <Word*>arena.take(sizeof(Word) * 2 * words * n)
    # Both colors of the first layer take `words`: once for each depth, and twice for the layers that begin.
    path.levels[0].planes[0] = <Word*>arena.take(sizeof(Word) * words * PLANES * (n + 4))
    if with_reasons:
        path.numbers = <int*>arena.take(sizeof(int) * 2 * words * 64)
        path.reason = <int*>arena.take(sizeof(int) * n)
    memset(path.color, NONE, n)
    for i in range(2 * SLOTS):
        path.color[n + i] = i & 1
    with nogil:
        open_layer(path, path.layers, path.levels[0].planes[0], count, count)
        count = 0
        for clique in range(total):
            size = starts[clique + 1] - starts[clique]
            if size <= SLOTS:
                for i in range(size):
                    vertices[i] = members[starts[clique] + i]
                for c in range(2):
                    add_clause(path, c, count, vertices, size, c * total + clique + 1)
                count += 1
    return 0


cdef inline void descend(Path* path) noexcept nogil:
    """Undo what was colored below this depth, and go one deeper."""
    cdef Level* level = &path.levels[path.depth]
    cdef int64_t both = PLANES * (level.layer.half[0].words + level.layer.half[1].words)
    while path.colored > level.colored:
        path.colored -= 1
        path.color[path.trail[path.colored]] = NONE
    level[1].layer = level.layer
    level[1].planes[0], level[1].planes[1] = level.planes[0] + both, level.planes[1] + both
    memcpy(level[1].planes[0], level.planes[0], sizeof(Word) * both)
    path.depth += 1
    path.steps += both // 4


cdef inline void push(Path* path, int v, int color) noexcept nogil:
    path.color[v], path.trail[path.colored] = color, v
    path.colored += 1


cdef inline int* number_of(Path* path, const uint16_t* slots) noexcept nogil:
    return path.numbers + (slots - path.layers[0].half[0].slots) // SLOTS


cdef inline const uint16_t* propagate(Path* path, int done, bint with_reasons) noexcept nogil:
    """Count off the trail from this place, and color all that it forces. Returns a false clause, or NULL."""
    cdef Level* level = &path.levels[path.depth]
    cdef int8_t* color = path.color
    cdef const uint16_t* slots
    cdef Half* half
    cdef int v, c, i, j, free, count, colored = path.colored
    while done < colored:
        v = path.trail[done]
        c = color[v]
        done += 1
        half = &level.layer.half[1 - c]
        kill(level.planes[1 - c] + ALIVE * half.words, half.through + <int64_t>v * half.words, half.words)
        half = &level.layer.half[c]
        path.steps += 2 * half.words + 20
        if not shrink(level.planes[c], half.through + <int64_t>v * half.words, half.words, path.matches):
            continue
        count = take_bits(path.matches, half.words, path.listed)
        for j in range(count):
            slots, free = half.slots + SLOTS * path.listed[j], NONE
            for i in range(level.layer.width):
                free = free if color[slots[i]] == c else slots[i]
            if free == NONE:
                path.colored = colored
                return slots
            if with_reasons and color[free] == NONE:
                path.reason[free] = number_of(path, slots)[0]
            path.trail[colored] = free
            colored += color[free] == NONE
            color[free] = 1 - c
        path.steps += 20 * count
    path.colored = colored
    return NULL


cdef inline Word of_size(const Word* planes, int words, int w, int size) noexcept nogil:
    """The living clauses of this size in one word."""
    cdef Word matches = planes[ALIVE * words + w]
    cdef int digit
    for digit in range(DIGITS):
        matches &= planes[digit * words + w] ^ (<Word>((size - 1) >> digit & 1) - 1)
    return matches


cdef inline int count_clauses(const Level* level, int c, int size) noexcept nogil:
    cdef int count = 0, w
    for w in range(level.layer.half[c].words):
        count += popcount(of_size(level.planes[c], level.layer.half[c].words, w, size))
    return count


cdef inline void narrow(Path* path, int largest, int first, int second) noexcept nogil:
    """Go on with the living clauses up to a size, so many of each color. They are under half the layer's."""
    cdef Level old = path.levels[path.depth]
    cdef Half* half = &old.layer.half[1]
    cdef uint16_t vertices[SLOTS + 1]
    cdef const uint16_t* slots
    cdef int c, size, w, i, made, found, number
    cdef Word word
    old.layer[1].half[0].slots = half.slots + 64 * SLOTS * half.words
    old.layer[1].half[0].through = half.through + <int64_t>path.n * half.words
    open_layer(path, old.layer + 1, old.planes[1] + PLANES * half.words, first, second)
    for c in range(2):
        half, made = &old.layer.half[c], 0
        for size in range(2, largest + 1):
            for w in range(half.words):
                word = of_size(old.planes[c], half.words, w, size)
                while word:
                    slots, found = half.slots + SLOTS * (64 * w + lowest(word)), 0
                    word &= word - 1
                    for i in range(old.layer.width):
                        vertices[found] = slots[i]
                        found += path.color[slots[i]] == NONE
                    number = number_of(path, slots)[0] if path.numbers else 0
                    add_clause(path, c, made, vertices, size, number)
                    made += 1


cdef inline void open_layer(Path* path, Layer* layer, Word* planes, int first, int second) noexcept nogil:
    """Give this depth an empty layer, with room for so many clauses of each color."""
    cdef Level* level = &path.levels[path.depth]
    cdef Half* half = layer.half
    layer.clauses, layer.width = first + second, 1
    half[0].words, half[1].words = plane_words(first), plane_words(second)
    half[1].slots = half[0].slots + 64 * SLOTS * half[0].words
    half[1].through = half[0].through + <int64_t>path.n * half[0].words
    level.layer, level.planes[0], level.planes[1] = layer, planes, planes + PLANES * half[0].words
    memset(half[0].through, 0, sizeof(Word) * path.n * (half[0].words + half[1].words))
    memset(planes, 0, sizeof(Word) * PLANES * (half[0].words + half[1].words))
    path.steps += (40 + path.n // 64) * <int64_t>layer.clauses


cdef inline void add_clause(
    Path* path, int c, int clause, const uint16_t* vertices, int size, int number
) noexcept nogil:
    cdef Level* level = &path.levels[path.depth]
    cdef Half* half = &level.layer.half[c]
    cdef int64_t words = half.words
    cdef int i
    for i in range(SLOTS):
        half.slots[SLOTS * clause + i] = vertices[i] if i < size else path.n + 2 * i + c
    for i in range(size):
        half.through[vertices[i] * words + (clause >> 6)] |= bit(clause)
    for i in range(PLANES):
        level.planes[c][i * words + (clause >> 6)] |= <Word>((SLOTS + size - 1) >> i & 1) << (clause & 63)
    level.layer.width = max(level.layer.width, size)
    if path.numbers:
        number_of(path, half.slots + SLOTS * clause)[0] = number


cdef inline int plane_words(int clauses) noexcept nogil:
    return (clauses + 64 * VECTOR - 1) // (64 * VECTOR) * VECTOR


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


cdef inline int take_bits(Word* bits, int words, int* places) noexcept nogil:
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
