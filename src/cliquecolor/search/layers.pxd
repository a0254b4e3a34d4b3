"""Unit propagation for two colors, with a bit for each clause. The search and the replay share it.

A clique gives a clause for each color: it must not have that color throughout. A clause is alive until one
of its vertices gets the other color, and its size is the number of its vertices without a color. Each depth
has its own planes of bits for these.

Low in the tree the large clauses hardly matter, so a subtree may work with a thinner layer of them.
"""

from libc.stdint cimport int8_t, int64_t, uint16_t
from libc.string cimport memcpy, memset

from cliquecolor.core.bits cimport Vector, Word, bit, low_bits, lowest, popcount
from cliquecolor.core.bitsets cimport count_bits, put
from cliquecolor.core.memory cimport Arena

cdef enum:
    SLOTS = 8  # vertices of a clause; a larger clique is in no layer
    DIGITS = 3  # planes that count a clause's size, less two
    ALIVE = DIGITS
    PLANES = DIGITS + 1
    NONE = -1
    WAVE = 16  # vertices that are counted off in one pass over the planes
    LAYERS = 32  # each has at most half the clauses of the one before
    VECTOR = 4  # words; a plane has a multiple of this
    GROUP = 6  # bits of a word that are listed without a branch
    NARROW = 30000  # in a tree, this and a size say that a layer begins, of the clauses up to that size


cdef struct Half:  # the clauses of one color in a layer
    int words
    uint16_t* slots  # the vertices of each clause, padded with a dummy that has this color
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
    cdef int total = len(cliques), count = (cliques.sizes <= SLOTS).sum(), clique, size, first, c, i
    # For one color: the layers halve, so all have twice the words of the first, and each is rounded up.
    cdef int64_t words = 2 * plane_words(count) + 2 * VECTOR * LAYERS
    cdef uint16_t* slots
    memset(path, 0, sizeof(Path))
    path.n = n
    path.levels = <Level*>arena.take(sizeof(Level) * (n + 2))
    memset(path.levels, 0, sizeof(Level) * (n + 2))
    path.color = <int8_t*>arena.take(n + 2)
    path.trail = <int*>arena.take(sizeof(int) * (n + 1))
    path.matches = <Word*>arena.take(sizeof(Word) * words)
    path.listed = <int*>arena.take(sizeof(int) * 64 * (words + 1))
    path.layers[0].half[0].slots = <uint16_t*>arena.take(sizeof(uint16_t) * 2 * words * 64 * SLOTS)
    path.layers[0].half[0].through = <Word*>arena.take(sizeof(Word) * 2 * words * n)
    # Both colors of the first layer take `words`: once for each depth, and twice for the layers that begin.
    path.levels[0].planes[0] = <Word*>arena.take(sizeof(Word) * words * PLANES * (n + 4))
    if with_reasons:
        path.numbers = <int*>arena.take(sizeof(int) * 2 * words * 64)
        path.reason = <int*>arena.take(sizeof(int) * n)
    memset(path.color, NONE, n)
    path.color[n], path.color[n + 1] = 0, 1
    with nogil:
        open_layer(path, path.layers, path.levels[0].planes[0], count, count)
        count = 0
        for size in range(2, SLOTS + 1):
            first = count
            for clique in range(total):
                path.listed[count] = clique
                count += starts[clique + 1] - starts[clique] == size
            for c in range(2):
                for clique in range(first, count):
                    slots = blank_clause(path, c, clique)
                    for i in range(size):
                        slots[i] = members[starts[path.listed[clique]] + i]
                    if with_reasons:
                        number_of(path, slots)[0] = c * total + path.listed[clique] + 1
                add_clauses(path, c, first, count, size)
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
    cdef const Layer* layer = path.levels[path.depth].layer
    cdef int8_t* color = path.color
    cdef int known[2]  # for each color, how much of the trail its clauses know
    cdef const uint16_t* slots
    cdef int colored = path.colored, c = done < colored and color[path.trail[done]], wave, units, free, i, j
    known[0] = known[1] = done
    while known[0] < colored or known[1] < colored:
        wave = min(colored - known[c], WAVE)
        units = count_off(path, c, path.trail + known[c], wave)
        for j in range(units):
            slots, free = layer.half[c].slots + SLOTS * path.listed[j], NONE
            for i in range(layer.width):
                free = free if color[slots[i]] == c else slots[i]
            if free == NONE:
                path.colored = colored
                return slots
            if with_reasons and color[free] == NONE:
                path.reason[free] = number_of(path, slots)[0]
            path.trail[colored] = free
            colored += color[free] == NONE
            color[free] = 1 - c
        path.steps += (2 + wave) * layer.half[c].words // 2 + 20 * (2 + units)
        known[c] += wave
        c ^= 1
    path.colored = colored
    return NULL


cdef inline int count_off(Path* path, int c, const int* vertices, int count) noexcept nogil:
    """Tell one color's clauses of these vertices. Lists those whose size falls below two, and counts them."""
    cdef Level* level = &path.levels[path.depth]
    cdef const Half* half = &level.layer.half[c]
    cdef const Vector* rows[WAVE]  # those of the vertices with this color go first
    cdef Vector* planes = <Vector*>level.planes[c]
    cdef Vector* units = <Vector*>path.matches
    cdef Vector ones, twos, fours, alive, borrow, overflow
    cdef int64_t length = half.words * sizeof(Word) // sizeof(Vector), w
    cdef int same = 0, i
    for i in range(count):
        rows[same] = rows[count - 1 - i + same] = <Vector*>(half.through + <int64_t>vertices[i] * half.words)
        same += path.color[vertices[i]] == c
    if not same:
        for i in range(count):
            for w in range(length):
                planes[ALIVE * length + w] &= ~rows[i][w]
        return 0
    for w in range(length):
        ones, twos, fours = planes[w], planes[length + w], planes[2 * length + w]
        alive, overflow = planes[ALIVE * length + w], ones ^ ones
        for i in range(same):
            ones ^= rows[i][w]
            borrow = rows[i][w] & ones
            twos ^= borrow
            borrow &= twos
            fours ^= borrow
            overflow |= borrow & fours
        for i in range(same, count):
            alive &= ~rows[i][w]
        planes[w], planes[length + w], planes[2 * length + w] = ones, twos, fours
        planes[ALIVE * length + w], units[w] = alive, alive & overflow
    return list_rare_bits(path.matches, half.words, path.listed)


cdef inline int mark_clauses(Path* path, const Level* level, int c, int size) noexcept nogil:
    """The living ones of a color and size go to `matches`. Returns its words."""
    cdef const Word* planes = level.planes[c]
    cdef Word* matches = path.matches
    cdef int64_t words = level.layer.half[c].words, w
    cdef Word word
    cdef int digit
    for w in range(words):
        word = planes[ALIVE * words + w]
        for digit in range(DIGITS):
            word &= planes[digit * words + w] ^ (<Word>((size - 2) >> digit & 1) - 1)
        matches[w] = word
    return words


cdef inline int count_clauses(Path* path, int c, int size) noexcept nogil:
    return count_bits(path.matches, mark_clauses(path, &path.levels[path.depth], c, size))


cdef inline int list_clauses(Path* path, const Level* level, int c, int size) noexcept nogil:
    """The living ones of a color and size go to `listed`. Returns how many."""
    cdef int words = mark_clauses(path, level, c, size)
    if size == 2:
        return list_rare_bits(path.matches, words, path.listed)
    return list_in_groups(path.matches, words, path.listed)


cdef inline void copy_free(int8_t* color, const uint16_t* slots, int width, uint16_t* out) noexcept nogil:
    """The vertices without a color. The place after them may be overwritten."""
    cdef int i, v
    for i in range(width):
        v = out[0] = slots[i]
        out += <unsigned char>color[v] >> 7


cdef inline void narrow(Path* path, int largest, int first, int second) noexcept nogil:
    """Go on with the living clauses up to a size, so many of each color. They are under half the layer's."""
    cdef Level old = path.levels[path.depth]
    cdef const Half* half = &old.layer.half[1]
    cdef const uint16_t* slots
    cdef uint16_t* vertices
    cdef int c, size, made, count, i
    old.layer[1].half[0].slots = half.slots + 64 * SLOTS * half.words
    old.layer[1].half[0].through = half.through + <int64_t>path.n * half.words
    open_layer(path, old.layer + 1, old.planes[1] + PLANES * half.words, first, second)
    for c in range(2):
        made = 0
        for size in range(2, largest + 1):
            count = list_clauses(path, &old, c, size)
            for i in range(count):
                slots = old.layer.half[c].slots + SLOTS * path.listed[i]
                vertices = blank_clause(path, c, made + i)
                copy_free(path.color, slots, SLOTS, vertices)
                if size < SLOTS:
                    vertices[size] = path.n + c
                if path.numbers:
                    number_of(path, vertices)[0] = number_of(path, slots)[0]
            add_clauses(path, c, made, made + count, size)
            made += count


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
    path.steps += (24 + path.n // 64) * <int64_t>layer.clauses


cdef inline uint16_t* blank_clause(Path* path, int c, int clause) noexcept nogil:
    cdef uint16_t* slots = path.levels[path.depth].layer.half[c].slots + SLOTS * clause
    cdef int i
    for i in range(SLOTS):
        slots[i] = path.n + c
    return slots


cdef inline void add_clauses(Path* path, int c, int start, int stop, int size) noexcept nogil:
    """Set the bits of these clauses, whose slots are filled."""
    cdef Level* level = &path.levels[path.depth]
    cdef const Half* half = &level.layer.half[c]
    cdef int64_t words = half.words
    cdef int clause, i
    for clause in range(start, stop):
        for i in range(size):
            put(half.through + half.slots[SLOTS * clause + i] * words, clause)
    while start < stop:
        for i in range(PLANES):
            if (SLOTS + size - 2) >> i & 1:
                level.planes[c][i * words + (start >> 6)] |= low_bits(stop - start) << (start & 63)
        level.layer.width, start = max(level.layer.width, size), (start | 63) + 1


cdef inline int plane_words(int clauses) noexcept nogil:
    return (clauses + 64 * VECTOR - 1) // (64 * VECTOR) * VECTOR


# A branch for each bit would be mispredicted half the time, so these two avoid them. Both write past the end.

cdef inline int list_in_groups(const Word* bits, int words, int* places) noexcept nogil:
    """For words that seldom have more bits than a group."""
    cdef int count = 0, w, i, at
    cdef Word word
    for w in range(words):
        word, at = bits[w], count
        count += popcount(word)
        while True:
            for i in range(GROUP):
                places[at + i] = 64 * w + lowest(word | bit(63))
                word &= word - 1
            at += GROUP
            if not word:
                break
    return count


cdef inline int list_rare_bits(Word* bits, int words, int* places) noexcept nogil:
    """For words with a bit or two at most, as a rule. It clears them."""
    cdef int* busy = places + words  # the first word of each vector that is not zero
    cdef int vectors = 0, count = 0, done = 0, w, i
    for w in range(words // VECTOR):
        busy[vectors] = i = VECTOR * w
        vectors += (bits[i] | bits[i + 1] | bits[i + 2] | bits[i + 3]) != 0
    for w in range(vectors):
        for i in range(VECTOR):
            places[count] = busy[w] + i
            count += bits[busy[w] + i] != 0
    while done < count:
        w = places[count] = places[done]
        places[done] = 64 * w + lowest(bits[w])
        bits[w] &= bits[w] - 1
        count += bits[w] != 0
        done += 1
    return count
