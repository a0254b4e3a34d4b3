"""How tables are packed.

A table's types are interned, and type 0 is that of the empty class. A signature has a slot for each type that
occurs, which pairs the type with the number of its classes; the slots are sorted, and spare ones are zero.
An origin is the two signatures in one word, followed by the labeled edges.
"""

from cliquecolor.core.bits cimport Word


cdef struct Edge:  # of the merge skeleton, with its label
    int part[2]  # a type of r, and one of s
    int whole  # their merge type
    int classes


cdef inline Word paired(int upper, int lower) noexcept nogil:
    return <Word>upper << 32 | lower


cdef inline int upper(Word pair) noexcept nogil:
    return pair >> 32


cdef inline int lower(Word pair) noexcept nogil:
    return <int>pair


cdef inline int type_in(Word slot) noexcept nogil:
    return upper(slot)


cdef inline int classes_in(Word slot) noexcept nogil:
    return lower(slot)


cdef inline int used_slots(const Word* signature, int slots) noexcept nogil:
    while not signature[slots - 1]:
        slots -= 1
    return slots


cdef inline void add_classes(Word* signature, Word pruned, int classes) noexcept nogil:
    """Keep the slots sorted by type. There must be room."""
    cdef Word slot = paired(pruned, classes)
    while signature[0] and signature[0] >> 32 < pruned:
        signature += 1
    if signature[0] >> 32 == pruned:
        signature[0] += classes
        return
    while slot:
        signature[0], slot = slot, signature[0]
        signature += 1
