from libc.stdint cimport int64_t

from cliquecolor.cliques.word_graph cimport WORD
from cliquecolor.core.bits cimport Word


cdef class SmallSolver:
    cdef int size  # of the cliques that count, or MAXIMAL or MAXIMUM
    cdef int n
    cdef Word adjacent[WORD]  # the graph, for the caller to fill in
    cdef Word members[WORD]  # of each color
    cdef int lower  # fewer colors are refuted
    cdef Word* cliques
    cdef int64_t count  # of the cliques, or what stands for them in the cost of a step
    cdef int64_t weights[WORD]  # of each vertex: high if it is in many small cliques
    cdef Word banned[WORD]  # for each color, the vertices that would complete a clique in it

    cdef bint settle(self, int least, int most, int64_t budget) noexcept nogil
    cdef bint peels(self, int hub) noexcept nogil
    cdef bint list_all(self, int64_t steps) noexcept nogil
    cdef void weigh(self) noexcept nogil
    cdef int backtrack(self, int k, int64_t steps) noexcept nogil
    cdef Word completing(self, Word members) noexcept nogil
    cdef bint ban_beside(self, int v, int color) noexcept nogil
    cdef int most_constrained(self, int k, Word uncolored) noexcept nogil
