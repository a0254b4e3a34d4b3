"""Graphs of up to 64 vertices, in which a set of vertices is one word and a graph is a word a vertex."""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, bit, lowest, popcount

cdef enum:
    WORD = 64
    GAVE_UP = -1


cdef struct Node:  # of Bron and Kerbosch's search
    Word clique
    Word candidates
    Word excluded
    Word branches  # the candidates that are still to be tried


cdef inline void pack(const int64_t[::1] indptr, const int[::1] indices, Word* adjacent) noexcept nogil:
    """The neighbors of each vertex, as a word."""
    cdef int64_t v, arc
    for v in range(indptr.shape[0] - 1):
        adjacent[v] = 0
        for arc in range(indptr[v], indptr[v + 1]):
            adjacent[v] |= bit(indices[arc])


cdef inline Word unseen_by_pivot(const Word* adjacent, Word candidates, Word excluded) noexcept nogil:
    """The candidates to branch on: those not adjacent to the best pivot (Tomita, Tanaka and Takahashi)."""
    cdef Word fewest = candidates, pivots = candidates | excluded, missed
    cdef int size = WORD
    while pivots:
        missed = candidates & ~adjacent[lowest(pivots)]
        pivots &= pivots - 1
        if popcount(missed) < size:
            fewest, size = missed, popcount(missed)
    return fewest


cdef inline int64_t list_cliques(
    const Word* adjacent, Word inside, Word outside, Word* cliques, int64_t most, int64_t steps
) noexcept nogil:
    """Put in `cliques` up to `most` maximal cliques of the graph that lie `inside`, and return how many.

    `outside` holds the other vertices. Cliques of one vertex are left out. After so many `steps` the answer
    is GAVE_UP.
    """
    cdef Node stack[WORD]
    cdef Node node = Node(0, inside, outside, unseen_by_pivot(adjacent, inside, outside))
    cdef int64_t found = 0
    cdef int depth = 0, v
    for _ in range(steps):
        if not node.branches:
            if depth == 0:
                return found
            depth -= 1
            node = stack[depth]
        v = lowest(node.branches)
        node.branches ^= bit(v)
        node.candidates ^= bit(v)
        node.excluded |= bit(v)
        if node.candidates & adjacent[v]:
            if node.branches:
                stack[depth] = node
                depth += 1
            node = Node(node.clique | bit(v), node.candidates & adjacent[v], node.excluded & adjacent[v], 0)
            node.branches = unseen_by_pivot(adjacent, node.candidates, node.excluded)
        elif node.clique and not node.excluded & adjacent[v]:
            cliques[found] = node.clique | bit(v)
            found += 1
            if found == most:
                return found
    return GAVE_UP


cdef inline int64_t list_sized(
    const Word* adjacent, Word inside, int size, Word* cliques, int64_t most, int64_t steps
) noexcept nogil:
    """The same for all the cliques of one size."""
    cdef Node stack[WORD]
    cdef Node node = Node(0, inside, 0, 0)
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
            node = Node(node.clique | bit(v), node.candidates & adjacent[v], 0, 0)
    return GAVE_UP
