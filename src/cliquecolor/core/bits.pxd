"""Words of 64 bits, random numbers, and the flag that stops a kernel."""

from libc.stdint cimport int64_t, uint64_t

ctypedef uint64_t Word
ctypedef const int64_t[::1] Flag  # `Limits.flag`


cdef extern from "cliquecolor/core/intrinsics.h" nogil:
    ctypedef Word Vector "cc_vector"  # one, two or four words, aligned; only for &, |, ^ and ~
    int popcount "cc_popcount" (Word word)
    int lowest "cc_lowest" (Word word)  # the position of the lowest set bit; the word must not be zero
    Word swap_bytes "cc_swap_bytes" (Word word)
    void prefetch "cc_prefetch" (const void* address)
    int64_t load "cc_load" (const int64_t* address)  # a read that is never hoisted out of its loop
    Word deposit "cc_deposit" (Word word, Word mask)  # the word's lowest bits, spread over those of the mask
    const bint CAN_DEPOSIT "cc_can_deposit"  # only in the AVX2 build
    bint can_count_bits "cc_can_count_bits" ()
    bint has_avx2 "cc_has_avx2" ()


cdef inline bint stopped(Flag flag) noexcept nogil:
    return load(&flag[0]) != 0


cdef inline Word bit(int64_t position) noexcept nogil:
    """The word with one bit set, at `position` modulo 64."""
    return <Word>1 << (position & 63)


cdef inline Word low_bits(int64_t count) noexcept nogil:
    """The word with its lowest `count` bits set, or all of them."""
    return ~<Word>0 if count >= 64 else bit(count) - 1


cdef inline Word reverse(Word word) noexcept nogil:
    word = (word & 0x5555555555555555ULL) << 1 | word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) << 2 | word >> 2 & 0x3333333333333333ULL
    word = (word & 0x0F0F0F0F0F0F0F0FULL) << 4 | word >> 4 & 0x0F0F0F0F0F0F0F0FULL
    return swap_bytes(word)


cdef inline Word random_word(Word* state) noexcept nogil:
    """The next word of a SplitMix64 generator. Any word will do as its first state."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef Word word = state[0]
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9ULL
    word = (word ^ word >> 27) * 0x94D049BB133111EBULL
    return word ^ word >> 31


cdef inline int random_below(Word* state, int bound) noexcept nogil:
    return (random_word(state) >> 33) * bound >> 31


cdef inline double random_fraction(Word* state) noexcept nogil:
    """Above 0, and at most 1."""
    return ((random_word(state) >> 11) + 1) / 9007199254740992.0
