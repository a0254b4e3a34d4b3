# cython: boundscheck=True
"""Finding the hints for the lemmas of a refutation, by unit propagation with two watched literals.

Lemmas that begin with the same literals share the propagation of those. Nothing here is trusted. Inside,
the variable x has the literals 2x, and 2x + 1 for its negation.
"""

import numpy as np

from cliquecolor.cliques import evidence

cimport cython
from libc.stdint cimport INT32_MAX, int64_t
from libc.stdlib cimport calloc, free

from cliquecolor.core.bits cimport Flag, Word, prefetch, random_word, stopped
from cliquecolor.core.growing cimport Ints, more_room, push, resized

cdef int DELETE = evidence.DELETE

cdef enum:
    ENOUGH = 1 << 20  # numbers in a batch of hinted steps
    BUCKETS = 1 << 20
    AHEAD = 8  # watches
    SHORT = 8  # literals, among which a true one is looked for


cdef struct Clause:
    Ints literals  # the first two are watched
    int next  # in its bucket
    Word key  # the same for any order of the literals


cdef struct Literal:
    Ints watches  # pairs: a clause, and another of its literals, whose truth spares a look at it
    int reason, level  # while it is true
    bint seen


cdef inline int external(int literal) noexcept nogil:
    return -(literal >> 1) if literal & 1 else literal >> 1


cdef inline int replacement(Ints literals, const signed char* value) noexcept nogil:
    """Where a clause has a literal to watch, or 0. A true one keeps it out of the way for longer."""
    cdef int best = 0, truth = -1, j
    for j in range(2, literals.size):
        best = j if value[literals.items[j]] > truth else best
        truth = max(truth, value[literals.items[j]])
        if j > SHORT and best:
            break
    return best


@cython.final
cdef class Hinter:
    """Turns the steps of DRAT into those that `Checker` follows, and numbers the places as that does."""

    cdef readonly int64_t held  # literals, with some more for each clause
    cdef int variables, originals, places, room
    cdef int propagated, stated  # how much of the trail; and how much of it has its own unit clauses
    cdef int refutation  # a clause that is false without any assumption
    cdef Clause* clauses
    cdef Literal* literals
    cdef signed char* value  # of each literal: 1, -1, or 0
    cdef int* buckets
    cdef Ints lemma, trail, levels, assumed, vacant, chain, hinted

    def __cinit__(self, int variables, const int[::1] formula):
        self.literals = <Literal*>calloc(2 * <size_t>variables + 2, sizeof(Literal))
        self.value = <signed char*>calloc(2 * <size_t>variables + 2, 1)
        self.buckets = <int*>calloc(BUCKETS, sizeof(int))
        if not (self.literals and self.value and self.buckets and 0 <= variables < INT32_MAX // 2):
            raise MemoryError
        self.variables = variables
        cdef int64_t start = 0
        cdef int place
        with nogil:
            self.store()  # no clause has the place 0
            while start < formula.shape[0]:
                start = self.read(formula, start)
                place = self.store()
                if self.lemma.size > 1:
                    self.watch(place)
                elif not self.lemma.size or self.value[self.lemma.items[0]] < 0:
                    self.refutation = place
                elif not self.value[self.lemma.items[0]]:
                    self.assign(self.lemma.items[0], place)
        self.originals = self.places

    def __dealloc__(self):
        cdef int i
        for i in range(self.places):
            free(self.clauses[i].literals.items)
        for i in range(2 * self.variables + 2 if self.literals else 0):
            free(self.literals[i].watches.items)
        cdef void* blocks[11]
        blocks[:4] = [<void*>self.clauses, <void*>self.literals, <void*>self.value, <void*>self.buckets]
        blocks[4:8] = [self.lemma.items, self.trail.items, self.levels.items, self.assumed.items]
        blocks[8:] = [self.vacant.items, self.chain.items, self.hinted.items]
        for i in range(11):
            free(blocks[i])

    def hints(self, const int[::1] steps, int64_t start, Flag flag):
        """The hinted steps for some of these from `start` on; where to go on; and whether that failed."""
        cdef bint holds = True
        cdef int64_t end
        self.hinted.size = 0
        with nogil:
            self.settle()
            while holds and start < steps.shape[0] and self.hinted.size < ENOUGH and not stopped(flag):
                end = self.read(steps, start + (steps[start] == DELETE))
                if steps[start] == DELETE:
                    self.delete()
                else:
                    holds = self.derive()
                start = end if holds else start
        packed = (<char*>self.hinted.items)[:sizeof(int) * self.hinted.size] if self.hinted.size else b""
        return np.frombuffer(packed, np.int32), start, not holds

    cdef int64_t read(self, const int[::1] numbers, int64_t start) except -1 nogil:
        """Take a clause as the lemma, less its repeated literals. Returns where the next begins."""
        cdef int literal, i
        self.lemma.size = 0
        while numbers[start]:
            if not -self.variables <= numbers[start] <= self.variables:
                with gil:
                    raise IndexError("no such variable")
            literal = 2 * abs(numbers[start]) + (numbers[start] < 0)
            if not self.literals[literal].seen:
                self.literals[literal].seen = True
                push(&self.lemma, literal)
            start += 1
        for i in range(self.lemma.size):
            self.literals[self.lemma.items[i]].seen = False
        return start + 1

    cdef Word key(self) noexcept nogil:
        cdef Word key = 0, state
        cdef int i
        for i in range(self.lemma.size):
            state = self.lemma.items[i]
            key += random_word(&state)
        return key

    cdef int store(self) except -1 nogil:
        """Give the lemma a place."""
        cdef int place = self.places, i
        if self.vacant.size:
            self.vacant.size -= 1
            place = self.vacant.items[self.vacant.size]
        else:
            if place == self.room:
                self.clauses = <Clause*>resized(self.clauses, more_room(place), sizeof(Clause), False)
                self.room = more_room(place)
            self.places += 1
        self.clauses[place] = Clause(Ints(NULL, 0, 0), 0, self.key())
        for i in range(self.lemma.size):
            push(&self.clauses[place].literals, self.lemma.items[i])
        self.held += self.lemma.size + 16
        return place

    cdef int watch(self, int place) except -1 nogil:
        cdef Clause* clause = &self.clauses[place]
        cdef int i
        clause.next = self.buckets[clause.key % BUCKETS]
        self.buckets[clause.key % BUCKETS] = place
        for i in range(2):
            push(&self.literals[clause.literals.items[i]].watches, place)
            push(&self.literals[clause.literals.items[i]].watches, clause.literals.items[1 - i])
        return 0

    cdef int delete(self) except -1 nogil:
        """Forget the clause with the lemma's literals, unless it is a unit, or there is none."""
        cdef Word key = self.key()
        cdef int* link = &self.buckets[key % BUCKETS]
        while link[0] and self.clauses[link[0]].key != key:
            link = &self.clauses[link[0]].next
        if not link[0] or self.refutation:
            return 0
        cdef int place = link[0], literal, i, j
        cdef Clause* clause = &self.clauses[place]
        cdef Ints* watches
        link[0] = clause.next
        for i in range(2):
            literal = clause.literals.items[i]
            if self.value[literal] > 0 and self.literals[literal].reason == place:
                self.backtrack(self.literals[literal].level - 1)
            watches = &self.literals[literal].watches
            watches.size -= 2
            j = watches.size
            while watches.items[j] != place:
                j -= 2
            watches.items[j] = watches.items[watches.size]
            watches.items[j + 1] = watches.items[watches.size + 1]
        free(clause.literals.items)
        clause.literals.items = NULL
        if place >= self.originals:
            self.held -= clause.literals.size + 16
            push(&self.vacant, place)
        return 0

    cdef inline int assign(self, int literal, int reason) except -1 nogil:
        self.value[literal], self.value[literal ^ 1] = 1, -1
        self.literals[literal].reason, self.literals[literal].level = reason, self.levels.size
        return push(&self.trail, literal)

    cdef void backtrack(self, int level) noexcept nogil:
        if level < self.levels.size:
            while self.trail.size > self.levels.items[level]:
                self.trail.size -= 1
                self.value[self.trail.items[self.trail.size]] = 0
                self.value[self.trail.items[self.trail.size] ^ 1] = 0
            self.levels.size, self.assumed.size, self.propagated = level, level, self.trail.size

    cdef int propagate(self) except -1 nogil:
        """Returns a clause that has become false, or 0."""
        cdef int conflict = 0, false, place, other, kept, i, j
        cdef signed char* value = self.value
        cdef Ints watches, literals
        while not conflict and self.propagated < self.trail.size:
            false = self.trail.items[self.propagated] ^ 1
            self.propagated += 1
            watches, kept = self.literals[false].watches, 0
            # Most of the time goes to fetching clauses, so those that need a look are sorted out first.
            for i in range(0, watches.size, 2):
                place, other = watches.items[i], watches.items[i + 1]
                watches.items[i], watches.items[i + 1] = watches.items[kept], watches.items[kept + 1]
                watches.items[kept], watches.items[kept + 1] = place, other
                kept += 2 * (value[other] > 0)
            for i in range(kept, watches.size, 2):
                prefetch(&self.clauses[watches.items[min(i + 4 * AHEAD, watches.size - 2)]])
                prefetch(self.clauses[watches.items[min(i + 2 * AHEAD, watches.size - 2)]].literals.items)
                place, other = watches.items[i], watches.items[i + 1]
                if not conflict:
                    literals = self.clauses[place].literals
                    other = literals.items[0] ^ literals.items[1] ^ false
                    if value[other] <= 0:
                        j = replacement(literals, value)
                        if j:
                            push(&self.literals[literals.items[j]].watches, place)
                            push(&self.literals[literals.items[j]].watches, other)
                            literals.items[0], literals.items[1] = other, literals.items[j]
                            literals.items[j] = false
                            continue
                        elif value[other]:
                            conflict = place
                        else:
                            self.assign(other, place)
                watches.items[kept], watches.items[kept + 1] = place, other
                kept += 2
            self.literals[false].watches.size = kept
        return conflict

    cdef int settle(self) except -1 nogil:
        """Without assumptions, propagate, and make a unit clause of each literal that follows."""
        cdef int literal
        if self.levels.size or self.refutation:
            return 0
        self.refutation = self.propagate()
        while self.stated < self.trail.size:
            literal = self.trail.items[self.stated]
            self.stated += 1
            if self.clauses[self.literals[literal].reason].literals.size > 1:
                self.lemma.size = 0
                push(&self.lemma, literal)
                self.literals[literal].reason = self.state(self.literals[literal].reason)
        return 0

    cdef int derive(self) except -1 nogil:
        """Assume the lemma's literals false, one on each level, until there is a conflict."""
        cdef int conflict = self.refutation, level = 0, literal
        if conflict:
            return self.lemma.size or self.state(conflict)
        cdef int most = min(self.assumed.size, self.lemma.size)
        while level < most and self.assumed.items[level] == self.lemma.items[level]:
            level += 1
        self.backtrack(level)
        conflict = self.propagate()
        while not conflict and level < self.lemma.size:
            literal = self.lemma.items[level]
            level += 1
            push(&self.levels, self.trail.size)
            push(&self.assumed, literal)
            if self.value[literal] > 0:
                conflict = self.literals[literal].reason
                if not conflict:  # a tautology, which no hint will need
                    self.backtrack(level - 1)
                    return True
            elif not self.value[literal]:
                self.assign(literal ^ 1, 0)
                conflict = self.propagate()
        if conflict:
            literal = self.state(conflict)
            self.backtrack(level - 1)
            self.attach(literal)
            self.settle()
        return conflict != 0

    cdef int state(self, int conflict) except -1 nogil:
        """Store the lemma, and write its step, with the reasons behind a false clause. Returns its place."""
        cdef int place = self.store(), behind = self.trail.size, waiting = 0, clause = conflict, literal, i
        cdef Ints literals
        push(&self.hinted, place)
        for i in range(self.lemma.size):
            push(&self.hinted, external(self.lemma.items[i]))
        push(&self.hinted, 0)
        cdef int units = self.hinted.size
        self.chain.size = 0
        while clause or waiting:
            if clause:
                push(&self.chain, clause)
            literals = self.clauses[clause].literals
            for i in range(literals.size):
                literal = literals.items[i] ^ 1
                if self.value[literal] > 0 and not self.literals[literal].seen:
                    self.literals[literal].seen = True
                    if self.literals[literal].level:
                        waiting += 1
                    else:
                        push(&self.hinted, literal)
            clause = 0
            if waiting:
                behind -= 1
                while not self.literals[self.trail.items[behind]].seen:
                    behind -= 1
                self.literals[self.trail.items[behind]].seen = False
                clause, waiting = self.literals[self.trail.items[behind]].reason, waiting - 1
        for i in range(units, self.hinted.size):
            self.literals[self.hinted.items[i]].seen = False
            self.hinted.items[i] = self.literals[self.hinted.items[i]].reason
        for i in reversed(range(self.chain.size)):
            push(&self.hinted, self.chain.items[i])
        push(&self.hinted, 0)
        return place

    cdef inline int falsity(self, int literal) noexcept nogil:
        """The level from which it is false."""
        return self.literals[literal ^ 1].level if self.value[literal] < 0 else INT32_MAX

    cdef int attach(self, int place) except -1 nogil:
        """Watch the two literals that are false the least, and go back to where the clause forces one."""
        cdef Ints literals = self.clauses[place].literals
        cdef int i, j
        for i in range(min(literals.size, 2)):
            for j in range(i + 1, literals.size):
                if self.falsity(literals.items[j]) > self.falsity(literals.items[i]):
                    literals.items[i], literals.items[j] = literals.items[j], literals.items[i]
        if literals.size > 1:
            self.watch(place)
        cdef int level = self.falsity(literals.items[1]) if literals.size > 1 else 0
        if level < INT32_MAX:
            self.backtrack(level)
            if not self.value[literals.items[0]]:
                self.assign(literals.items[0], place)
            elif self.value[literals.items[0]] < 0:
                if level:
                    self.backtrack(level - 1)
                else:
                    self.refutation = place
        return 0
