"""Annealing over graphs of up to 64 vertices, on the number of partitions that are colorings.

A move flips an edge along with its images under a permutation, and then others, until the graph is in its
class again. The threshold of acceptance is drawn first, so a count ends there. A count of more than MANY is
only estimated. The *energy* is a count, or else MANY times an estimate, which puts it above all the counts.
"""

import numpy as np

from cliquecolor.core.graph import Graph

cimport cython
from libc.math cimport INFINITY, pow
from libc.stdint cimport int64_t
from libc.string cimport memcmp, memcpy

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP, take_lowest
from cliquecolor.cliques.word_graph cimport WORD, list_sized, pack, random_member
from cliquecolor.core.bits cimport Flag, Word, bit, low_bits, popcount, random_below, random_fraction, stopped
from cliquecolor.search.small cimport SmallSolver

MOST_COUNTED = MANY

cdef enum:
    MANY = 100000
    STEP = 20  # the work of a look at a pair of vertices
    TEST_STEPS = 500000  # and of a user's test
    CLIQUE_STEPS = 2000
    PROBES = 64  # for an estimate
    DOUBT = 8  # after so many moves an estimate is made anew, or a lucky one would hold the walk
    REPAIRS = 8
    TRIES = 3  # for an edge of a graph without triangles that displaces few others


@cython.final
cdef class Walk:
    """No move makes a clique of over `cap` vertices. Where edges do no harm, it adds all `pairs` that fit."""

    cdef SmallSolver solver
    cdef object where
    cdef Word* rows
    cdef Word state
    cdef int n, k, cap
    cdef int64_t[::1] image
    cdef int64_t[:, ::1] pairs
    cdef Word[:, ::1] without  # the rows of each forbidden induced subgraph, and its order

    def __init__(self, quest, start, image, int cap, pairs, Word seed):
        self.solver, self.k, self.where = SmallSolver(quest.problem.cliques), quest.problem.k, quest.where
        self.n = self.solver.n = start.n
        self.rows, self.image, self.cap, self.state = self.solver.adjacent, np.array(image), cap, seed
        is_free = quest.where is None and not quest.without  # a class may have no saturated graphs, or many
        saturates = (cap == 2 or self.solver.size > 0) and (is_free or seed & 1)
        self.pairs = np.array(pairs if saturates else [], np.int64).reshape(-1, 2)
        self.without = np.zeros((len(quest.without), WORD + 1), np.uint64)
        pack(start.indptr, start.indices, 1, self.rows)
        cdef int h
        for h, graph in enumerate(quest.without):
            pack(graph.indptr, graph.indices, 1, &self.without[h, 0])
            self.without[h, WORD] = graph.n

    def anneal(self, double heat, int64_t steps, Flag flag):
        """The least energy that it met, and the graph with that; or infinity and any graph."""
        cdef Word before[WORD]
        cdef Word best[WORD]
        cdef double now = INFINITY, least = INFINITY, allowed, energy
        cdef int64_t moves = 0, size = self.n * sizeof(Word)
        self.solver.steps = steps
        memcpy(best, self.rows, size)
        with nogil:
            while least and self.solver.steps > 0 and not stopped(flag):
                memcpy(before, self.rows, size)
                energy = allowed = INFINITY
                if now > MANY and moves % DOUBT == 0:
                    energy = INFINITY if self.obstacle() else self.energy(allowed)
                elif self.move() and memcmp(before, self.rows, size):
                    allowed = now * pow(random_fraction(&self.state), -heat)
                    allowed = allowed if now > MANY else min(allowed, MANY)
                    energy = self.energy(allowed)
                moves += 1
                if energy < allowed and (self.where is None or self.passes()):
                    now = energy
                elif now < INFINITY:
                    memcpy(self.rows, before, size)
                if now < least:
                    least = now
                    memcpy(best, self.rows, size)
        return least, graph_of(best, self.n)

    cdef double energy(self, double allowed) noexcept nogil:
        """Any number from `allowed` up may stand for another."""
        cdef double estimate = 0
        if self.solver.steps <= 0 or not self.solver.prepare():
            return INFINITY
        for _ in range(PROBES if allowed > MANY else 0):
            estimate += self.solver.partitions(self.k, INFINITY, &self.state) / PROBES
        if estimate > MANY / 4 and self.solver.steps > 0:
            return MANY * estimate
        cdef double count = self.solver.partitions(self.k, min(allowed, MANY + 1), NULL)
        return INFINITY if count == GAVE_UP else count if count <= MANY else <double>MANY * MANY

    cdef int passes(self) except -1 with gil:
        self.solver.steps -= TEST_STEPS
        return bool(self.where(graph_of(self.rows, self.n).to_networkx()))

    cdef bint move(self) noexcept nogil:
        """False if it leaves a forbidden induced subgraph."""
        cdef Word among = low_bits(self.n), others
        cdef int count = self.pairs.shape[0], u, v, w, i
        for _ in range(REPAIRS):
            self.solver.steps -= STEP * self.n
            u = random_member(&self.state, among)
            others = among & ~bit(u) & ~(self.rows[u] if count else 0)
            if not others:
                return False
            v = random_member(&self.state, others)
            for _ in range(1, TRIES if count and self.cap == 2 else 1):
                w = random_member(&self.state, others)
                v = w if popcount(self.rows[u] & self.rows[w]) < popcount(self.rows[u] & self.rows[v]) else v
            self.flip(u, v)
            while self.rows[u] & bit(v) and (others := self.clique(u, v)):
                self.flip(random_member(&self.state, others), u if random_below(&self.state, 2) else v)
            i = random_below(&self.state, count)
            for _ in range(count):
                i = (i or count) - 1
                u, v = self.pairs[i, 0], self.pairs[i, 1]
                if not self.rows[u] & bit(v) and not self.clique(u, v):
                    self.flip(u, v)
                    if self.clique(u, v):  # with its images
                        self.flip(u, v)
            among = self.obstacle()
            if not among:
                return True
        return False

    cdef void flip(self, int u, int v) noexcept nogil:
        cdef Word was = self.rows[u] >> v & 1
        while self.rows[u] >> v & 1 == was:
            self.rows[u] ^= bit(v)
            self.rows[v] ^= bit(u)
            u, v = self.image[u], self.image[v]

    cdef Word clique(self, int u, int v) noexcept nogil:
        """The rest of a clique that uv makes too large. If that is hard to tell, all that may be in one."""
        cdef Word common = self.rows[u] & self.rows[v]
        self.solver.steps -= STEP
        return common if list_sized(self.rows, common, self.cap - 1, &common, 1, CLIQUE_STEPS) else 0

    cdef Word obstacle(self) noexcept nogil:
        """The vertices of a forbidden induced subgraph, if one is found before the steps run out."""
        cdef Word left[WORD + 1]  # the places that each of its vertices has yet to try
        cdef int place[WORD]
        cdef Word taken
        cdef int depth, h, i
        for h in range(self.without.shape[0]):
            depth, left[0] = 0, low_bits(self.n)
            while depth >= 0 and self.solver.steps > 0:
                place[depth] = take_lowest(left + depth, 1)
                if place[depth] < 0:
                    depth -= 1
                    continue
                depth += 1
                taken, left[depth] = 0, low_bits(self.n)
                self.solver.steps -= STEP
                for i in range(depth):
                    taken |= bit(place[i])
                    left[depth] &= self.rows[place[i]] ^ ((self.without[h, depth] >> i & 1) - 1)
                if depth == <int>self.without[h, WORD]:
                    return taken
                left[depth] &= ~taken
        return 0


cdef graph_of(const Word* rows, int n):
    return Graph.from_edges(n, [(u, v) for v in range(n) for u in range(v) if rows[v] & bit(u)], range(n))
