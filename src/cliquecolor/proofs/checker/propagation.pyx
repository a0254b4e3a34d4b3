# cython: boundscheck=True
"""Hinted unit propagation. A clause is stored only if it is the formula's, or follows from stored ones.

Literals are as in DIMACS. Every index is checked, so no input can reach beyond an array.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t


cdef struct Clause:
    int64_t start  # among the stored literals
    int size, room


@cython.final
cdef class Checker:
    cdef readonly bint refuted  # the empty clause follows from the formula
    cdef readonly int64_t places
    cdef Clause[::1] clauses  # place 1 comes first
    cdef int[::1] literals
    cdef int64_t stored, newest
    cdef int64_t variables, step
    cdef int64_t[::1] false_at  # for each literal, the last step in which it was false

    def __init__(self, int64_t variables, const int[::1] formula):
        """The clauses of the formula, each followed by a zero, take the places 1, 2, ..."""
        self.variables, self.false_at = variables, np.zeros(2 * variables + 1, np.int64)
        self.clauses, self.literals = np.zeros(1, "i8, i4, i4"), np.zeros(1, np.int32)
        cdef int64_t start = 0, end
        while start < formula.shape[0]:
            end = zero_from(formula, start)
            self.store(self.places + 1, formula, start, end)
            start = end + 1

    @property
    def last(self):
        """The clause that was stored last, and its zero."""
        cdef Clause clause = self.clauses[:self.places][self.newest - 1]
        lemma = np.zeros(clause.size + 1, np.int32)
        lemma[: clause.size] = self.literals.base[clause.start : clause.start + clause.size]
        return lemma

    def follow(self, const int[::1] steps):
        """Whether these steps hold. Each is a place, a lemma, a zero, the places of its hints, and a zero.

        The lemma takes the place of a clause that is no longer needed, or the next new one.
        """
        cdef int64_t start = 0, middle, end
        try:
            with nogil:
                while start < steps.shape[0]:
                    middle = zero_from(steps, start + 1)
                    end = zero_from(steps, middle + 1)
                    if not 0 < steps[start] <= self.places + 1:
                        break
                    if not self.implies(steps, start + 1, middle, end):
                        break
                    self.store(steps[start], steps, start + 1, middle)
                    self.refuted |= middle == start + 1
                    start = end + 1
        except IndexError:
            return False
        return start == steps.shape[0]

    cdef int implies(self, const int[::1] steps, int64_t start, int64_t middle, int64_t end) except -1 nogil:
        """With the lemma false, each hint in turn must force a literal, until one is false throughout."""
        cdef int64_t i, j, literal, forced
        cdef Clause clause
        self.step += 1
        for i in range(start, middle):
            self.false_at[self.variables + steps[i]] = self.step
        for i in range(middle + 1, end):
            if steps[i] > self.places:
                return False
            clause, forced = self.clauses[steps[i] - <int64_t>1], 0
            for j in range(clause.start, clause.start + clause.size):
                literal = self.literals[j]
                if self.false_at[self.variables + literal] != self.step:
                    if forced and forced != literal:
                        return False
                    forced = literal
            if not forced:
                return True
            self.false_at[self.variables - forced] = self.step
        return False

    cdef int store(self, int64_t place, const int[::1] numbers, int64_t start, int64_t end) except -1 nogil:
        cdef int64_t size = end - start, room = size + size // 2, i
        while place > self.clauses.shape[0] or self.stored + room > self.literals.shape[0]:
            with gil:
                if place > self.clauses.shape[0]:
                    self.clauses = np.append(self.clauses.base, np.zeros_like(self.clauses.base))
                else:
                    self.literals = np.tile(self.literals.base, 2)
        if size > self.clauses[place - 1].room:
            self.clauses[place - 1] = Clause(self.stored, 0, room)
            self.stored += room
        for i in range(size):
            self.literals[self.clauses[place - 1].start + i] = numbers[start + i]
        self.clauses[place - 1].size, self.places, self.newest = size, max(self.places, place), place
        return 0


cdef inline int64_t zero_from(const int[::1] numbers, int64_t i) except -1 nogil:
    while numbers[i]:
        i += 1
    return i
