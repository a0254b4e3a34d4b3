"""The whole solver for a graph of up to 64 vertices, in one call.

No neighborhood contains a maximal clique, so two colors suffice if the rest of the graph contains none
either. That settles nearly every small graph without listing its cliques. For the others the cliques are
listed, and colored by backtracking with 2, 3, ... colors. Cliques of one size need no list for that.
"""

import numpy as np

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP
from cliquecolor.cliques.word_graph cimport list_cliques, list_sized, pack
from cliquecolor.core.bits cimport bit, low_bits, lowest, popcount

NAME = "backtracking"
MOST_VERTICES = WORD

cdef enum:
    MAXIMAL = 0
    MAXIMUM = -1
    MOST_CLIQUES = 1 << 15
    PEELING_STEPS = 1200
    PEELING_MOVES = 10
    BANNING_STEPS = 2000
    LISTING_STEP = 8  # the work of one step of Bron and Kerbosch's search
    STEP = 50  # and of one branch of the others, apart from its pass over the cliques


cdef struct Choice:
    int vertex
    int color
    Word banned  # by that color before


def color_small(graph, kind, int most, int64_t budget):
    """A lower bound, and a coloring that meets it unless that is over `most` or the budget is spent."""
    if not 0 < graph.n <= WORD:
        raise ValueError(f"{graph.n} vertices do not fit a word")
    cdef SmallSolver solver = SmallSolver(kind)
    cdef int color, v
    solver.n = graph.n
    pack(graph.indptr, graph.indices, solver.adjacent)
    if not solver.settle(2, most, budget):
        return solver.lower, None
    cdef int[::1] colors = np.empty(solver.n, np.int32)
    for color in range(solver.lower):
        for v in range(solver.n):
            if solver.members[color] & bit(v):
                colors[v] = color + 1
    return solver.lower, colors.base


@cython.final
cdef class SmallSolver:
    def __cinit__(self, kind):
        self.size = MAXIMAL if kind == "maximal" else MAXIMUM if kind == "maximum" else min(kind, WORD + 1)
        self.cliques = <Word*>PyMem_Malloc(MOST_CLIQUES * sizeof(Word))
        if not self.cliques:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.cliques)

    cdef bint settle(self, int least, int most, int64_t budget) noexcept nogil:
        """Raise `lower` as far as the budget allows, or past `most`. True if `members` then meet it.

        It need not try fewer than `least` colors, and so is a lower bound only above that.
        """
        cdef int degree = 0, hub = 0, answer, v
        cdef Word clique
        for v in range(self.n):
            self.weights[v] = popcount(self.adjacent[v])
            if self.weights[v] >= degree:
                degree, hub = self.weights[v], v
        self.lower, self.members[0], answer = min(self.n, 1), low_bits(self.n), degree
        if self.size > 0:
            answer = list_sized(self.adjacent, low_bits(self.n), self.size, &clique, 1, budget // STEP)
        if answer <= 0:
            return answer != GAVE_UP
        self.lower, self.count = 2, 0 if self.size < 4 else 4 * self.n
        if self.size <= 0:
            if self.peels(hub):  # maximum cliques are among the maximal ones
                return True
            if not self.list_all(budget // LISTING_STEP):
                return False
            self.weigh()
        self.lower = max(2, least)
        while self.lower <= most:
            answer = self.backtrack(self.lower, budget // (STEP + self.count))
            if answer:
                return answer != GAVE_UP
            self.lower += 1
        return False

    cdef bint peels(self, int hub) noexcept nogil:
        """Whether the neighborhood of `hub` and the rest are a clique coloring, or a few moves from one."""
        cdef Word everything = low_bits(self.n), side = everything & ~self.adjacent[hub], moved = 0, clique
        cdef bint other_is_free = True
        cdef int64_t found
        for _ in range(PEELING_MOVES):
            found = list_cliques(self.adjacent, side, everything ^ side, &clique, 1, PEELING_STEPS)
            if found == GAVE_UP or (found and not clique & ~moved):
                return False
            if found:
                side ^= bit(lowest(clique & ~moved))
                moved |= bit(lowest(clique & ~moved))
                other_is_free = False
            elif other_is_free:
                self.members[0], self.members[1] = side, everything ^ side
                return True
            else:
                side, other_is_free = everything ^ side, True
        return False

    cdef bint list_all(self, int64_t steps) noexcept nogil:
        cdef Word everything = low_bits(self.n)
        cdef int64_t count = list_cliques(self.adjacent, everything, 0, self.cliques, MOST_CLIQUES, steps)
        cdef int64_t i
        self.count = count
        if count == GAVE_UP or count == MOST_CLIQUES:
            return False
        if self.size == MAXIMUM:
            self.count = 1
            for i in range(1, count):
                if popcount(self.cliques[i]) > popcount(self.cliques[0]):
                    self.count = 0
                if not self.count or popcount(self.cliques[i]) == popcount(self.cliques[0]):
                    self.cliques[self.count] = self.cliques[i]
                    self.count += 1
        return True

    cdef void weigh(self) noexcept nogil:
        cdef int64_t i, weight
        cdef Word clique
        for i in range(self.n):
            self.weights[i] = 0
        for i in range(self.count):
            clique = self.cliques[i]
            weight = 1 << max(20 - 2 * popcount(clique), 0)
            while clique:
                self.weights[lowest(clique)] += weight
                clique &= clique - 1

    cdef int backtrack(self, int k, int64_t steps) noexcept nogil:
        """1 if k colors suffice, 0 if not, or GAVE_UP."""
        cdef Choice trail[WORD]
        cdef Word uncolored = low_bits(self.n)
        cdef int depth = 0, color, v
        for color in range(k):
            self.members[color] = self.banned[color] = 0
        v, color = self.most_constrained(k, uncolored), 0
        for _ in range(steps):
            while color < k and self.banned[color] & bit(v):
                color += 1
            if color < k and (color == 0 or self.members[color - 1]):  # unused colors are all alike
                trail[depth] = Choice(v, color, self.banned[color])
                depth += 1
                uncolored ^= bit(v)
                self.members[color] |= bit(v)
                if not uncolored:
                    return 1
                if self.size <= 0:
                    self.banned[color] = self.completing(self.members[color])
                elif not self.ban_beside(v, color):
                    break
                v, color = self.most_constrained(k, uncolored), 0
            elif depth == 0:
                return 0
            else:
                depth -= 1
                v, color = trail[depth].vertex, trail[depth].color
                uncolored ^= bit(v)
                self.members[color] ^= bit(v)
                self.banned[color] = trail[depth].banned
                color += 1
        return GAVE_UP

    cdef Word completing(self, Word members) noexcept nogil:
        """The vertices that are all that some clique has outside `members`."""
        cdef Word vertices = 0, rest
        cdef int64_t i
        for i in range(self.count):
            rest = self.cliques[i] & ~members
            vertices |= rest if rest & (rest - 1) == 0 else 0
        return vertices

    cdef bint ban_beside(self, int v, int color) noexcept nogil:
        """Ban the vertices that complete a clique of the size with v and its class. False if it gives up."""
        cdef Word near = self.members[color] & self.adjacent[v], common, rest
        cdef int64_t count = 1, i
        if self.size == 3:  # the most asked for
            while near:
                self.banned[color] |= self.adjacent[v] & self.adjacent[lowest(near)]
                near &= near - 1
            return True
        self.cliques[0] = 0
        if self.size > 2:
            count = list_sized(self.adjacent, near, self.size - 2, self.cliques, MOST_CLIQUES, BANNING_STEPS)
        for i in range(count):
            common, rest = self.adjacent[v], self.cliques[i]
            while rest:
                common &= self.adjacent[lowest(rest)]
                rest &= rest - 1
            self.banned[color] |= common
        return count != GAVE_UP

    cdef int most_constrained(self, int k, Word uncolored) noexcept nogil:
        """The heaviest vertex among those with the fewest colors left, as in DSATUR."""
        cdef Word one = 0, two = 0, three = 0, four = 0  # the vertices with at least so many
        cdef Word free, choices
        cdef int color, best
        for color in range(k):
            free = ~self.banned[color]
            four |= three & free
            three |= two & free
            two |= one & free
            one |= free
        if uncolored & ~two:
            return lowest(uncolored & ~one or uncolored & ~two)
        choices = uncolored & ~three or uncolored & ~four or uncolored
        best = lowest(choices)
        while choices:
            if self.weights[lowest(choices)] > self.weights[best]:
                best = lowest(choices)
            choices &= choices - 1
        return best
