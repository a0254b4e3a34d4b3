"""The way back down the tree, to one coloring, to all of them, or to exactly uniform samples.

The vertex that was forgotten last is colored first.
"""

import numpy as np

from cliquecolor.core.errors import InternalError

cimport cython
from libc.stdint cimport INT64_MIN, int64_t

from cliquecolor.core.bits cimport Word, random_word, stopped
from cliquecolor.treewidth.layout cimport FAN_IN, JOIN, Tables, allows, count_at, monochromatic, position
from cliquecolor.core.limbs cimport Limb, Number, add_product_of, clear, is_less, trimmed

_LISTED_DIGITS, _SAMPLED_DIGITS = 1 << 16, 1 << 22  # in a batch


def trace_coloring(walk):
    """Run the walk, and return one coloring if there is any."""
    digits, pieces = np.zeros(walk.domains.n, np.int32), walk.schedule.pieces
    tracer = Tracer(walk.tables, digits)
    for first, last in walk.stretches():
        found = tracer.trace(pieces[pieces.searchsorted(first) : pieces.searchsorted(last) + 1])
        walk.limits.check()
        if not found:
            raise InternalError("the tables promise a coloring that the traceback cannot find")
    return walk.domains.colors_of(digits) if walk.alive else None


def all_colorings(walk, up_to_renaming):
    """Run a walk that keeps all its tables, and yield every coloring once, in batches of rows."""
    n, rows = walk.domains.n, 1
    tracer = Tracer(walk.tables, np.zeros(n, np.int32), up_to_renaming)
    for _ in walk.stretches():
        while found := tracer.enumerate(batch := np.empty((rows, n), np.int32)):
            yield walk.domains.colors_of(batch[:found])
            rows = min(4 * rows, _LISTED_DIGITS // n + 1)


def random_colorings(walk, samples, seed):
    """Run a counting walk, and yield the samples in batches of rows; none if there is no coloring."""
    seeds = np.random.default_rng([abs(seed), seed < 0])
    rows = min(_SAMPLED_DIGITS, walk.limits.memory // 128) // walk.domains.n + 1
    while samples:
        digits = np.zeros((min(samples, rows), walk.domains.n), np.int32)
        # A generator for each sample, so that the samples do not depend on where the stretches end.
        generators = seeds.integers(INT64_MIN, <Word>1 << 63, len(digits)).view(np.uint64)
        drawn = all(draw(walk.tables, first, last, digits, generators) for first, last in walk.stretches())
        walk.limits.check()
        if not (drawn and walk.alive):
            return
        yield walk.domains.colors_of(digits)
        samples -= len(digits)


@cython.final
@cython.internal
cdef class Tracer:
    """Backtracking under the guidance of the bit tables. It leaves the digit of each vertex in `digits`."""

    cdef Tables tables
    cdef int[::1] digits
    cdef int[::1] tried  # the last digit at each step, or -1
    cdef int64_t[::1] newest  # the highest digit taken from each step on
    cdef int resume  # the step at which the enumeration goes on

    def __init__(self, Tables tables not None, digits, bint up_to_renaming=False):
        steps = tables.vertex.shape[0]
        self.tables, self.digits, self.resume = tables, digits, steps - 1
        self.tried = np.full(steps, -1, np.int32)
        # Up to renaming, a vertex may take only the first color that no vertex before it has taken.
        self.newest = np.full(steps + 1, -1 if up_to_renaming else 1 << 40, np.int64)

    def trace(self, const int64_t[::1] pieces):
        """Color piece after piece, last first. Returns whether that succeeded."""
        cdef int64_t piece = pieces.shape[0] - 2, t = pieces[piece + 1] - 1
        with nogil:
            while piece >= 0 and t < pieces[piece + 1] and not stopped(self.tables.flag):
                t += -1 if self.next_digit(t, pieces[piece], self.tables.palette.shape[0]) else 1
                piece -= t < pieces[piece]
        return piece < 0

    def enumerate(self, int[:, ::1] batch):
        """Fill rows with the next colorings, and count them. Any digit that the tables allow has one."""
        cdef int found = 0, t = self.resume
        with nogil:
            while t < self.tried.shape[0] and found < batch.shape[0]:
                if not self.next_digit(t, t, self.newest[t + 1] + 1):
                    t += 1
                elif t:
                    self.newest[t] = max(self.newest[t + 1], self.tried[t])
                    t -= 1
                else:
                    batch[found, :] = self.digits
                    found += 1
        self.resume = t
        return found

    cdef bint next_digit(self, int t, int kept_below, int64_t most) noexcept nogil:
        """Move step t on to its next digit, up to `most`, that its cliques and its kept children allow."""
        cdef int v = self.tables.vertex[t]
        while self.tried[t] < (0 if v == JOIN else min(most, self.tables.radix[v] - 1)):
            self.tried[t] += 1
            if v != JOIN:
                self.digits[v] = self.tried[t]
                if monochromatic(self.tables, t, &self.digits[0]):
                    continue
            if self.children_allow(t, kept_below):
                return True
        self.tried[t] = -1
        return False

    cdef inline bint children_allow(self, int t, int kept_below) noexcept nogil:
        cdef int64_t i, child
        for i in range(self.tables.child_starts[t], self.tables.child_starts[t + 1]):
            child = self.tables.children[i]
            if child < kept_below and not allows(self.tables, child, &self.digits[0]):
                return False
        return True


cdef bint draw(Tables tables, int first, int last, int[:, ::1] digits, Word[::1] generators):
    """Color steps first..last-1 in each row, in proportion to the completions. False if there are none."""
    cdef Limb[:, ::1] room = np.empty((4, np.max(tables.limbs)), np.uint32)
    cdef Number total, ticket
    cdef int t, row
    with nogil:
        for t in reversed(range(first, last)):
            total, ticket = Number(&room[2, 0], tables.limbs[t]), Number(&room[3, 0], tables.limbs[t])
            for row in range(digits.shape[0] if tables.vertex[t] != JOIN else 0):
                add_up(tables, t, &digits[row, 0], total, Number(NULL, 0), &room[0, 0])
                if not trimmed(total).length or stopped(tables.flag):
                    return False
                draw_below(ticket, total, &generators[row])
                add_up(tables, t, &digits[row, 0], total, ticket, &room[0, 0])
    return True


cdef void add_up(Tables tables, int t, int* digits, Number total, Number ticket, Limb* room) noexcept nogil:
    """Sum the completions of the vertex's digits, stopping at the one that passes a nonempty ticket."""
    cdef Number factors[FAN_IN]
    cdef int v = tables.vertex[t], children = tables.child_starts[t + 1] - tables.child_starts[t], child, f
    cdef int64_t digit
    clear(total)
    for digit in range(tables.radix[v]):
        digits[v] = digit
        if not monochromatic(tables, t, digits):
            for f in range(children):
                child = tables.children[tables.child_starts[t] + f]
                factors[f] = count_at(tables, child, position(tables, child, digits))
            add_product_of(total, factors, children, room)
            if is_less(ticket, total):
                return


cdef void draw_below(Number ticket, Number total, Word* generator) noexcept nogil:
    """A uniform number below `total`, by rejection from the next power of two."""
    cdef int64_t length = trimmed(total).length, i
    cdef Limb top = 1
    while top < total.limbs[length - 1]:
        top = 2 * top + 1
    clear(ticket)
    while True:
        for i in range(length):
            ticket.limbs[i] = <Limb>random_word(generator)
        ticket.limbs[length - 1] &= top
        if is_less(ticket, total):
            return
