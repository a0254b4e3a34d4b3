"""The whole solver for a graph of up to 512 vertices, in one call.

No neighborhood contains a maximal clique, so two colors suffice if the rest of the graph contains none
either. That settles nearly every small graph without listing its cliques. For the others the cliques are
listed, and colored by backtracking with 2, 3, ... colors. Cliques of one size need no list for that.
For a hunt, the same search goes on and counts.

Each function takes the `words` of a set, so that the compiler can make a solver of its own for one word.
"""

import numpy as np

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP, take_lowest
from cliquecolor.cliques.word_graph cimport list_cliques, list_sized, list_wide, pack, random_member
from cliquecolor.core.bits cimport bit, low_bits, lowest, popcount
from cliquecolor.core.bitsets cimport count_bits, has, is_any, list_bits, put, unite, words_for

NAME = "backtracking"
MOST_VERTICES = WIDE

cdef enum:
    MAXIMAL = 0
    MAXIMUM = -1
    GIVEN = -2
    MOST_SETS = 1 << 15
    PEELING_STEPS = 1200  # for one word, and four times as many for each doubling
    PEELING_MOVES = 10
    BANNING_STEPS = 2000
    LISTING_STEP = 8  # the work of one step of Bron and Kerbosch's search
    STEP = 50  # and of one branch of the others, apart from its passes over the sets and the vertices
    FIRST_RESTART = 30  # dead ends; each run has half as many again
    TROUBLE = 1 << 14  # the weight of a dead end, which is that of a set of three

ctypedef fused Count:  # the compiler makes one search that decides, and one that counts
    int
    double

_SIZES = {"maximal": MAXIMAL, "maximum": MAXIMUM, "given": GIVEN}


def color_small(graph, kind, int most, int64_t budget):
    """A lower bound, and a coloring that meets it unless that is over `most` or the budget is spent."""
    if not 0 < graph.n <= WIDE:
        raise ValueError(f"{graph.n} vertices are not from 1 to {MOST_VERTICES}")
    cdef SmallSolver solver = SmallSolver(kind)
    cdef int words = words_for(graph.n - 1), color, v
    solver.n = graph.n
    if solver.size != GIVEN:
        pack(graph.indptr, graph.indices, words, solver.adjacent)
    elif len(graph.sets) < most_sets(words):
        solver.count = len(graph.sets)
        pack(graph.sets.starts, graph.sets.members, words, solver.room.sets)
    else:
        return 0, None
    if not solver.settle(2, min(most, WORD), budget):
        return solver.lower, None
    cdef int[::1] colors = np.empty(solver.n, np.int32)
    for color in range(solver.lower):
        for v in range(solver.n):
            if has(&solver.members[color * words], v):
                colors[v] = color + 1
    return solver.lower, colors.base


@cython.final
cdef class SmallSolver:
    def __cinit__(self, kind):
        self.size = _SIZES[kind] if kind in _SIZES else min(kind, WIDE + 1)
        self.room = <Room*>PyMem_Malloc(sizeof(Room))
        if not self.room:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.room)

    cdef bint settle(self, int least, int most, int64_t budget) noexcept nogil:
        """Raise `lower` as far as the budget allows, or past `most`. True if `members` then meet it.

        It need not try fewer than `least` colors, and so is a lower bound only above that.
        """
        if self.n <= WORD:
            return solve(self, 1, least, most, budget)
        return solve(self, words_for(self.n - 1), least, most, budget * self.n // WORD)

    cdef bint prepare(self) noexcept nogil:
        """Before the colorings of a graph of one word are counted. False if it has too many cliques."""
        cdef bint ready = self.size > 0 or list_all(self, 1, self.steps // LISTING_STEP) and index(self, 1)
        self.steps -= STEP * (self.n + max(self.count, 0) if ready else MOST_SETS)
        return ready

    cdef double partitions(self, int k, double enough, Word* chance) noexcept nogil:
        """How many into at most k classes are colorings, or any number from `enough` up, or GAVE_UP.

        With the state of a generator it takes one random way down, which gives Knuth's estimate.
        """
        return backtrack[double](self, 1, k, enough, chance)


cdef inline bint solve(SmallSolver self, int words, int least, int most, int64_t budget) noexcept nogil:
    cdef int degree = 0, hub = 0, answer, v
    for v in range(self.n):
        self.room.weights[v] = count_bits(&self.adjacent[v * words], words)
        if self.room.weights[v] >= degree:
            degree, hub = self.room.weights[v], v
        self.room.weights[v] *= TROUBLE
    fill(self.members, self.n, words)
    self.lower, answer = min(self.n, 1), self.count if self.size == GIVEN else degree
    if self.size > 0:
        answer = find(self, words, self.members, self.size, 1, budget // STEP)
    if answer <= 0:
        return answer != GAVE_UP
    self.lower = 2
    if self.size in (MAXIMAL, MAXIMUM):
        if peels(self, words, hub):  # maximum cliques are among the maximal ones
            return True
        if not list_all(self, words, budget // LISTING_STEP):
            return False
    if self.size <= 0 and not index(self, words):
        return False
    self.lower = max(2, least)
    while self.lower <= most:
        self.steps = budget
        answer = backtrack[int](self, words, self.lower, 1, NULL)
        if answer:
            return answer != GAVE_UP
        self.lower += 1
    return False


cdef inline void fill(Word* vertices, int n, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        vertices[w] = low_bits(n - WORD * w)


cdef inline int64_t most_sets(int words) noexcept nogil:
    return min(MOST_SETS, ROOM // words)


cdef inline int64_t find(
    SmallSolver self, int words, const Word* inside, int size, int64_t most, int64_t steps
) noexcept nogil:
    """List cliques that lie inside, of this size or else maximal. Returns how many, or GAVE_UP."""
    cdef Room* room = self.room
    cdef int w
    if words == 1 and size:
        return list_sized(self.adjacent, inside[0], size, room.sets, most, steps)
    if words == 1:
        return list_cliques(self.adjacent, inside[0], low_bits(self.n) ^ inside[0], room.sets, most, steps)
    for w in range(words):
        room.stack.sets[w], room.stack.sets[words + w] = inside[w], low_bits(self.n - WORD * w) ^ inside[w]
    return list_wide(self.adjacent, words, size, &room.stack, room.sets, most, steps * words)


cdef inline bint peels(SmallSolver self, int words, int hub) noexcept nogil:
    """Whether the neighborhood of `hub` and the rest are a clique coloring, or a few moves from one."""
    cdef Word* side = self.members
    cdef Word* other = self.members + words
    cdef Word unmoved[WORDS]
    cdef bint other_is_free = True
    cdef int64_t found
    cdef int v, w
    fill(unmoved, self.n, words)
    for w in range(words):
        side[w], other[w] = unmoved[w] & ~self.adjacent[hub * words + w], self.adjacent[hub * words + w]
    for _ in range(PEELING_MOVES):
        found = find(self, words, side, 0, 1, PEELING_STEPS * words * words)
        if found == GAVE_UP:
            return False
        if not found:
            if other_is_free:
                return True
            side, other, other_is_free = other, side, True
            continue
        for w in range(words):
            self.room.sets[w] &= unmoved[w]
        v = take_lowest(self.room.sets, words)
        if v < 0:
            return False
        side[v >> 6] ^= bit(v)
        other[v >> 6] ^= bit(v)
        unmoved[v >> 6] ^= bit(v)
        other_is_free = False
    return False


cdef inline bint list_all(SmallSolver self, int words, int64_t steps) noexcept nogil:
    cdef Word* sets = self.room.sets
    cdef int64_t count, i
    cdef int largest = 0, size, w
    fill(self.members, self.n, words)
    self.count = count = find(self, words, self.members, 0, most_sets(words), steps)
    if count == GAVE_UP or count == most_sets(words):
        return False
    for i in range(count if self.size == MAXIMUM else 0):
        size = count_bits(sets + i * words, words)
        if size > largest:
            largest, self.count = size, 0
        if size == largest:
            for w in range(words):
                sets[self.count * words + w] = sets[i * words + w]
            self.count += 1
    return True


cdef inline bint index(SmallSolver self, int words) noexcept nogil:
    """Find the listed sets through each vertex, and its weight. False if there is no room."""
    cdef Room* room = self.room
    cdef int vertices[WIDE]
    cdef int size, i, j, v
    for v in range(self.n):
        room.weights[v] = room.first[v + 2] = 0
    for i in range(self.n * words):
        room.paired[i] = 0
    for i in range(self.count):
        size = list_bits(room.sets + i * words, words, vertices)
        for j in range(size):
            room.weights[vertices[j]] += 1 << max(20 - 2 * size, 0)
            room.first[vertices[j] + 2] += size > 2
        if size == 2:
            put(room.paired + vertices[0] * words, vertices[1])
            put(room.paired + vertices[1] * words, vertices[0])
    room.first[0] = room.first[1] = 0
    for v in range(self.n):
        room.first[v + 2] += room.first[v + 1]
    if room.first[self.n + 1] > 2 * ROOM:
        return False
    for i in range(self.count if room.first[self.n + 1] else 0):
        size = list_bits(room.sets + i * words, words, vertices)
        for j in range(size if size > 2 else 0):
            room.through[room.first[vertices[j] + 1]] = i
            room.first[vertices[j] + 1] += 1
    return True


cdef inline Count backtrack(SmallSolver self, int words, int k, Count enough, Word* chance) noexcept nogil:
    """See `partitions`. In search of just one, it starts over at times, from where the trouble is."""
    cdef Room* room = self.room
    cdef Word uncolored[WORDS]
    cdef Word free
    cdef int depth = 0, color = 0, v = -1, patience = FIRST_RESTART, dead_ends = patience, then, w
    cdef bint is_probe = Count is double and chance != NULL
    cdef Count found = 0
    cdef Count ways[WIDE + 1]  # for how many partial colorings that of each depth stands
    while self.steps > 0:
        if dead_ends >= patience:
            depth, color, dead_ends, patience, ways[0] = 0, 0, 0, patience + patience // 2, 1
            fill(uncolored, self.n, words)
            for w in range(k * words):
                self.members[w] = room.banned[w] = 0
            v = most_constrained(self, words, k, uncolored, Count is double)
        while color < k and has(room.banned + color * words, v):
            color += 1
        if color < k and (color == 0 or is_any(self.members + (color - 1) * words, words)):
            then, ways[depth + 1] = color + 1, ways[depth]  # of the unused colors, only the first is tried
            if Count is double and (is_probe or self.members[k - 1] and not self.adjacent[v] & uncolored[0]):
                free = 0  # one stands for all: by chance, or since the color of v affects no other
                for w in range(color, k):
                    free |= bit(w) if not room.banned[w] & bit(v) and (not w or self.members[w - 1]) else 0
                then, ways[depth + 1] = k, ways[depth] * popcount(free)
                color = random_member(chance, free) if is_probe else color
            room.trail[depth] = Choice(v, color, then)
            for w in range(words):
                room.banned_before[depth * words + w] = room.banned[color * words + w]
            depth += 1
            self.steps -= STEP + 3 * k * words
            uncolored[v >> 6] ^= bit(v)
            put(self.members + color * words, v)
            if depth == self.n:
                found, color = found + (ways[depth] if Count is double else 1), k
                if found >= enough:
                    return found
                continue
            if self.size <= 0:
                ban_listed(self, words, v, color)
            elif not ban_beside(self, words, v, color):
                break
            v, color = most_constrained(self, words, k, uncolored, Count is double), 0
        elif depth == 0 or is_probe:
            return found
        else:
            depth, dead_ends = depth - 1, dead_ends + (Count is int)
            room.weights[v] += TROUBLE
            v, color = room.trail[depth].vertex, room.trail[depth].color
            uncolored[v >> 6] ^= bit(v)
            self.members[color * words + (v >> 6)] ^= bit(v)
            for w in range(words):
                room.banned[color * words + w] = room.banned_before[depth * words + w]
            color = room.trail[depth].then
    return GAVE_UP


cdef inline void ban_listed(SmallSolver self, int words, int v, int color) noexcept nogil:
    """Ban the vertices that are all that a set through v has outside its class."""
    cdef Room* room = self.room
    cdef const Word* members = self.members + color * words
    cdef Word* banned = room.banned + color * words
    cdef const Word* own
    cdef Word rest, some, several
    cdef int i, w
    unite(banned, room.paired + v * words, words)
    for i in range(room.first[v], room.first[v + 1]):
        own, some, several = room.sets + room.through[i] * words, 0, 0
        for w in range(words):
            rest = own[w] & ~members[w]
            several |= rest & (rest - 1) | (rest if some else 0)
            some |= rest
        if words == 1:
            banned[0] |= 0 if several else some
        elif not several:
            for w in range(words):
                banned[w] |= own[w] & ~members[w]
    self.steps -= 2 * words * (room.first[v + 1] - room.first[v])


cdef inline bint ban_beside(SmallSolver self, int words, int v, int color) noexcept nogil:
    """Ban the vertices that complete a clique of the size with v and its class. False if it gives up."""
    cdef Room* room = self.room
    cdef const Word* neighbors = self.adjacent + v * words
    cdef Word near[WORDS]
    cdef Word common[WORDS]
    cdef int64_t count = 0, i
    cdef int u, w
    for w in range(words):
        near[w] = self.members[color * words + w] & neighbors[w]
    if self.size == 2:
        unite(room.banned + color * words, neighbors, words)
    elif self.size > 3:
        count = find(self, words, near, self.size - 2, most_sets(words), BANNING_STEPS)
        self.steps -= 4 * self.n
    while self.size == 3:  # the most asked for
        u = take_lowest(near, words)
        if u < 0:
            break
        for w in range(words):
            room.banned[color * words + w] |= neighbors[w] & self.adjacent[u * words + w]
    for i in range(count):
        for w in range(words):
            common[w] = neighbors[w]
        for _ in range(self.size - 2):
            u = take_lowest(room.sets + i * words, words)
            for w in range(words):
                common[w] &= self.adjacent[u * words + w]
        unite(room.banned + color * words, common, words)
    return count != GAVE_UP and count < most_sets(words)


cdef inline int most_constrained(
    SmallSolver self, int words, int k, const Word* uncolored, bint counting
) noexcept nogil:
    """The heaviest vertex among those with the fewest colors left, as in DSATUR."""
    cdef Word fewer[3][WORDS]  # the vertices with fewer than 3 and 4, and then all
    cdef Word one, two, three, four  # those with at least so many
    cdef Word free, choices
    cdef int best = -1, seen = 0, color, rank, v, w
    for w in range(words):
        one = two = three = four = 0
        for color in range(k):
            free = ~self.room.banned[color * words + w]
            four |= three & free
            three |= two & free
            two |= one & free
            one |= free
        if uncolored[w] & ~two:
            return WORD * w + lowest(uncolored[w] & ~one or uncolored[w] & ~two)
        fewer[0][w], fewer[1][w], fewer[2][w] = uncolored[w] & ~three, uncolored[w] & ~four, uncolored[w]
    for rank in range(3):
        for w in range(words):
            choices = fewer[rank][w]
            while choices:
                v, choices, seen = WORD * w + lowest(choices), choices & (choices - 1), seen + 1
                if counting:
                    self.room.weights[v] = popcount(self.adjacent[v] & uncolored[0])
                best = v if best < 0 or self.room.weights[v] > self.room.weights[best] else best
        if best >= 0:
            break
    self.steps -= 2 * seen
    return best
