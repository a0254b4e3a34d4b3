"""Simulated annealing on an elimination tree.

A *rotation* makes a vertex change places with its parent, so that the parent is forgotten first. The vertex
inherits the parent's scope, and only the parent's is new: that is all there is to price. Most rotations
change nothing, since they stay within a clique. So a move carries one vertex on, up or down, until a
rotation is refused.
"""

import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.core.traversal import breadth_first

cimport cython
from libc.math cimport log
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Flag, Word, random_below, random_fraction, random_word, stopped

cdef enum:
    NONE = -1
    LONGEST_MOVE = 64  # rotations


cdef struct Node:
    int parent
    int child  # the first
    int next  # sibling
    int previous
    int size  # of the scope
    int row  # that holds the scope


@cython.final
cdef class Annealer:
    """An elimination tree in which no scope may have more than `cap` vertices."""

    cdef const int64_t[::1] indptr
    cdef const int[::1] indices
    cdef Node[::1] nodes
    cdef int[:, ::1] scopes
    cdef int[::1] sized  # how many scopes have each size
    cdef int64_t[::1] marked  # for each vertex, the last rotation whose new scope had it
    cdef int[::1] best  # the parents when the width was last lowered
    cdef const double[::1] price  # of a scope, by its size
    cdef int64_t rotations, steps
    cdef Word random
    cdef readonly int width, best_width

    def __init__(self, graph, elimination, int cap, Word random):
        self.indptr, self.indices, self.random = graph.indptr, graph.indices, random
        self.nodes = np.full(graph.n, NONE, "i4,i4,i4,i4,i4,i4")
        self.scopes, self.sized = np.empty((graph.n, cap + 1), np.int32), np.zeros(cap + 2, np.int32)
        self.marked, self.best = np.zeros(graph.n, np.int64), np.empty(graph.n, np.int32)
        self.width = self.best_width = elimination.width
        cdef const int[::1] order = elimination.order, parent = elimination.parent
        cdef const int[::1] places = elimination.scopes
        cdef const int64_t[::1] starts = elimination.starts
        cdef int i, j, v
        for i in range(order.shape[0]):
            v = order[i]
            self.nodes[v].size, self.nodes[v].row = starts[i + 1] - starts[i], v
            self.sized[self.nodes[v].size] += 1
            for j in range(self.nodes[v].size):
                self.scopes[v, j] = order[places[starts[i] + j]]
            self.best[v] = order[parent[i]] if parent[i] < order.shape[0] else NONE
            self.attach(v, self.best[v])

    def order(self, bint narrowest):
        """An elimination order for the tree as it is, or as it was when it was first at its narrowest."""
        n, parent = self.nodes.shape[0], self.best.base if narrowest else self.nodes.base["f0"]
        tree = Graph.from_edges(n + 1, np.stack((np.arange(n), np.where(parent == NONE, n, parent)), axis=1))
        return np.flip(breadth_first(tree, n)[0][1:])

    def anneal(self, const double[::1] price, int64_t steps, Flag flag):
        """Move for so many steps, by the Metropolis rule at temperature 1."""
        cdef int v, u
        self.price, self.steps = price, steps
        with nogil:
            while self.steps > 0 and not stopped(flag):
                v = random_below(&self.random, self.nodes.shape[0])
                for _ in range(2):  # the widest of three
                    u = random_below(&self.random, self.nodes.shape[0])
                    v = u if self.nodes[u].size > self.nodes[v].size else v
                self.move(v, random_word(&self.random))

    cdef void move(self, int v, Word chance) noexcept nogil:
        cdef int lower
        self.steps -= 10
        for _ in range(1 + (LONGEST_MOVE >> (chance >> 1 & 7))):
            lower = v if chance & 1 else self.nodes[v].child
            self.steps -= 4
            if lower == NONE or self.nodes[lower].parent == NONE or not self.rotate(lower):
                return

    cdef inline int* scope(self, int v) noexcept nogil:
        return &self.scopes[self.nodes[v].row, 0]

    cdef inline bint depends_on(self, int c, int p) noexcept nogil:
        cdef const int* scope = self.scope(c)
        cdef int found = 0, j
        for j in range(self.nodes[c].size):
            found |= scope[j] == p
        return found

    cdef inline void mark_scope(self, int c) noexcept nogil:
        cdef const int* scope = self.scope(c)
        cdef int64_t* marked = &self.marked[0]
        cdef int64_t rotation = self.rotations
        cdef int j
        for j in range(self.nodes[c].size):
            marked[scope[j]] = rotation
        self.steps -= self.nodes[c].size + 4

    cdef bint rotate(self, int v) noexcept nogil:
        """Let v and its parent change places, unless the new scope is too dear."""
        cdef int p = self.nodes[v].parent, old = self.nodes[v].size, size = 1, c, j
        cdef const int* inherited = self.scope(p)
        cdef int64_t arc
        self.rotations += 1
        for arc in range(self.indptr[p], self.indptr[p + 1]):
            self.marked[self.indices[arc]] = self.rotations
        c = self.nodes[p].child
        while c != NONE:
            if c != v:
                self.mark_scope(c)
            c = self.nodes[c].next
        c = self.nodes[v].child
        while c != NONE:
            if self.depends_on(c, p):
                self.mark_scope(c)
            self.steps -= 4 + self.nodes[c].size // 2
            c = self.nodes[c].next
        for j in range(self.nodes[p].size):
            size += self.marked[inherited[j]] == self.rotations
        self.steps -= 30 + self.nodes[p].size + self.indptr[p + 1] - self.indptr[p]
        if size >= self.scopes.shape[1]:
            return False
        if size > old and self.price[size] - self.price[old] > -log(random_fraction(&self.random)):
            return False
        self.exchange(v, p)
        self.recount(old, size)
        return True

    cdef void exchange(self, int v, int p) noexcept nogil:
        """Carry out a rotation, whose new scope is marked."""
        cdef const int* inherited = self.scope(p)
        cdef int* scope = self.scope(v)
        cdef int size = 1, c = self.nodes[v].child, following, j
        scope[0] = v
        for j in range(self.nodes[p].size):
            scope[size] = inherited[j]
            size += self.marked[inherited[j]] == self.rotations
        self.nodes[v].size, self.nodes[p].size = self.nodes[p].size, size
        self.nodes[v].row, self.nodes[p].row = self.nodes[p].row, self.nodes[v].row
        while c != NONE:
            following = self.nodes[c].next
            if self.depends_on(c, p):
                self.attach(c, p)
            c = following
        self.attach(v, self.nodes[p].parent)
        self.attach(p, v)
        self.steps -= 20 + self.nodes[v].size

    cdef void recount(self, int old, int new) noexcept nogil:
        cdef int v
        self.sized[old] -= 1
        self.sized[new] += 1
        self.width = max(self.width, new)
        while not self.sized[self.width]:
            self.width -= 1
        if self.width < self.best_width:
            self.best_width = self.width
            for v in range(self.nodes.shape[0]):
                self.best[v] = self.nodes[v].parent

    cdef inline void attach(self, int v, int parent) noexcept nogil:
        """Move v under another parent, or under none."""
        cdef Node* node = &self.nodes[v]
        if node.next != NONE:
            self.nodes[node.next].previous = node.previous
        if node.previous != NONE:
            self.nodes[node.previous].next = node.next
        elif node.parent != NONE:
            self.nodes[node.parent].child = node.next
        node.parent, node.next, node.previous = parent, NONE, NONE
        if parent != NONE:
            node.next, self.nodes[parent].child = self.nodes[parent].child, v
            if node.next != NONE:
                self.nodes[node.next].previous = v
