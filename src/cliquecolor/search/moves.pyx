"""The moves of the local search. See `cliquecolor.search.local`."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word, random_below, stopped

cdef enum:
    WEIGHT = 10  # of a clique that has given no trouble
    BUMP = 3  # that it gains when it stays violated
    SAMPLE = 3  # violated cliques among which a move is chosen
    BARRED = 1 << 30  # the cost of a color outside a vertex's domain


cdef struct Move:
    int vertex
    int color
    int change  # in the weight of the violated cliques


@cython.final
cdef class Walker:
    """A coloring with colors 0..k-1, and the tables that price each change to it.

    `allowed` has a row of k truth values for each vertex. The vertices take their `colors`. Those that have
    -1 then take their cheapest, in this `order`.
    """

    cdef int k
    cdef const int64_t[::1] starts, first
    cdef const int[::1] members, through
    cdef readonly int[::1] weight  # of each clique
    cdef readonly int[::1] color  # of each vertex
    cdef int[:, ::1] missing  # by clique and color: how many of its vertices lack that
    cdef readonly int[:, ::1] cost  # by vertex: the weight of its cliques that are otherwise of the color
    cdef int[::1] violated  # the monochromatic cliques
    cdef int[::1] place  # of each clique among those
    cdef readonly int violations
    cdef int bumps
    cdef Word random

    def __init__(self, incidence, allowed, colors, const int[::1] order, Word random):
        self.starts, self.members, self.first, self.through = incidence
        sizes = np.diff(incidence.starts).astype(np.int32)
        self.k, self.random = allowed.shape[1], random
        self.weight, self.color = np.zeros(len(sizes), np.int32), colors
        self.missing = np.repeat(sizes[:, None], self.k, axis=1)
        self.cost = ~allowed * np.int32(BARRED)
        self.violated, self.place = np.empty((2, len(sizes)), np.int32)
        cdef int clique, c
        cdef int64_t i
        with nogil:
            for clique in range(self.weight.shape[0]):  # in the order of the memory, which `join` is not
                for i in range(self.starts[clique], self.starts[clique + 1]):
                    c = self.color[self.members[i]]
                    if c >= 0:
                        self.count_in(clique, c)
                self.reweigh(clique, WEIGHT)
            for i in range(order.shape[0]):
                self.join(order[i], self.cheapest_color(order[i]))

    def walk(self, int64_t steps, Flag flag):
        """Move until no clique is violated or the steps are spent."""
        cdef int first, count, v
        cdef Move move
        with nogil:
            while self.violations and steps > 0 and not stopped(flag):
                first, count = random_below(&self.random, self.violations), min(self.violations, SAMPLE)
                move = self.best_move(first, count)
                steps -= 10 + 4 * count * self.k
                if move.change >= 0:
                    self.reweigh(self.violated[first], BUMP)
                    self.bumps += 1
                    if self.bumps > self.color.shape[0]:
                        self.forget()
                        steps -= self.weight.shape[0] // 4
                if move.change <= 0:
                    v = move.vertex
                    self.leave(v)
                    self.join(v, move.color)
                    steps -= 2 * (self.first[v + 1] - self.first[v])

    cdef Move best_move(self, int first, int count) noexcept nogil:
        """The best move in some violated cliques. Ties go by chance."""
        cdef Move best = Move(-1, -1, BARRED // 2)
        cdef int ties = 0, j, clique, v, c, change, now
        cdef int64_t i
        for j in range(first, first + count):
            clique = self.violated[j if j < self.violations else j - self.violations]
            for i in range(self.starts[clique], self.starts[clique + 1]):
                v = self.members[i]
                now = self.cost[v, self.color[v]]
                for c in range(self.k):
                    change = self.cost[v, c] - now
                    if change <= best.change and c != self.color[v]:
                        ties = ties + 1 if change == best.change else 1
                        if ties == 1 or random_below(&self.random, ties) == 0:
                            best = Move(v, c, change)
        return best

    cdef int cheapest_color(self, int v) noexcept nogil:
        cdef int offset = random_below(&self.random, self.k), best = offset, i
        for i in range(1, self.k):
            if self.cost[v, (offset + i) % self.k] < self.cost[v, best]:
                best = (offset + i) % self.k
        return best

    cdef void leave(self, int v) noexcept nogil:
        cdef int c = self.color[v], clique, last
        cdef int64_t i
        for i in range(self.first[v], self.first[v + 1]):
            clique = self.through[i]
            if self.missing[clique, c] <= 1:
                self.charge(clique, c, v, -self.weight[clique])
                if self.missing[clique, c] == 0:
                    self.violations -= 1
                    last = self.violated[self.violations]
                    self.violated[self.place[clique]], self.place[last] = last, self.place[clique]
            self.missing[clique, c] += 1

    cdef void join(self, int v, int c) noexcept nogil:
        cdef int clique
        cdef int64_t i
        self.color[v] = c
        for i in range(self.first[v], self.first[v + 1]):
            clique = self.through[i]
            self.count_in(clique, c)
            if self.missing[clique, c] <= 1:
                self.charge(clique, c, v, self.weight[clique])

    cdef inline void count_in(self, int clique, int c) noexcept nogil:
        self.missing[clique, c] -= 1
        if self.missing[clique, c] == 0:
            self.violated[self.violations], self.place[clique] = clique, self.violations
            self.violations += 1

    cdef inline void charge(self, int clique, int c, int v, int amount) noexcept nogil:
        """Add to the cost of c for the vertices besides v that would complete the clique, or do so now."""
        cdef bint whole = self.missing[clique, c] == 0
        cdef int64_t i
        cdef int u
        for i in range(self.starts[clique], self.starts[clique + 1]):
            u = self.members[i]
            if u != v and (whole or self.color[u] != c):
                self.cost[u, c] += amount

    cdef void reweigh(self, int clique, int amount) noexcept nogil:
        cdef int c
        self.weight[clique] += amount
        for c in range(self.k):
            if self.missing[clique, c] <= 1:
                self.charge(clique, c, -1, amount)

    cdef void forget(self) noexcept nogil:
        """Halve the extra weights, so that they tell of recent trouble."""
        cdef int clique
        self.bumps = 0
        for clique in range(self.weight.shape[0]):
            if self.weight[clique] > WEIGHT:
                self.reweigh(clique, -((self.weight[clique] - WEIGHT + 1) // 2))
