"""The loops of the clique oracle."""

from libc.stdint cimport INT64_MAX, int64_t

from cliquecolor.cliques.word_graph cimport WORD, list_cliques, pack
from cliquecolor.cliques.yates cimport zeta
from cliquecolor.core.bits cimport Word, bit, low_bits


def mark_cliques(graph, Word[::1] cliques, Word[::1] words):
    """Set the bit of each maximal clique, and of its supersets in the same word. `cliques` is spare room."""
    cdef Word adjacent[WORD]
    cdef Word supersets[64]
    cdef Word everything = low_bits(graph.n)
    cdef int64_t i, j
    pack(graph.indptr, graph.indices, adjacent)
    with nogil:
        for i in range(64):
            supersets[i] = 0
            for j in range(64):
                supersets[i] |= bit(j) if j & i == i else 0
        for i in range(list_cliques(adjacent, everything, 0, &cliques[0], cliques.shape[0], INT64_MAX)):
            words[cliques[i] >> 6] |= supersets[cliques[i] & 63]


def zeta_or(Word[::1] words):
    """In a power of two of words, OR each words[T] into words[S] for all the supersets S of T."""
    cdef int dimensions = len(words).bit_length() - 1
    with nogil:
        zeta(&words[0], dimensions, False)
