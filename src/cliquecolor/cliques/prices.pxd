from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word

cdef enum:
    EXAMPLES = 2  # cliques that a question may keep
    EXAMPLE_SIZE = 8  # vertices; a longer one is not kept


cdef struct Examples:
    int others[EXAMPLES][EXAMPLE_SIZE]  # the vertices besides the one asked about, from 1, and then zeros


cdef struct Question:
    int vertex
    int color
    int most  # counting stops above this
    int pivot  # a vertex that may be adjacent to much of the class, or -1
    int64_t patience  # steps, after which the price is taken to be above `most`
    Examples* examples  # where the first cliques go, or NULL
    int* tally  # by vertex, or NULL: each clique adds `change` for its vertices
    int change


cdef struct Level:
    int* candidates  # ascending. Those before `kept` were passed over, and those from `next` on are to come
    int size, kept, next
    int pivot
    const int* common  # where rows are lists: the neighbors of the whole clique,
    int shared  # and how many those are


cdef class Pricer:
    cdef Flag flag
    cdef const int64_t[::1] indptr
    cdef const int[::1] indices
    cdef const Word[:, ::1] matrix
    cdef int words  # in a row of the matrix, or 0 if there is none
    cdef int exactly  # the size of the cliques, or 0 for the maximal ones
    cdef readonly int64_t steps  # taken so far

    # The stack, with an entry for each vertex of the clique.
    cdef Level* levels
    cdef int[::1] clique
    cdef int[::1] candidates, lists  # what the levels point into
    cdef Word[:, ::1] common  # where rows are bits: the neighbors of the whole clique

    cdef int count(self, const int* colors, const Question* question) noexcept nogil
    cdef bint adjacent(self, int u, int v) noexcept nogil
    cdef void begin(self, const int* colors, const Question* question) noexcept nogil
    cdef int neighbors_among(self, int v, const int* vertices, int size, int* out) noexcept nogil
    cdef bint narrow(self, int depth, bint last) noexcept nogil
    cdef void record(self, const Question* question, int found, int length) noexcept nogil
