"""The values of the induced subgraphs of a graph of up to 64 vertices, each with its own cliques.

The hereditary number is the greatest. The search for one that beats the best so far goes through the subsets,
and passes over most: the smallest such subgraph has no vertex of lower degree than the best, and a coloring
serves all the subsets in which some vertex extends each of its monochromatic cliques.
"""

cimport cython
from libc.stdint cimport INT64_MAX

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP
from cliquecolor.cliques.word_graph cimport list_cliques, pack
from cliquecolor.core.bits cimport bit, low_bits, lowest, popcount, stopped

MOST_VERTICES = WORD

cdef enum:
    CLASSES = 8  # of a coloring that is handed down
    CHECK_STEPS = 1800


def hereditary(graph, kind, int least, int most, int64_t steps, Flag flag):
    """The greatest value above `least`, or any above `most`; its vertices; and whether the search ended."""
    if not 0 < graph.n <= WORD:
        raise ValueError(f"{graph.n} vertices do not fit a word")
    cdef Subgraphs subgraphs = Subgraphs(kind, True, 10**9, steps or INT64_MAX, flag)
    cdef bint ended
    subgraphs.n, subgraphs.best = graph.n, least
    pack(graph.indptr, graph.indices, 1, subgraphs.adjacent)
    with nogil:
        ended = subgraphs.search(low_bits(subgraphs.n), most)
    return subgraphs.best, [v for v in range(graph.n) if subgraphs.attained_by & bit(v)], ended


@cython.final
cdef class Subgraphs:
    def __init__(self, kind, bint hereditary, int64_t budget, int64_t steps, Flag flag):
        self.solver, self.budget, self.steps, self.flag = SmallSolver(kind), budget, steps, flag
        self.hereditary = hereditary and self.solver.size <= 0  # no subgraph has more cliques of a size

    cdef int value(self, Word vertices, int most) noexcept nogil:
        """That of the subgraph, hereditary or not; or any above `most`; or GAVE_UP."""
        if not self.hereditary:
            return self.own_value(vertices, 2, most)
        self.best = 0
        return self.best if self.search(vertices, most) else GAVE_UP

    cdef int is_critical(self, int value) noexcept nogil:
        """Whether the loss of any one vertex lowers the graph's value, or GAVE_UP."""
        cdef Word everything = low_bits(self.n)
        cdef int without, v
        if self.core(everything, value - 1) != everything:  # a vertex of fewer neighbors can be colored last
            return False
        for v in range(self.n):
            without = self.value(everything ^ bit(v), value - 1)
            if without == GAVE_UP:
                return GAVE_UP
            if without >= value:
                return False
        return True

    cdef int own_value(self, Word vertices, int least, int most) noexcept nogil:
        """If it is at most `least`, that may come in its place. The other vertices lose their edges."""
        cdef int v
        self.solver.n = self.n if vertices else 0
        for v in range(self.n):
            self.solver.adjacent[v] = self.adjacent[v] & vertices if vertices & bit(v) else 0
        if self.solver.settle(least, most, self.budget) or self.solver.lower > most:
            return self.solver.lower
        return GAVE_UP

    cdef bint search(self, Word vertices, int most) noexcept nogil:
        """Raise `best`, until it is above `most` or no subset is left. False if it gives up."""
        cdef Subsets stack[WORD + 2]
        cdef Subsets now
        cdef int depth = 0, value, color
        cdef int64_t steps = self.steps
        cdef Word free
        cdef bint ended = True
        stack[0].least, stack[0].most = 0, vertices
        for color in range(CLASSES):
            stack[0].classes[color] = 0 if color else vertices
        while depth >= 0 and self.best <= most:
            now, depth, steps = stack[depth], depth - 1, steps - 1
            if steps < 0 or stopped(self.flag):
                return False
            now.most = self.core(now.most, self.best)
            if now.least & ~now.most or self.has_proper_coloring(now.most):
                continue
            if not (1 < self.best <= CLASSES and self.suits(now.classes, now.most, now.most)):
                value = self.own_value(now.most, self.best, WORD)
                if value > self.best:
                    self.best, self.attained_by = value, now.most
                for color in range(CLASSES if 0 <= value <= CLASSES else 0):
                    now.classes[color] = self.solver.members[color] if color < value else 0
                ended &= value != GAVE_UP
            free = now.most & ~now.least
            if not free or (1 < self.best and self.suits(now.classes, now.most, now.least)):
                continue
            stack[depth + 1] = stack[depth + 2] = now
            stack[depth + 1].least |= bit(lowest(free))
            stack[depth + 2].most ^= bit(lowest(free))
            depth += 2
        return ended or self.best > most

    cdef Word core(self, Word vertices, int degree) noexcept nogil:
        """What is left as the vertices of fewer neighbors go."""
        cdef Word waiting = vertices
        cdef int v
        while waiting:
            v, waiting = lowest(waiting), waiting & (waiting - 1)
            if popcount(self.adjacent[v] & vertices) < degree:
                vertices ^= bit(v)
                waiting |= self.adjacent[v] & vertices
        return vertices

    cdef bint has_proper_coloring(self, Word vertices) noexcept nogil:
        """By first fit, with the best number of colors. It would serve every subset."""
        cdef Word free
        for _ in range(self.best):
            free = vertices
            while free:
                vertices ^= bit(lowest(free))
                free &= ~self.adjacent[lowest(free)] & (free - 1)
        return not vertices

    cdef bint suits(self, const Word* classes, Word vertices, Word extending) noexcept nogil:
        """Whether one of the `extending` vertices is sure to extend each clique within a class."""
        cdef Word inside, clique
        cdef int color
        for color in range(CLASSES):
            inside = classes[color] & vertices
            if popcount(inside) < 2:
                continue
            if list_cliques(self.adjacent, inside, extending & ~inside, &clique, 1, CHECK_STEPS):
                return False
        return True
