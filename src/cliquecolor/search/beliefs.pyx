"""Belief propagation on listed sets. See `cliquecolor.search.reinforcement`."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, low_bits, lowest, prefetch, random_below, random_fraction

cdef extern from "cliquecolor/core/intrinsics.h":
    ctypedef double Doubles "cc_doubles"  # one or two. With floats, many more sets end violated
    const double SURE "(1 + 1e-14)"  # so no message is zero
    const double TINY "1e-150"  # so no product underflows, which is slow

cpdef enum:
    MATCHINGS = 63  # each is some sets that share no vertex

cdef enum:
    LANES = sizeof(Doubles) // sizeof(double)
    AHEAD = 32  # members whose beliefs are on their way from the memory


def first_fit(cliques, int n):
    """The first matching with room for each set. One that fits none gets a random number above theirs."""
    cdef const int64_t[::1] starts = cliques.starts
    cdef const int[::1] members = cliques.members
    cdef unsigned char[::1] numbers = np.empty(len(cliques), np.uint8)
    cdef Word[::1] taken = np.zeros(n, np.uint64)
    cdef Word free, random = 0
    cdef int64_t clique, i
    with nogil:
        for clique in range(numbers.shape[0]):
            free = low_bits(MATCHINGS)
            for i in range(starts[clique], starts[clique + 1]):
                free &= ~taken[members[i]]
            for i in range(starts[clique], starts[clique + 1]):
                taken[members[i]] |= free & -free
            numbers[clique] = lowest(free) if free else MATCHINGS + random_below(&random, 256 - MATCHINGS)
    return numbers.base


@cython.final
cdef class Beliefs:
    """How likely each vertex is to have each color. `allowed` has a row of truth values for each vertex."""

    cdef const int64_t[::1] starts
    cdef const int[::1] members
    cdef const unsigned char[:, ::1] allowed
    cdef double[:, ::1] belief  # by vertex: the product of its messages and its bonus, up to a factor
    cdef double[:, ::1] message  # to each member of a set: the chance that the others do not all have a color
    cdef readonly int[::1] color  # the likeliest of each vertex,
    cdef double[::1] bonus  # and the factor by which that is favored

    def __init__(self, cliques, allowed, random):
        self.starts, self.members = cliques.starts, cliques.members
        allowed = np.pad(allowed, ((0, 0), (0, allowed.shape[1] % 2)))
        self.allowed = allowed.view(np.uint8)
        self.belief = random.uniform(1, 1.01, allowed.shape)
        self.message = np.ones((len(cliques.members), allowed.shape[1]))
        self.color, self.bonus = np.zeros(len(allowed), np.int32), np.ones(len(allowed))

    def reinforce(self, double strength, Word random, int first, int last):
        """Renew the bonus of these vertices."""
        cdef int v, c, best
        cdef double most
        cdef double* belief
        random += first * 0x9E3779B97F4A7C15ULL  # the generator's state if it had begun at vertex 0
        with nogil:
            for v in range(first, last):
                belief, best, most = &self.belief[v, 0], 0, 0
                for c in range(self.belief.shape[1]):
                    belief[c] *= self.allowed[v, c]
                    best, most = c if belief[c] > most else best, max(most, belief[c])
                belief[self.color[v]] /= self.bonus[v]
                self.color[v], self.bonus[v] = best, 1 + 2 * strength * random_fraction(&random)
                belief[best] *= self.bonus[v]

    def propagate(self, int64_t first, int64_t last):
        """Renew the messages of these sets. Returns how many of them `color` leaves monochromatic."""
        cdef Doubles* beliefs = <Doubles*>&self.belief[0, 0]
        cdef Doubles* messages = <Doubles*>&self.message[0, 0]
        cdef const int* members = &self.members[0]
        cdef const int* color = &self.color[0]
        cdef int64_t width = self.belief.shape[1] // LANES, end = self.members.shape[0] - 1
        cdef int64_t clique, i, v, start, size, mixed, violations = 0
        with nogil:
            for clique in range(first, last):
                start, size, mixed = self.starts[clique], self.starts[clique + 1] - self.starts[clique], 0
                for i in range(start, start + size):
                    v = members[min(i + AHEAD, end)]
                    prefetch(beliefs + v * width)
                    prefetch(beliefs + v * width + width - 1)
                    prefetch(color + v)
                    mixed |= color[members[i]] ^ color[members[start]]
                violations += mixed == 0
                if size == 2:
                    renew_pair(beliefs, messages + start * width, members + start, width)
                elif width == 1:  # with the constant, the compiler drops the inner loops
                    renew(beliefs, messages + start, members + start, size, 1)
                else:
                    renew(beliefs, messages + start * width, members + start, size, width)
        return violations


cdef inline double retract(Doubles* belief, const Doubles* message, int64_t width) noexcept nogil:
    """Take a message out of a belief. Returns the factor that brings its sum to 1."""
    cdef Doubles total = belief[0] / message[0]
    cdef int64_t q
    belief[0] = total
    for q in range(1, width):
        belief[q] /= message[q]
        total += belief[q]
    return 1 / ((<double*>&total)[0] + ((<double*>&total)[1] if LANES == 2 else 0))


cdef inline void renew(
    Doubles* beliefs, Doubles* messages, const int* members, int64_t size, int64_t width
) noexcept nogil:
    """The messages of one set, and with them the beliefs of its members. Each is `width` vectors long."""
    cdef Doubles others, own, message
    cdef double scale
    cdef int64_t j, q
    for j in range(size):
        scale = retract(beliefs + members[j] * width, messages + j * width, width)
        for q in range(members[j] * width, (members[j] + 1) * width):
            beliefs[q] = beliefs[q] * scale + TINY
    for q in range(width):
        others = beliefs[members[0] * width + q]
        for j in range(1, size):  # the product of the earlier members,
            messages[j * width + q], others = others, others * beliefs[members[j] * width + q] + TINY
        others = others - others + 1
        for j in range(size - 1, -1, -1):  # times that of the later ones
            own = beliefs[members[j] * width + q]
            message = SURE - (others * messages[j * width + q] if j else others)
            messages[j * width + q], beliefs[members[j] * width + q] = message, own * message
            others = others * own + TINY


cdef inline void renew_pair(
    Doubles* beliefs, Doubles* messages, const int* ends, int64_t width
) noexcept nogil:
    """The same in two thirds of the time."""
    cdef Doubles* first = beliefs + ends[0] * width
    cdef Doubles* second = beliefs + ends[1] * width
    cdef double first_scale = retract(first, messages, width)
    cdef double second_scale = retract(second, messages + width, width)
    cdef Doubles x, y
    cdef int64_t q
    for q in range(width):
        x, y = first[q] * first_scale + TINY, second[q] * second_scale + TINY
        messages[q], messages[width + q] = SURE - y, SURE - x
        first[q], second[q] = x * (SURE - y), y * (SURE - x)
