"""Sets of numbers as arrays of words. The number i is bit i % 64 of word i // 64."""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, bit, lowest, popcount


cdef inline int64_t words_for(int64_t last) noexcept nogil:
    """Enough for the bits 0 to `last`, and so never none."""
    return (last >> 6) + 1


cdef inline bint has(const Word* bits, int64_t i) noexcept nogil:
    return bits[i >> 6] >> (i & 63) & 1


cdef inline void put(Word* bits, int64_t i) noexcept nogil:
    bits[i >> 6] |= bit(i)


cdef inline void unite(Word* bits, const Word* more, int64_t words) noexcept nogil:
    cdef int64_t w
    for w in range(words):
        bits[w] |= more[w]


cdef inline void intersect(Word* bits, const Word* other, int64_t words) noexcept nogil:
    cdef int64_t w
    for w in range(words):
        bits[w] &= other[w]


cdef inline bint meets(const Word* bits, const Word* other, int64_t words) noexcept nogil:
    cdef int64_t w
    for w in range(words):
        if bits[w] & other[w]:
            return True
    return False


cdef inline bint is_subset(const Word* bits, const Word* other, int64_t words) noexcept nogil:
    cdef int64_t w
    for w in range(words):
        if bits[w] & ~other[w]:
            return False
    return True


cdef inline bint is_any(const Word* bits, int64_t words) noexcept nogil:
    cdef Word some = 0
    cdef int64_t w
    for w in range(words):
        some |= bits[w]
    return some != 0


cdef inline int count_bits(const Word* bits, int64_t words) noexcept nogil:
    cdef int count = 0, w
    for w in range(words):
        count += popcount(bits[w])
    return count


cdef inline int list_shared(const Word* bits, const Word* other, int64_t words, int* places) noexcept nogil:
    """List the bits that both have, ascending, and count them."""
    cdef int count = 0, w
    cdef Word word
    for w in range(words):
        word = bits[w] & other[w]
        while word:
            places[count] = 64 * w + lowest(word)
            count += 1
            word &= word - 1
    return count


cdef inline int list_bits(const Word* bits, int64_t words, int* places) noexcept nogil:
    return list_shared(bits, bits, words, places)
