"""Loops over families of vertex sets that are closed under taking subsets, as one bit a set.

Set S is bit S % 64 of word S // 64. A *block* is the sets that agree on the last vertices: block b of d
dimensions has the sets S + b * 2**d, for S below 2**d. All arithmetic wraps around at 2**64.
"""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.cliques.yates cimport zeta
from cliquecolor.core.bits cimport Flag, Word, lowest, popcount, stopped

cdef enum:
    LANES = 64  # the sets whose polynomials are multiplied side by side, in vectors
    DEGREES = 41  # of a polynomial, for up to 40 vertices

ctypedef Word Lanes[LANES]

cdef Word[6] WITHOUT = [  # for each of the first six vertices, the word of the sets without it
    0x5555555555555555ULL, 0x3333333333333333ULL, 0x0F0F0F0F0F0F0F0FULL,
    0x00FF00FF00FF00FFULL, 0x0000FFFF0000FFFFULL, 0x00000000FFFFFFFFULL,
]


def zeta_or(Word[::1] words):
    """In a power of two of words, OR each words[T] into words[S] for all the supersets S of T."""
    with nogil:
        zeta(&words[0], lowest(words.shape[0]), False)


def splits(const Word[::1] first, const Word[::1] second, Word whole, Flag flag):
    """How many subsets of `whole` are in `first` with their complement in `second`, and one of them."""
    cdef Word high = whole >> 6, part = high, count = 0, example = 0, both
    with nogil:
        while not stopped(flag):
            both = first[part] & complements(second[high ^ part], whole) if first[part] else 0
            if both:
                count += popcount(both)
                example = part << 6 | lowest(both)
            if part == 0:
                break
            part = (part - 1) & high
    return count, example


cdef inline Word complements(Word word, Word whole) noexcept nogil:
    """Among the first six vertices: the subsets of `whole` whose complement in it is in `word`."""
    cdef Word without
    cdef int v
    for v in range(6):
        without = word & WITHOUT[v]
        word = without << (1 << v) | (word ^ without) >> (1 << v) if whole >> v & 1 else without
    return word


cdef void add_members(const Word[::1] family, int64_t block, Word* counts, int64_t size) noexcept nogil:
    """Add one to the count of each member of the family in a block of this size."""
    cdef int64_t start, i, first
    cdef Word word
    for start in range(0, size, 64):
        first = block * size + start
        word = family[first >> 6] >> (first & 63)
        if word:
            for i in range(min(size, 64)):
                counts[start + i] += word >> i & 1


def count_subsets(const Word[::1] family, int64_t block, Word[::1] counts):
    """For each set of a block, count its subsets in the block that belong to the family."""
    with nogil:
        counts[:] = 0
        add_members(family, block, &counts[0], counts.shape[0])
        zeta(&counts[0], lowest(counts.shape[0]), True)


def mark_unions(Word[::1] first, const Word[::1] second, Word[::1] unions, int64_t block):
    """From two results of `count_subsets`, add the unions of their members to a block. `first` is spent."""
    cdef int64_t size = first.shape[0], start, i
    cdef Word word
    with nogil:
        # The sign (-1)^|S| is left out of each sum, which does not change whether it is zero.
        for i in range(size):
            first[i] *= second[i] * sign(i)
        zeta(&first[0], lowest(size), True)
        for start in range(0, size, 64):
            word = 0
            for i in range(min(size, 64)):
                word |= <Word>(first[start + i] != 0) << i
            unions[(block * size + start) >> 6] |= word << (block * size & 63)


cdef inline Word sign(int64_t subset) noexcept nogil:
    return 1 - 2 * <Word>(popcount(subset) & 1)


def count_by_size(const Word[::1] free, int64_t block, int n, int dimensions, Flag flag):
    """A table whose entry [r, X] is the number of free subsets with r vertices of the block's set X."""
    table = np.zeros((n + 1, 1 << <object>dimensions), np.uint64)
    cdef Word[:, ::1] ranks = table
    cdef Word[::1] counts = np.empty(ranks.shape[1], np.uint64)
    cdef int64_t part, subset
    cdef int largest = 0, size
    with nogil:
        for size in range(popcount(block) + 1):
            counts[:] = 0
            for part in range(block + 1):
                if part & block == part and popcount(part) == size and not stopped(flag):
                    add_members(free, part, &counts[0], counts.shape[0])
            for subset in range(counts.shape[0]):
                if counts[subset]:
                    ranks[size + popcount(subset), subset] = counts[subset]
                    largest = max(largest, size + popcount(subset))
        for size in range(1, largest + 1):
            zeta(&ranks[size, 0], dimensions, True)
    return table


def sum_powers(const Word[:, ::1] ranks, int most, int64_t prime, Flag flag):
    """For j up to `most`, sum over the block's sets X: (-1)^|X| times the coefficient of z^n in a_X(z)^j.

    The sums hold modulo the prime, which is below 2**28, or modulo 2**64 if it is 0. The powers 2j - 1 and 2j
    come from the powers j - 1 and j. The power j has no terms below z^j, and none of use above z^(n - j + 1).
    """
    cdef int n = ranks.shape[0] - 1, degree, j
    cdef Lanes base[DEGREES]
    cdef Lanes powers[2][DEGREES]
    cdef Lanes lanes
    cdef Lanes* lower
    cdef Lanes* upper
    cdef int64_t start = 0, lane
    totals = np.zeros(most + 2, np.int64)
    cdef Word[::1] sums = totals.view(np.uint64)
    memset(base, 0, sizeof(base))
    with nogil:
        while start < ranks.shape[1] and not stopped(flag):
            for degree in range(1, n + 1):
                for lane in range(min(LANES, ranks.shape[1])):
                    base[degree][lane] = ranks[degree, start + lane]
                reduce(base[degree], prime)
            sums[1] += signed_sum(base[n], start)
            upper = base
            for j in range(1, (most + 1) // 2 + 1):
                if j > 1:
                    lower, upper = upper, powers[j & 1]
                    for degree in range(j, n - j + 2):
                        coefficient(lower, base, degree, j - 1, degree - 1, upper[degree], prime)
                    coefficient(lower, upper, n, j - 1, n - j, lanes, prime)
                    sums[2 * j - 1] += signed_sum(lanes, start)
                coefficient(upper, upper, n, j, n - j, lanes, prime)
                sums[2 * j] += signed_sum(lanes, start)
            start += LANES
    return totals[: most + 1].tolist()


cdef inline void coefficient(
    const Lanes* first, const Lanes* second, int degree, int low, int high, Word* out, int64_t prime
) noexcept nogil:
    """One coefficient of the products of two rows of polynomials, from the terms low..high of the first."""
    cdef Lanes total
    cdef int term, lane
    memset(total, 0, sizeof(total))
    for term in range(low, high + 1):
        for lane in range(LANES):
            total[lane] += first[term][lane] * second[degree - term][lane]
    for lane in range(LANES):
        out[lane] = total[lane]
    reduce(out, prime)


cdef inline void reduce(Word* lanes, int64_t prime) noexcept nogil:
    """Make each a congruent value of about the prime's size at most, of either sign, without a division."""
    cdef double inverse = 1.0 / max(prime, 1)
    cdef int lane
    for lane in range(LANES if prime else 0):
        lanes[lane] -= <Word><int64_t>(<int64_t>lanes[lane] * inverse) * prime


cdef inline Word signed_sum(const Word* lanes, int64_t start) noexcept nogil:
    cdef Word total = 0
    cdef int lane
    for lane in range(LANES):
        total += lanes[lane] * sign(start + lane)
    return total
