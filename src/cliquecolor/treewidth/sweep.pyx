"""One thread's work on the tables. The parts of a step are in the .pxd files that this one imports."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint32_t

from cliquecolor.core.bits cimport Word, stopped
from cliquecolor.treewidth.bit_tables cimport sweep_bits
from cliquecolor.treewidth.blocks cimport BLOCK, Step, prepare
from cliquecolor.treewidth.count_tables cimport sweep_counts
from cliquecolor.treewidth.layout cimport JOIN, Tables
from cliquecolor.core.limbs cimport Limb
from cliquecolor.treewidth.oracle cimport build_oracle


@cython.final
cdef class Sweep:
    """The threads of a walk share the tables and the `oracle`."""

    cdef Tables tables
    cdef Word[::1] oracle
    cdef Step step
    cdef uint32_t[:, ::1] swaps
    cdef Limb[::1] room

    def __init__(self, Tables tables not None, oracle):
        self.tables, self.oracle = tables, oracle
        rows = np.clip(tables.palette.shape[0], 1, BLOCK) if tables.symmetric else 1
        self.swaps = np.tile(np.arange(BLOCK, dtype=np.uint32), (rows, 1))
        self.step.swaps = &self.swaps[0, 0]
        self.room = np.empty(2 * np.max(tables.limbs, initial=1), np.uint32)

    @property
    def last_step(self):
        return self.step.t

    cpdef int64_t digits(self, int t) noexcept nogil:
        """How many colors of its vertex a step goes through."""
        cdef int v = self.tables.vertex[t]
        return 1 if self.tables.symmetric or v == JOIN else self.tables.radix[v]

    def run(self, int first, int last):
        """Compute steps first..last-1, and return False at the first whose bit table is empty."""
        cdef bint alive = True
        cdef int64_t digit
        with nogil:
            while alive and first < last:
                alive = False
                for digit in range(self.digits(first)):
                    if stopped(self.tables.flag):
                        break
                    prepare(self.tables, first, digit, &self.step)
                    build_oracle(self.tables, &self.step, &self.oracle[0])
                    alive |= self.sweep(0, self.step.blocks)
                first += 1
        return alive

    def build_oracle(self, int t, int64_t digit):
        """Begin a step that the threads will share."""
        with nogil:
            prepare(self.tables, t, digit, &self.step)
            build_oracle(self.tables, &self.step, &self.oracle[0])

    def share(self, int t, int64_t digit, int part, int parts):
        """Compute one part of such a step. Returns whether any coloring in it survives."""
        cdef bint alive
        with nogil:
            prepare(self.tables, t, digit, &self.step)
            alive = self.sweep(self.step.blocks * part // parts, self.step.blocks * (part + 1) // parts)
        return alive

    cdef bint sweep(self, int64_t first, int64_t last) noexcept nogil:
        if self.tables.capacity > 1:
            return sweep_bits(self.tables, &self.step, &self.oracle[0], first, last)
        sweep_counts(self.tables, &self.step, &self.oracle[0], first, last, &self.room[0])
        return True
