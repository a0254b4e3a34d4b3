from cliquecolor.cliquewidth.labelings cimport Labeling
from cliquecolor.cliquewidth.merge_types cimport MergeTypes
from cliquecolor.cliquewidth.partners cimport Partners
from cliquecolor.cliquewidth.rows cimport Metered, Rows
from cliquecolor.cliquewidth.slots cimport Edge
from cliquecolor.core.bits cimport Word


cdef class Merger:
    cdef Metered work
    cdef readonly Rows types  # of the parent
    cdef int slots, most_edges  # of a signature of the parent, and of its origin
    cdef int side  # the child with fewer signatures, which are the rows
    cdef Rows rows
    cdef MergeTypes merge_types
    cdef Partners partners

    cdef int pair[2]  # the signatures of r and of s at hand
    cdef Labeling labeling
    cdef int danger  # of what it gives

    # What `build` makes of it.
    cdef Edge* edges
    cdef int edge_count
    cdef Word* signature

    cdef int start(self, int row) except -1 nogil
    cdef int advance(self) except -1 nogil
    cdef void lay_edges(self) noexcept nogil
    cdef bint weigh(self) noexcept nogil
    cdef Word* build(self) except NULL nogil
    cdef Rows new_origins(self, int count)
    cdef void write_origin(self, Word* origin) noexcept nogil
