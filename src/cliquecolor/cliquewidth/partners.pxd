cimport cython
from libc.stdint cimport int64_t

from cliquecolor.cliquewidth.merge_types cimport Fixed
from cliquecolor.cliquewidth.rows cimport Metered, Rows
from cliquecolor.core.bits cimport Word
from cliquecolor.core.bitsets cimport has
from cliquecolor.core.blocks cimport BLOCK, Block


@cython.final
cdef class Partners:
    cdef Metered work
    cdef Rows signatures, below
    cdef Block* having  # for each block, rank and slot: who has that rank there
    cdef Rows deadly_starts, deadly  # for each own slot, the least ranks that are fatal with its type
    cdef Word* scratch
    cdef int64_t block  # the one at hand
    cdef Block* fatal  # for each own slot and each of theirs: for whom in that block the edge is fatal
    cdef Block waiting  # in that block
    cdef int current

    cdef int start(self, const Fixed* fixed, int slots) except -1 nogil
    cdef int advance(self) except -1 nogil
    cdef int open_block(self) except -1 nogil


cdef inline bint is_fatal(Partners partners, int own, int other) noexcept nogil:
    """Whether the edge between an own slot and one of the current partner is."""
    return has(partners.fatal[own * partners.signatures.words + other].lane, partners.current & BLOCK - 1)
