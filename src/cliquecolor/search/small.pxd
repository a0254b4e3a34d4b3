from libc.stdint cimport int64_t, uint16_t

from cliquecolor.cliques.word_graph cimport WIDE, WORD, WORDS, Stack
from cliquecolor.core.bits cimport Word

cdef enum:
    ROOM = 1 << 17  # words for the listed sets, and twice as many vertices in them


cdef struct Choice:
    int vertex
    int color
    int then  # the color to try next


cdef struct Room:  # all that need not be cleared. A set of vertices takes as many words as the graph needs
    Word sets[ROOM]
    int first[WIDE + 2]  # vertex v is in the sets `through[first[v]:first[v + 1]]`, of three or more
    uint16_t through[2 * ROOM]
    Word paired[WIDE * WORDS]  # for each vertex, those with which it is a set
    int64_t weights[WIDE]  # of each vertex: high if it is in many small sets, or has often had no color left
    Word banned[WORD * WORDS]  # for each color, the vertices that would complete a set in it
    Choice trail[WIDE]
    Word banned_before[WIDE * WORDS]  # by the color of each choice
    Stack stack


cdef class SmallSolver:
    cdef int size  # of the cliques that count, or MAXIMAL, MAXIMUM or GIVEN
    cdef int n
    cdef Word adjacent[WIDE * WORDS]  # the graph, for the caller to fill in
    cdef Word members[WORD * WORDS]  # of each color
    cdef int lower  # fewer colors are refuted
    cdef int64_t count  # of the listed sets
    cdef int64_t steps  # that are left
    cdef Room* room

    cdef bint settle(self, int least, int most, int64_t budget) noexcept nogil
    cdef bint prepare(self) noexcept nogil
    cdef double partitions(self, int k, double enough, Word* chance) noexcept nogil
