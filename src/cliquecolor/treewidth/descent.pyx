"""The loops of the way back: the vertex that was forgotten last is colored first."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, random_word, stopped
from cliquecolor.treewidth.layout cimport FAN_IN, JOIN, Tables, allows, count_at, position
from cliquecolor.core.limbs cimport Limb, Number, add_product_of, clear, is_less, trimmed


cdef bint is_monochromatic(Tables tables, int t, const int* digits) noexcept nogil:
    """Whether one of the cliques of forget step t has one color."""
    cdef int v = tables.vertex[t], color = tables.palette[tables.first[v] + digits[v]], u
    cdef int64_t start = tables.scope_starts[t], i
    cdef Word others = 0
    for i in range(tables.scope_starts[t + 1] - start):
        u = tables.scopes[start + i]
        others |= <Word>(tables.palette[tables.first[u] + digits[u]] != color) << i
    for i in range(tables.clique_starts[t], tables.clique_starts[t + 1]):
        if not tables.masks[i] & others:
            return True
    return False


@cython.final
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
                if is_monochromatic(self.tables, t, &self.digits[0]):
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


def draw(Tables tables not None, int first, int last, int[:, ::1] digits, Word[::1] generators):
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
                    with gil:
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
        if not is_monochromatic(tables, t, digits):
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
