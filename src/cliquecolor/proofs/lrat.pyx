# cython: boundscheck=True
"""Hinted steps as the lines of LRAT, in its strictest reading: each clause is the resolvent of its hints.

So a lemma loses the literals that its conflict does not need. Later steps then hold all the more, and lose
the hints that have become satisfied or needless.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t


@cython.final
@cython.internal
cdef class Clause:
    cdef int number  # in the file, where numbers rise and places do not
    cdef int size
    cdef bytes storage
    cdef const int* literals
    cdef int forced  # in the step at hand, or 0 if it is false throughout


cdef Clause stored(int number, const int* literals, int size):
    cdef Clause clause = Clause.__new__(Clause)
    clause.number, clause.size, clause.storage = number, size, (<const char*>literals)[: sizeof(int) * size]
    clause.literals = <const int*><const char*>clause.storage
    return clause


@cython.final
cdef class Resolver:
    """The steps must have passed the checker."""

    cdef readonly int last  # the number of the newest clause
    cdef readonly bint refuted
    cdef dict clauses  # by place
    cdef int64_t variables
    cdef int[::1] false_in, needed_in  # for each literal, the number of the last step in which it was

    def __init__(self, int64_t variables, const int[::1] formula):
        self.variables, self.clauses = variables, {}
        self.false_in, self.needed_in = np.zeros((2, 2 * variables + 1), np.int32)
        cdef int64_t start = 0, end
        for end in range(formula.shape[0]):
            if not formula[end]:
                self.last += 1
                self.clauses[self.last], start = stored(self.last, &formula[start], end - start), end + 1

    def lines(self, const int[::1] steps):
        """Each step as numbers that end with two zeros; and the clauses that are no longer needed."""
        rows, spent = np.empty(steps.shape[0], np.int32), []
        cdef int[::1] out = rows
        cdef int64_t start = 0, middle, end, size = 0, first, i
        cdef Clause clause
        while start < steps.shape[0] and not self.refuted:
            middle = zero_from(steps, start + 1)
            end = zero_from(steps, middle + 1)
            self.last += 1
            chain = self.resolve(self.propagate(steps, start + 1, middle, end))
            out[size], size = self.last, size + 1
            first = size
            for i in range(start + 1, middle):
                if self.needed_in[self.variables + steps[i]] == self.last:
                    self.needed_in[self.variables + steps[i]] = 0  # so that it is not repeated
                    out[size], size = steps[i], size + 1
            lemma, self.refuted = stored(self.last, &out[first], size - first), size == first
            out[size], size = 0, size + 1
            for clause in reversed(chain):
                out[size], size = clause.number, size + 1
            out[size], size = 0, size + 1
            if steps[start] in self.clauses:
                spent.append((<Clause>self.clauses[steps[start]]).number)
            self.clauses[steps[start]], start = lemma, end + 1
        return rows[:size], spent

    cdef list propagate(self, const int[::1] steps, int64_t start, int64_t middle, int64_t end):
        """With the lemma false, the hints that force a literal, up to the first that is false throughout."""
        cdef list hints = []
        cdef Clause clause
        cdef int64_t i
        cdef int forced, j
        for i in range(start, middle):
            if not self.is_false(-steps[i]):
                self.false_in[self.variables + steps[i]] = self.last
        for i in range(middle + 1, end):
            clause, forced = self.clauses[steps[i]], 0
            for j in range(clause.size):
                if not self.is_false(clause.literals[j]):
                    forced = clause.literals[j]
            if not self.is_false(-forced):
                clause.forced = forced
                hints.append(clause)
                if not forced:
                    return hints
                self.false_in[self.variables - forced] = self.last
        raise AssertionError("the hints of a checked step lead to no conflict")

    cdef list resolve(self, list hints):
        """Those that the conflict needs, last first. Their literals are marked as needed."""
        cdef list chain = []
        cdef Clause clause
        cdef int j
        for clause in reversed(hints):
            if not clause.forced or self.needed_in[self.variables - clause.forced] == self.last:
                chain.append(clause)
                for j in range(clause.size):
                    if clause.literals[j] != clause.forced:
                        self.needed_in[self.variables + clause.literals[j]] = self.last
        return chain

    cdef inline int is_false(self, int literal) except -1:
        return self.false_in[self.variables + literal] == self.last


cdef inline int64_t zero_from(const int[::1] numbers, int64_t i) except -1:
    while numbers[i]:
        i += 1
    return i
