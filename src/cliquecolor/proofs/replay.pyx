"""The hints for a tree of the branching search, which is gone through again without any scoring.

A tree is a cube of literals, a zero, and its nodes in preorder. An inner node is the literal that holds in
its first branch, and a leaf is a zero. Each leaf gives one lemma: the choices above it that its conflict
needs. That forces the second branch of the last of them. Nothing here is trusted.
"""

import numpy as np

from cliquecolor.proofs.checker.members import RejectedError

cimport cython
from libc.stdint cimport int64_t, uint16_t
from libc.string cimport memset

from cliquecolor.core.bits cimport Flag, stopped
from cliquecolor.core.memory cimport Arena
from cliquecolor.search.layers cimport (
    NARROW, NONE, SLOTS, Level, Path, count_clauses, descend, lay_out, narrow, number_of, propagate, push
)

MOST_VERTICES = 4096

cdef enum:
    ENOUGH = 1 << 16  # numbers in a batch, which then stays in the cache
    FAILED = -1


@cython.final
cdef class Replay:
    """For the formula of two colors, which has so many clauses and begins with those of these cliques."""

    cdef Arena arena
    cdef Path path
    cdef const int64_t[::1] starts, large
    cdef const int[::1] members, tree
    cdef int cliques, clauses  # the last lemma of each tree keeps its place, and counts among those
    cdef int64_t read  # of the tree
    cdef int conflict  # the place of a false clause, or 0
    cdef bint ended

    cdef unsigned char* needed  # by vertex, while a conflict is traced back
    cdef int* chain  # its hints, last first
    cdef int* lemmas_above  # by depth
    cdef int lemmas  # that force a vertex of the path; they have the places after the formula's
    cdef int* lemma_starts
    cdef uint16_t* lemma_vertices

    def __init__(self, int n, cliques, int clauses):
        self.arena, self.cliques, self.clauses = Arena(), len(cliques), clauses
        self.starts, self.members = cliques.starts, cliques.members
        self.large = np.flatnonzero(cliques.sizes > SLOTS)
        lay_out(&self.path, self.arena, n, cliques, True)
        self.needed = <unsigned char*>self.arena.take(n)
        memset(self.needed, 0, n)
        self.chain = <int*>self.arena.take(sizeof(int) * (n + 1))
        self.lemmas_above = <int*>self.arena.take(sizeof(int) * (n + 2))
        self.lemma_starts = <int*>self.arena.take(sizeof(int) * (n + 2))
        self.lemma_vertices = <uint16_t*>self.arena.take(sizeof(uint16_t) * (n + 1) * (n + 1))

    def hinted(self, number, tree, limits):
        """The hinted steps of a tree, in batches. The last of all refutes its cube."""
        self.begin(tree)
        while not self.ended and self.conflict != FAILED:
            batch = np.empty(ENOUGH + 2 * self.path.n + 8, np.int32)
            yield batch[: self.fill(batch, limits.flag)]
            limits.check()
        if not self.ended or self.read != len(tree):
            raise RejectedError(f"tree {number} fails: unit propagation does not refute its cube along it")
        self.clauses += 1

    cdef void begin(self, const int[::1] tree) noexcept:
        cdef int literal
        self.tree, self.read, self.ended, self.conflict = tree, 0, False, FAILED
        self.path.depth = self.lemmas = self.lemma_starts[0] = 0
        descend(&self.path)
        while literal := self.token():
            if not self.is_open(literal):
                return
            self.assign(abs(literal) - 1, literal > 0, 0)
        self.conflict = self.false_clause(0)

    cdef int fill(self, int[::1] batch, Flag flag) noexcept:
        cdef int size = 0
        with nogil:
            while size < ENOUGH and not self.ended and not stopped(flag):
                if self.conflict:
                    self.skip()
                while not self.conflict:
                    self.visit()
                if self.conflict == FAILED:
                    break
                size += self.learn(&batch[size])
        return size

    cdef inline int token(self) noexcept nogil:
        """Past the end there are leaves."""
        self.read += 1
        return self.tree[self.read - 1] if self.read <= self.tree.shape[0] else 0

    cdef inline bint is_open(self, int literal) noexcept nogil:
        return -self.path.n <= literal <= self.path.n and self.path.color[abs(literal) - 1] == NONE

    cdef inline void assign(self, int v, int color, int reason) noexcept nogil:
        push(&self.path, v, color)
        self.path.reason[v] = reason

    cdef inline int false_clause(self, int done) noexcept nogil:
        cdef const uint16_t* slots = propagate(&self.path, done, True)
        return number_of(&self.path, slots)[0] if slots else 0

    cdef void skip(self) noexcept nogil:
        """Pass over a subtree."""
        cdef int64_t leaves = 1
        cdef int token
        while leaves:
            token = self.token()
            leaves += -1 if token == 0 else 1 if token < NARROW else 0

    cdef void visit(self) noexcept nogil:
        """Follow a token at a node without a conflict. If the next node has one, pass over its subtree."""
        cdef Level* level = &self.path.levels[self.path.depth]
        cdef int token = self.token()
        if token == 0:
            self.conflict = self.large_conflict()
        elif token >= NARROW:
            self.thin(min(token - NARROW, level.layer.width))
        elif not self.is_open(token):
            self.conflict = FAILED
        else:
            level.colored, level.vertex, level.color = self.path.colored, abs(token) - 1, token > 0
            level.untried, self.lemmas_above[self.path.depth] = 1, self.lemmas
            descend(&self.path)
            self.assign(level.vertex, level.color, 0)
            self.conflict = self.false_clause(level.colored)
            if self.conflict:
                self.skip()

    cdef void thin(self, int largest) noexcept nogil:
        cdef Level* level = &self.path.levels[self.path.depth]
        cdef int first = 0, second = 0, size
        for size in range(2, largest + 1):
            first += count_clauses(&self.path, 0, size)
            second += count_clauses(&self.path, 1, size)
        if 2 * (first + second) < level.layer.clauses:
            narrow(&self.path, largest, first, second)

    cdef int large_conflict(self) noexcept nogil:
        cdef int64_t clique, i, j
        cdef int color
        for j in range(self.large.shape[0]):
            clique = self.large[j]
            i, color = self.starts[clique], self.path.color[self.members[self.starts[clique]]]
            while i < self.starts[clique + 1] and self.path.color[self.members[i]] == color:
                i += 1
            if color != NONE and i == self.starts[clique + 1]:
                return color * self.cliques + clique + 1
        return FAILED

    cdef inline void need(self, int place) noexcept nogil:
        """Mark the vertices of a clause."""
        cdef int64_t i
        if place > self.clauses:
            place -= self.clauses
            for i in range(self.lemma_starts[place - 1], self.lemma_starts[place]):
                self.needed[self.lemma_vertices[i]] = True
        else:
            place -= self.cliques if place > self.cliques else 0
            for i in range(self.starts[place - 1], self.starts[place]):
                self.needed[self.members[i]] = True

    cdef int learn(self, int* out) noexcept nogil:
        """Write the step for the conflict, and take the branch that it forces. Returns the step's length."""
        cdef Path* path = &self.path
        cdef Level* level = NULL
        cdef int hints = 1, size = 0, i, v
        self.chain[0] = self.conflict
        self.need(self.conflict)
        for i in reversed(range(path.colored)):
            v = path.trail[i]
            if self.needed[v] and path.reason[v]:
                self.chain[hints], hints = path.reason[v], hints + 1
                self.need(path.reason[v])
            elif self.needed[v]:
                size += 1
                out[size] = -v - 1 if path.color[v] else v + 1
            self.needed[v] = False
        while not level and path.depth > 1:
            path.depth -= 1
            if path.levels[path.depth].untried:
                if size and path.levels[path.depth].vertex == abs(out[1]) - 1:
                    level = &path.levels[path.depth]
                else:
                    self.skip()
        self.lemmas = 1 + (self.lemmas_above[path.depth] if level else 0)
        out[0], out[size + 1], out[size + hints + 2] = self.clauses + self.lemmas, 0, 0
        for i in range(hints):
            out[size + 2 + i] = self.chain[hints - 1 - i]
        self.conflict, self.ended = 0, not level
        if level:
            self.lemma_starts[self.lemmas] = self.lemma_starts[self.lemmas - 1] + size
            for i in range(size):
                self.lemma_vertices[self.lemma_starts[self.lemmas - 1] + i] = abs(out[1 + i]) - 1
            level.untried = 0
            descend(path)
            self.assign(level.vertex, 1 - level.color, out[0])
            self.conflict = self.false_clause(level.colored)
        return size + hints + 3
