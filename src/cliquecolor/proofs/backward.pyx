"""Backward unit propagation over a refutation, to find the clauses that it needs.

This follows drat-trim (Wetzler, Heule and Hunt): go from the empty clause toward the formula, derive only
the lemmas that a later one used, and propagate over such lemmas first. Literals are numbered as in binary
DRAT: 2x for the variable x, and 2x + 1 for its negation.
"""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, stopped

cdef enum:
    NONE = -1


def last_uses(starts, literals, const int[::1] deaths, int originals, int variables, Flag flag):
    """For each clause, the last lemma that needs it, or 0. None if a lemma fails to follow by propagation.

    The clauses are the formula's and then the lemmas. Clause c is deleted just before the lemma deaths[c].
    """
    cdef Propagator propagator = Propagator(starts, literals, variables)
    watched = np.flatnonzero(np.diff(starts) > 1).astype(np.int32)
    cdef const int[::1] by_death = watched[np.argsort(-np.asarray(deaths)[watched], kind="stable")]
    cdef int revived = 0, root = 0, conflict = NONE, lemma
    cdef bint stale = True, derived = True
    with nogil:
        for lemma in reversed(range(originals, deaths.shape[0])):
            propagator.lemma = lemma
            stale = stale or conflict != NONE or propagator.is_reason(lemma)
            while revived < by_death.shape[0] and deaths[by_death[revived]] > lemma:
                if by_death[revived] < lemma and not propagator.attach(by_death[revived]):
                    stale = True
                revived += 1
            if not propagator.last_use[lemma]:
                continue
            if stale:
                conflict = propagator.restart()
                root, stale = propagator.size, False
            if conflict != NONE:
                propagator.mark(conflict)
            elif stopped(flag) or not propagator.derive(root):
                derived = False
                break
    return propagator.last_use.base if derived else None


@cython.final
@cython.internal
cdef class Propagator:
    cdef int lemma  # only the clauses before it count
    cdef const int64_t[::1] starts
    cdef int[::1] literals  # the first two of each clause are the watched ones
    cdef int[::1] last_use
    cdef const int[::1] units  # the clauses with one literal, ascending
    # Watch 2c + i is that of clause c on its literal i. The watches on a literal form two linked lists:
    cdef int[::1] heads  # at 2 * literal for the clauses known to be needed, and next to it for the others
    cdef int[::1] links
    cdef unsigned char[::1] true  # for each literal
    cdef int[::1] trail  # the true literals, in the order of their assignment
    cdef int size
    cdef int[::1] reasons  # for each variable, the clause that implied it
    cdef int[::1] seen  # for each variable, the last lemma whose analysis reached it
    cdef int[::1] pending  # a stack for that analysis

    def __init__(self, starts, literals, variables):
        clauses = len(starts) - 1
        self.starts, self.literals = starts, literals.copy()
        self.last_use = np.zeros(clauses, np.int32)
        self.last_use[clauses - 1] = clauses
        self.units = np.flatnonzero(np.diff(starts) == 1).astype(np.int32)
        self.heads, self.links = np.full(4 * variables + 4, NONE, np.int32), np.empty(2 * clauses, np.int32)
        self.true = np.zeros(2 * variables + 2, np.uint8)
        self.trail, self.reasons, self.seen, self.pending = np.full((4, variables + 2), NONE, np.int32)

    cdef inline void assign(self, int literal, int reason) noexcept nogil:
        self.true[literal], self.reasons[literal >> 1], self.trail[self.size] = True, reason, literal
        self.size += 1

    cdef void undo(self, int keep) noexcept nogil:
        while self.size > keep:
            self.size -= 1
            self.true[self.trail[self.size]], self.reasons[self.trail[self.size] >> 1] = False, NONE

    cdef inline void link(self, int watch) noexcept nogil:
        cdef int literal = self.literals[self.starts[watch >> 1] + (watch & 1)]
        cdef int head = 2 * literal + (not self.last_use[watch >> 1])
        self.links[watch], self.heads[head] = self.heads[head], watch

    cdef inline bint find_watch(self, int watch, int first) noexcept nogil:
        """Swap a literal that is not false into the watch's place, from the clause's literal `first` on."""
        cdef int64_t place = self.starts[watch >> 1] + (watch & 1), at
        for at in range(self.starts[watch >> 1] + first, self.starts[(watch >> 1) + 1]):
            if not self.true[self.literals[at] ^ 1]:
                self.literals[at], self.literals[place] = self.literals[place], self.literals[at]
                return True
        return False

    cdef bint attach(self, int clause) noexcept nogil:
        """Watch a clause of two or more literals, and tell whether the trail leaves it nothing to imply."""
        cdef bint first = self.find_watch(2 * clause, 0), second = self.find_watch(2 * clause + 1, 1)
        self.link(2 * clause)
        self.link(2 * clause + 1)
        return second or (first and self.true[self.literals[self.starts[clause]]])

    cdef int visit(self, int head) noexcept nogil:
        """Go through a list of watches on a false literal. Returns a conflict, or NONE."""
        cdef int following = self.heads[head], conflict = NONE, watch, clause, other
        self.heads[head] = NONE
        while following != NONE:
            watch = following
            following, clause = self.links[watch], watch >> 1
            if clause >= self.lemma:
                continue
            other = self.literals[self.starts[clause] + 1 - (watch & 1)]
            if conflict == NONE and not self.true[other] and not self.find_watch(watch, 2):
                if self.true[other ^ 1]:
                    conflict = clause
                else:
                    self.assign(other, clause)
            self.link(watch)
        return conflict

    cdef int propagate(self, int start) noexcept nogil:
        cdef int needed = start, others = start  # how far each kind of list has been visited
        cdef int conflict = NONE
        while conflict == NONE and others < self.size:
            if needed < self.size:
                conflict = self.visit(2 * (self.trail[needed] ^ 1))
                needed += 1
            else:
                conflict = self.visit(2 * (self.trail[others] ^ 1) + 1)
                others += 1
        return conflict

    cdef int restart(self) noexcept nogil:
        """Propagate afresh from the unit clauses."""
        cdef int i, literal
        self.undo(0)
        for i in range(self.units.shape[0]):
            if self.units[i] >= self.lemma:
                break
            literal = self.literals[self.starts[self.units[i]]]
            if self.true[literal ^ 1]:
                return self.units[i]
            if not self.true[literal]:
                self.assign(literal, self.units[i])
        return self.propagate(0)

    cdef void mark(self, int conflict) noexcept nogil:
        """Note that the lemma uses the conflict, and all the reasons behind it."""
        cdef int depth = 1, clause, variable
        cdef int64_t at
        self.pending[0] = conflict
        while depth:
            depth -= 1
            clause = self.pending[depth]
            self.last_use[clause] = max(self.last_use[clause], self.lemma)
            for at in range(self.starts[clause], self.starts[clause + 1]):
                variable = self.literals[at] >> 1
                if self.seen[variable] != self.lemma and self.reasons[variable] != NONE:
                    self.seen[variable], self.pending[depth] = self.lemma, self.reasons[variable]
                    depth += 1

    cdef bint derive(self, int root) noexcept nogil:
        """Mark what refutes the lemma's negation, on top of the first `root` literals of the trail."""
        cdef int conflict = NONE, literal
        cdef int64_t at
        for at in range(self.starts[self.lemma], self.starts[self.lemma + 1]):
            literal = self.literals[at]
            if self.true[literal]:
                conflict = self.reasons[literal >> 1]
                break
            if not self.true[literal ^ 1]:
                self.assign(literal ^ 1, NONE)
        if conflict == NONE:
            conflict = self.propagate(root)
        if conflict != NONE:
            self.mark(conflict)
        self.undo(root)
        return conflict != NONE

    cdef bint is_reason(self, int clause) noexcept nogil:
        cdef int64_t at
        for at in range(self.starts[clause], min(self.starts[clause] + 2, self.starts[clause + 1])):
            if self.reasons[self.literals[at] >> 1] == clause:
                return True
        return False
