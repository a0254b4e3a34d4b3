from libc.stdint cimport int64_t

from cliquecolor.cliques.word_graph cimport WORD
from cliquecolor.core.bits cimport Flag, Word
from cliquecolor.search.small cimport SmallSolver


cdef struct Subsets:  # all those between two sets of vertices
    Word least, most
    Word classes[8]  # a coloring that may suit them, in its first colors


cdef class Subgraphs:
    cdef SmallSolver solver
    cdef Flag flag
    cdef bint hereditary
    cdef int n
    cdef Word adjacent[WORD]  # the graph, for the caller to fill in
    cdef int64_t budget  # for one subgraph
    cdef int64_t steps  # subgraphs, for one search
    cdef int best
    cdef Word attained_by

    cdef int value(self, Word vertices, int most) noexcept nogil
    cdef int is_critical(self, int value) noexcept nogil
    cdef int own_value(self, Word vertices, int least, int most) noexcept nogil
    cdef bint search(self, Word vertices, int most) noexcept nogil
    cdef Word core(self, Word vertices, int degree) noexcept nogil
    cdef bint has_proper_coloring(self, Word vertices) noexcept nogil
    cdef bint suits(self, const Word* classes, Word vertices, Word extending) noexcept nogil
