"""Yates's algorithm for the zeta transform over subsets, in place and in an order that suits the cache."""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word

cdef enum:
    CACHED = 11  # 2**11 words stay in the first-level cache


cdef inline Word merge(Word first, Word second, bint add) noexcept nogil:
    return first + second if add else first | second


cdef inline void merge_halves(Word* words, int64_t size, int64_t half, bint add) noexcept nogil:
    """One dimension: merge the first half of each run of 2 * `half` words into the second."""
    cdef int64_t start = 0, i
    while start < size:
        for i in range(start, start + half):
            words[half + i] = merge(words[half + i], words[i], add)
        start += 2 * half


cdef inline void merge_octets(Word* words, int64_t size, bint add) noexcept nogil:
    """The three lowest dimensions, in registers: their strides are too short for vectors."""
    cdef Word octet[8]
    cdef int64_t start, i
    for start in range(0, size, 8):
        for i in range(8):
            octet[i] = words[start + i]
        merge_halves(octet, 8, 1, add)
        merge_halves(octet, 8, 2, add)
        merge_halves(octet, 8, 4, add)
        for i in range(8):
            words[start + i] = octet[i]


cdef inline void zeta(Word* words, int dimensions, bint add) noexcept nogil:
    """Turn each words[S], for S below 2**dimensions, into the sum or else the OR over the subsets of S."""
    cdef int64_t block = <int64_t>1 << min(dimensions, CACHED), stop = block, half, size
    while stop <= <int64_t>1 << dimensions:
        half = 1
        if dimensions >= 3:
            merge_octets(words + stop - block, block, add)
            half = 8
        # Every run that ends here has both halves done, and the second still in the cache.
        while stop & (2 * half - 1) == 0:
            size = max(block, 2 * half)
            merge_halves(words + stop - size, size, half, add)
            half *= 2
        stop += block
