"""Small graphs, in which a set of vertices is a few words. Up to 64 vertices it is one, which is quicker."""

from libc.stdint cimport int64_t

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP, SETS, TRIED, Level, Search, begin, next_clique
from cliquecolor.core.bits cimport Word, bit, lowest, popcount, random_below
from cliquecolor.core.bitsets cimport put

cdef enum:
    WORD = 64
    WORDS = 8  # in a set at most
    WIDE = WORD * WORDS


cdef struct Stack:  # for a search on several words
    Level levels[WIDE + 2]
    Word sets[SETS * (WIDE + 2) * WORDS]


cdef struct Node:
    Word clique
    Word candidates


cdef inline void pack(
    const int64_t[::1] starts, const int[::1] members, int words, Word* sets
) noexcept nogil:
    """Rows of vertices, such as the neighbors of each, as sets."""
    cdef int64_t row, i
    for i in range((starts.shape[0] - 1) * words):
        sets[i] = 0
    for row in range(starts.shape[0] - 1):
        for i in range(starts[row], starts[row + 1]):
            put(sets + row * words, members[i])


cdef inline int random_member(Word* state, Word members) noexcept nogil:
    for _ in range(random_below(state, popcount(members))):
        members &= members - 1
    return lowest(members)


cdef inline int64_t list_cliques(
    const Word* adjacent, Word inside, Word outside, Word* cliques, int64_t most, int64_t steps
) noexcept nogil:
    """Put in `cliques` up to `most` maximal cliques of the graph that lie `inside`, and return how many.

    `outside` holds the other vertices. Cliques of one vertex are left out. After so many `steps` the answer
    is GAVE_UP.
    """
    cdef Level levels[WORD + 1]
    cdef Word sets[SETS * (WORD + 1)]
    cdef Search search = Search(adjacent, NULL, &levels[0], &sets[0], NULL, False, WORD, steps, 0, 0)
    cdef int64_t found = 0
    cdef int length
    sets[0], sets[TRIED] = inside, outside
    begin(&search, 1, 0)
    while True:
        length = next_clique(&search, 1, True)
        if length <= 0:
            return GAVE_UP if length else found
        if length > 1:
            cliques[found] = levels[length].clique
            found += 1
            if found == most:
                return found


cdef inline int64_t list_sized(
    const Word* adjacent, Word inside, int size, Word* cliques, int64_t most, int64_t steps
) noexcept nogil:
    """The same for all the cliques of one size, which need no pivot. A step is a branch."""
    cdef Node stack[WORD]
    cdef Node node = Node(0, inside)
    cdef int64_t found = 0
    cdef int depth = 0, v
    for _ in range(steps):
        while depth + popcount(node.candidates) < size:
            if depth == 0:
                return found
            depth -= 1
            node = stack[depth]
        v = lowest(node.candidates)
        node.candidates ^= bit(v)
        if depth + 1 == size:
            cliques[found] = node.clique | bit(v)
            found += 1
            if found == most:
                return found
        elif depth + 1 + popcount(node.candidates & adjacent[v]) >= size:
            stack[depth] = node
            depth += 1
            node = Node(node.clique | bit(v), node.candidates & adjacent[v])
    return GAVE_UP


cdef inline int64_t list_wide(
    const Word* adjacent, int words, int size, Stack* stack, Word* cliques, int64_t most, int64_t steps
) noexcept nogil:
    """Either of those on several words, with a `size` of 0 for the maximal cliques.

    The first sets of the stack are the vertices inside, and those outside.
    """
    cdef int64_t found = 0, flag = 0
    cdef Search search = Search(
        adjacent, NULL, &stack.levels[0], &stack.sets[0], &flag, size > 0, size or WIDE, steps, 0, 0
    )
    cdef int length, i
    begin(&search, words, 0)
    while found < most:
        length = next_clique(&search, words, False)
        if length <= 0:
            return GAVE_UP if length else found
        if length > 1:
            for i in range(words):
                cliques[found * words + i] = 0
            for i in range(length):
                put(cliques + found * words, stack.levels[i].chosen)
            found += 1
    return found
