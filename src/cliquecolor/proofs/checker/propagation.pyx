# cython: boundscheck=True
"""Hinted unit propagation. A clause is stored only if it is the formula's, or follows from stored ones.

Literals are as in DIMACS. Every index is checked, so no input can reach beyond an array.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Checker:
    cdef readonly bint refuted  # the empty clause follows from the formula
    cdef list clauses  # the literals of each, as bytes; place 1 comes first
    cdef int64_t variables, step
    cdef int64_t[::1] false_at  # for each literal, the last step in which it was false

    def __init__(self, int64_t variables, const int[::1] formula):
        """The clauses of the formula, each followed by a zero, take the places 1, 2, ..."""
        self.variables, self.clauses = variables, []
        self.false_at = np.zeros(2 * variables + 1, np.int64)
        cdef int64_t start = 0, end
        while start < formula.shape[0]:
            end = zero_from(formula, start)
            self.clauses.append(packed(formula, start, end))
            start = end + 1

    def follow(self, const int[::1] steps):
        """Whether these steps hold. Each is a place, a lemma, a zero, the places of its hints, and a zero.

        The lemma takes the place of a clause that is no longer needed, or the next new one.
        """
        cdef int64_t start = 0, middle, end
        try:
            while start < steps.shape[0]:
                middle = zero_from(steps, start + 1)
                end = zero_from(steps, middle + 1)
                if not self.implies(steps, start + 1, middle, end):
                    return False
                if steps[start] == len(self.clauses) + 1:
                    self.clauses.append(None)
                self.clauses[steps[start] - <int64_t>1] = packed(steps, start + 1, middle)
                self.refuted |= middle == start + 1
                start = end + 1
        except IndexError:
            return False
        return True

    cdef bint implies(self, const int[::1] steps, int64_t start, int64_t middle, int64_t end) except -1:
        """With the lemma false, each hint in turn must force a literal, until one is false throughout."""
        cdef int64_t i, j, forced
        cdef bytes clause
        cdef const int* literals
        self.step += 1
        for i in range(start, middle):
            self.false_at[self.variables + steps[i]] = self.step
        for i in range(middle + 1, end):
            clause = self.clauses[steps[i] - <int64_t>1]
            literals, forced = <const int*><const char*>clause, 0
            for j in range(len(clause) // <int64_t>sizeof(int)):
                if self.false_at[self.variables + literals[j]] != self.step:
                    if forced and forced != literals[j]:
                        return False
                    forced = literals[j]
            if not forced:
                return True
            self.false_at[self.variables - forced] = self.step
        return False


cdef int64_t zero_from(const int[::1] numbers, int64_t i) except -1:
    while numbers[i]:
        i += 1
    return i


cdef bytes packed(const int[::1] numbers, int64_t start, int64_t end):
    return (<const char*>&numbers[start])[:(end - start) * sizeof(int)]
