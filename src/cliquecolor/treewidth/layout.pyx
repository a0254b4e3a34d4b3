"""The sizes of the tables, and the arrays that all kernels of a walk share. The .pxd file has the layout."""

import numpy as np

cimport cython

from cliquecolor.core.bits cimport low_bits, popcount


cdef class Layout:
    def __init__(self, plan, domains, bint counting):
        self.vertex, _, self.scope_starts, self.scopes, self.child_starts, self.children = plan
        self.radix, self.first, self.palette = domains.sizes, domains.first, domains.palette
        self.symmetric, self.capacity = domains.symmetric, 1 if counting else 64

    def cells(self):
        """The size of each table, in floating point since it can be astronomical."""
        cdef double[::1] cells = np.ones(self.vertex.shape[0])
        cdef Shape shape
        cdef int t, j
        with nogil:
            for t in range(cells.shape[0]):
                find_shape(self, t, &shape)
                for j in range(self.symmetric, shape.packed):
                    cells[t] = min(cells[t] * shape.radix[j], 1e200)
        return cells.base

    def oracle_dimensions(self, const Word[::1] near):
        """The most neighbors that any step's vertex has outside a cell."""
        cdef Shape shape
        cdef int most = 0, t
        with nogil:
            for t in range(near.shape[0]):
                find_shape(self, t, &shape)
                most = max(most, popcount(near[t] & low_bits(shape.packed)))
        return most


@cython.final
cdef class Tables(Layout):
    def __init__(self, plan, domains, cliques, arena, where, limbs, flag):
        Layout.__init__(self, plan, domains, arena.dtype == np.uint32)
        self.near, self.clique_starts, self.masks = cliques
        self.where, self.limbs, self.flag = where, limbs, flag
        if self.capacity == 1:
            self.counts = arena
        else:
            self.bits = arena
