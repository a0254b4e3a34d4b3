from libc.stdint cimport int64_t

from cliquecolor.cliquewidth.rows cimport Metered, Rows
from cliquecolor.core.bits cimport Word


cdef struct Edge:  # of the merge skeleton, with its label
    int part[2]  # a type of r, and one of s
    int whole  # their merge type
    int classes


cdef struct Cell:  # an edge, as the labelings go through them
    int classes
    int least


cdef struct Link:
    int rank  # of the parent
    int next


cdef struct Known:
    int own  # a type, plus one
    int whole


cdef class Merger(Metered):
    cdef readonly int side  # the child that has the rows; the signatures of the other are their partners
    cdef readonly Rows types  # of the parent
    cdef readonly int slots  # of a signature of the parent
    cdef int most_edges, fatal
    cdef Rows below, starts, merges
    cdef Rows own_below, own_types, own_signatures
    cdef Rows other_below, other_types, other_signatures

    # The partners, indexed.
    cdef int64_t partner_words
    cdef Rows having  # for each rank, and each slot, the partners that have it there
    cdef int64_t* worst_starts
    cdef Rows worst  # the worst ranks of each type
    cdef Known* known  # merge types, as far as they fit
    cdef int64_t known_mask

    # The row.
    cdef int pair[2]  # the signatures of r and of s
    cdef int height
    cdef Rows links
    cdef int lifts  # the links that every row has
    cdef int* heads  # for each slot and one more, and each rank of the other child: the links to what it adds
    cdef Word* deadly  # the ranks of the other child that the links of the slot at hand make fatal
    cdef Word* fatal_with  # for each slot, and each slot of a partner, the partners for which that is fatal
    cdef Word* partners
    cdef int* listed
    cdef Word* scratch

    # The labeling.
    cdef int width, cell
    cdef Cell* cells
    cdef int* spare
    cdef int* wanted
    cdef Edge* edges
    cdef int edge_count
    cdef Word* signature

    cdef int index_partners(self) except -1
    cdef int link(self, int* heads, int own) except -1 nogil
    cdef int start(self, int row) except -1 nogil
    cdef void mark_fatal(self, int slot) noexcept nogil
    cdef int advance(self) except -1 nogil
    cdef bint next_partner(self) noexcept nogil
    cdef int next_labeling(self) except -1 nogil
    cdef int merge_type(self, int slot, int other) except -1 nogil
    cdef void write_origin(self, Word* origin) noexcept nogil


cdef inline int type_in(Word slot) noexcept nogil:
    return slot >> 32


cdef inline int classes_in(Word slot) noexcept nogil:
    return <int>slot


cdef inline int used_slots(const Word* signature, int slots) noexcept nogil:
    while not signature[slots - 1]:
        slots -= 1
    return slots


cdef inline void add_classes(Word* signature, Word pruned, int classes) noexcept nogil:
    """Keep the slots sorted by type. There must be room."""
    cdef Word slot = pruned << 32 | classes
    while signature[0] and signature[0] >> 32 < pruned:
        signature += 1
    if signature[0] >> 32 == pruned:
        signature[0] += classes
        return
    while slot:
        signature[0], slot = slot, signature[0]
        signature += 1
