# cython: boundscheck=True
"""Hinted steps as the lines of LRAT, in which clauses have numbers that rise, and repeat no literal."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Numbering:
    """The steps must have passed the checker."""

    cdef readonly int64_t last  # the newest clause
    cdef readonly bint refuted
    cdef int64_t[::1] number  # by place, or 0; negative if the clause must not be deleted
    cdef int64_t[::1] seen_in  # by literal
    cdef int64_t variables

    def __init__(self, int64_t variables, int64_t clauses):
        self.variables, self.seen_in = variables, np.zeros(2 * variables + 1, np.int64)
        self.last, self.number = clauses, -np.arange(clauses + 1)

    def keep(self, int64_t place, int64_t number):
        """Put a clause at a place for good."""
        self.reach(place)
        self.number[place] = -number

    def lines(self, const int[::1] steps):
        """Each step as numbers that end with two zeros; and the clauses that are no longer needed."""
        rows, spent = np.empty(steps.shape[0], np.int64), []
        cdef int64_t[::1] out = rows
        cdef int64_t at = 0, size = 0, place
        while at < steps.shape[0] and not self.refuted:
            self.last += 1
            place, out[size], self.refuted = steps[at], self.last, steps[at + 1] == 0
            at, size = at + 1, size + 1
            while steps[at]:
                out[size] = steps[at]
                size += self.seen_in[self.variables + steps[at]] != self.last
                self.seen_in[self.variables + steps[at]], at = self.last, at + 1
            out[size], at, size = 0, at + 1, size + 1
            while steps[at]:
                out[size], at, size = abs(self.number[steps[at]]), at + 1, size + 1
            out[size], at, size = 0, at + 1, size + 1
            self.reach(place)
            if self.number[place] > 0:
                spent.append(self.number[place])
            self.number[place] = self.last
        return rows[:size], spent

    cdef int reach(self, int64_t place) except -1:
        if place >= self.number.shape[0]:
            self.number = np.append(self.number, np.zeros(place, np.int64))
        return 0
