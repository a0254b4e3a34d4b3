cimport cython
from libc.stdint cimport int64_t

from cliquecolor.cliquewidth.rows cimport Metered, Rows
from cliquecolor.core.bits cimport Word
from cliquecolor.core.bitsets cimport has
from cliquecolor.core.blocks cimport BLOCK, LANES, Block


cdef struct Link:
    int rank  # of the parent
    int next


cdef struct Fixed:  # the type in a slot of the own signature
    int own
    int* heads  # for each rank of the other child, a list of links: to the ranks that the two give
    Block* met  # and the threats that those meet
    Word fatal  # threat 0, and those of one vertex that all the signature's other classes meet


cdef struct Merged:  # what is known of a merge type
    int own, other  # the types that it is of; the first plus one
    int whole  # its number, or -1 until that is asked for
    int danger  # the weight of the threats that it meets
    Word blocked  # the first lane of those


@cython.final
cdef class MergeTypes:
    cdef Metered work
    cdef Rows types, below, met  # of the parent
    cdef int weight[LANES]  # of the threats in each lane
    cdef int greatest_danger
    cdef Rows own_types, own_below
    cdef Rows starts, merges  # grouped by the own rank
    cdef int other_types, other_ranks
    cdef Rows worst_starts, worst  # the worst ranks of each of the other types
    cdef Fixed lifts  # the empty type
    cdef Fixed* fixed  # for each slot
    cdef Rows links
    cdef int64_t lift_links
    cdef Merged* known  # a cache
    cdef int64_t known_mask
    cdef Word* scratch
    cdef int* listed

    cdef Fixed new_fixed(self) except *
    cdef void set_weights(self, Rows firsts) noexcept
    cdef int list_others(self, Rows types, Rows below) except -1
    cdef int fix(self, const Word* signature, int slots) except -1 nogil
    cdef int link(self, Fixed* fixed, int rank) except -1 nogil
    cdef void weigh(self, Merged* merged, int slot, int other) noexcept nogil
    cdef int number(self, int slot, int other) except -1 nogil


cdef inline Merged* merged_with(MergeTypes types, int slot, int other) noexcept nogil:
    """Of the type fixed in a slot, and one of the other child. It holds until the next call."""
    cdef int64_t own = types.fixed[slot].own
    cdef Merged* merged = &types.known[(own * types.other_types + other) & types.known_mask]
    if merged.own != own + 1 or merged.other != other:
        types.weigh(merged, slot, other)
    return merged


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
