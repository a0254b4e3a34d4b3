"""Bit sets of one cache line, for loops that keep them in vector registers."""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Vector, Word, low_bits

cdef enum:
    LANES = 8
    BLOCK = 64 * LANES


cdef union Block:  # a set of numbers below BLOCK
    Word lane[LANES]
    Vector alignment


cdef inline Block block_below(int64_t end) noexcept nogil:
    cdef Block block
    cdef int w
    for w in range(LANES):
        block.lane[w] = low_bits(max(end - 64 * w, 0))
    return block


cdef inline void widen(Block* block, const Block* other) noexcept nogil:
    cdef size_t v
    for v in range(sizeof(Block) // sizeof(Vector)):
        (<Vector*>block)[v] |= (<Vector*>other)[v]


cdef inline void narrow(Block* block, const Block* other) noexcept nogil:
    cdef size_t v
    for v in range(sizeof(Block) // sizeof(Vector)):
        (<Vector*>block)[v] &= (<Vector*>other)[v]


cdef inline void exclude(Block* block, const Block* other) noexcept nogil:
    cdef size_t v
    for v in range(sizeof(Block) // sizeof(Vector)):
        (<Vector*>block)[v] &= ~(<Vector*>other)[v]
