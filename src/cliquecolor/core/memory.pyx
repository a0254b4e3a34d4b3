"""Memory for the pointers of a kernel."""

import numpy as np

cimport cython


@cython.final
cdef class Arena:
    """Its blocks begin at a cache line, are not cleared, and last as long as it does."""

    def __cinit__(self):
        self.blocks = []

    cdef void* take(self, int64_t size) except NULL:
        cdef unsigned char[::1] block = np.empty(size + 64, np.uint8)
        self.blocks.append(block)
        return &block[-<size_t>&block[0] & 63]
