"""Improving a branch decomposition by simulated annealing.

A rotation exchanges a node with its uncle, and changes the classes of just one node, its parent. A move
walks a subtree up the tree and down again by rotations, and keeps the walk as far as its best stop. Classes
are told apart by a hash of their outside neighbors alone: a mistake could cost width but not correctness.
"""

import numpy as np

from cliquecolor.cliques.prices import bit_matrix
from cliquecolor.core import tuning
from cliquecolor.decompositions.branch import unnest

cimport cython
from libc.math cimport log

from cliquecolor.core.bits cimport Flag, Word, random_below, random_fraction, random_word, stopped
from cliquecolor.core.bitsets cimport has

# In each phase a node costs its width to some power, at some temperature. Low powers free misplaced subtrees.
_PHASES = ((1, 0.3), (2, 4), (3, 10), (4, 10))

cdef enum:
    LONGEST_WALK = 24


cdef struct Class:
    Word vertex  # one of its members
    Word inside  # the XOR of its members' random words
    Word outside  # and that of its outside neighbors'


def annealing_bytes(n, width):
    return n * (n // 8 + 96 * (width + tuning.WIDTH_SLACK) + 400)


def anneal(graph, merges, width, enough, limits, seed):
    """Merges no wider than the given ones, which have this width. The search ends at width `enough`."""
    n, cap = graph.n, width + tuning.WIDTH_SLACK
    cdef Annealer tree = Annealer(bit_matrix(graph), merges, cap, seed & ~<Word>0)
    moves = min(3000 + 30 * n, tuning.PHASE_MOVES)
    best, children, last_gain = tree.quality(), np.array(tree.child), -1
    for round_ in range(tuning.MOST_PHASES):
        if best[0] <= enough or round_ - last_gain > tuning.IDLE_PHASES:
            break
        for power, temperature in _PHASES:
            tree.anneal(np.arange(2.0 * cap + 1) ** power / temperature, moves, limits.flag)
            limits.report("improving the branch decomposition", round_, tuning.MOST_PHASES)
            if tree.quality() < best:
                best, children, last_gain = tree.quality(), np.array(tree.child), round_
    return unnest(tree.root, dict(enumerate(children[n:].tolist(), n)), range(n))


@cython.final
@cython.internal
cdef class Annealer:
    """A branch decomposition in which no node keeps more than `cap` classes."""

    cdef int n, root, cap
    cdef const Word[:, ::1] adjacent
    cdef int[::1] parent, width
    cdef int[:, ::1] child
    cdef Class[:, ::1] classes
    cdef const double[::1] price  # of a node, by its width
    cdef Word random

    def __init__(self, const Word[:, ::1] adjacent, merges, int cap, Word random):
        cdef int n = len(merges) + 1, t, u, v
        self.n, self.root, self.cap, self.adjacent, self.random = n, 2 * n - 2, cap, adjacent, random
        self.child = np.concatenate((np.full((n, 2), -1, np.int32), merges))
        self.parent, self.width = np.full(2 * n - 1, -1, np.int32), np.ones(2 * n - 1, np.int32)
        self.classes = np.zeros((2 * n - 1, 2 * cap), "u8,u8,u8")
        with nogil:
            for v in range(n):
                self.classes[v, 0] = Class(v, random_word(&self.random), 0)
                for u in range(v):
                    self.classes[v, 0].outside ^= self.classes[u, 0].inside * self.edges(v, u)
                    self.classes[u, 0].outside ^= self.classes[v, 0].inside * self.edges(v, u)
            for t in range(n, 2 * n - 1):
                self.parent[self.child[t, 0]] = self.parent[self.child[t, 1]] = t
                self.find_classes(t)

    cdef tuple quality(self):
        """The width, and how many nodes have it."""
        widths = self.width.base
        return widths.max(), np.count_nonzero(widths == widths.max())

    cdef anneal(self, const double[::1] price, int moves, Flag flag):
        """Move so many times, by the Metropolis rule at temperature 1."""
        cdef double allowed
        cdef int x
        self.price = price
        with nogil:
            while moves and not stopped(flag):
                allowed = -log(random_fraction(&self.random))
                x = random_below(&self.random, self.root)
                self.walk(x, allowed, random_word(&self.random))
                moves -= 1

    cdef void walk(self, int x, double allowed, Word choices) noexcept nogil:
        """Walk x, and keep the best stop that raises the cost by no more than is allowed."""
        cdef int climb = <int>((choices & 15) >> (choices >> 4 & 3)) - 1  # steps up before the one across
        cdef int steps = 0, kept = 0, sibling, moved, changed, i
        cdef int undo[LONGEST_WALK]
        cdef double change = 0
        while steps < LONGEST_WALK:
            sibling = self.sibling(x)
            if steps <= climb and self.parent[x] != self.root:
                moved = x if steps < climb else sibling
            elif sibling >= self.n and (steps == 0 or steps > climb):
                moved, climb = self.child[sibling, choices >> (6 + steps) & 1], -1
            else:
                break
            changed = self.parent[moved]
            undo[steps] = self.sibling(changed)
            steps += 1
            change -= self.price[self.width[changed]]
            self.rotate(moved)
            change += self.price[self.width[changed]]
            if self.width[changed] > self.cap:
                break
            if change <= allowed:
                allowed, kept = change, steps
        for i in reversed(range(kept, steps)):
            self.rotate(undo[i])

    cdef void rotate(self, int x) noexcept nogil:
        """Exchange x with its uncle."""
        cdef int parent = self.parent[x], grandparent = self.parent[parent]
        cdef int uncle = self.sibling(parent), sibling = self.sibling(x)
        self.child[parent, 0], self.child[parent, 1], self.parent[uncle] = sibling, uncle, parent
        self.child[grandparent, 0], self.child[grandparent, 1], self.parent[x] = parent, x, grandparent
        self.find_classes(parent)

    cdef void find_classes(self, int t) noexcept nogil:
        cdef Class* classes = &self.classes[t, 0]
        cdef const Class* across
        cdef Class own
        cdef int width = 0, side, i, j
        for side in range(2):
            across = &self.classes[self.child[t, 1 - side], 0]
            for i in range(self.width[self.child[t, side]]):
                own = self.classes[self.child[t, side], i]
                for j in range(self.width[self.child[t, 1 - side]]):
                    own.outside ^= across[j].inside * self.edges(own.vertex, across[j].vertex)
                j = 0
                while j < width and classes[j].outside != own.outside:
                    j += 1
                if j == width:
                    classes[j] = own
                    width += 1
                else:
                    classes[j].inside ^= own.inside
        self.width[t] = width

    cdef inline Word edges(self, Word u, Word v) noexcept nogil:
        return has(&self.adjacent[u, 0], v)

    cdef inline int sibling(self, int x) noexcept nogil:
        return self.child[self.parent[x], 0] + self.child[self.parent[x], 1] - x
