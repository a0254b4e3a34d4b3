"""Graphs of up to 64 vertices, in which a set of vertices is one word and a graph is a word a vertex."""

from libc.stdint cimport int64_t

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP, SETS, TRIED, Level, Search, begin, next_clique
from cliquecolor.core.bits cimport Word, bit, lowest, popcount

cdef enum:
    WORD = 64


cdef struct Node:
    Word clique
    Word candidates


cdef inline void pack(const int64_t[::1] indptr, const int[::1] indices, Word* adjacent) noexcept nogil:
    """The neighbors of each vertex, as a word."""
    cdef int64_t v, arc
    for v in range(indptr.shape[0] - 1):
        adjacent[v] = 0
        for arc in range(indptr[v], indptr[v + 1]):
            adjacent[v] |= bit(indices[arc])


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
