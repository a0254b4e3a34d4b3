"""Memory for the pointers of a kernel."""

import numpy as np

cimport cython
from cpython.bytearray cimport PyByteArray_AsString, PyByteArray_FromStringAndSize

cdef enum:
    HUGE = 1 << 22  # bytes, from which on NumPy asks the system for huge pages


@cython.final
cdef class Arena:
    """Its blocks begin at a cache line, are not cleared, and last as long as it does."""

    def __cinit__(self):
        self.blocks = []

    cdef void* take(self, int64_t size) except NULL:
        cdef unsigned char[::1] huge
        cdef char* start
        if size < HUGE:
            block = PyByteArray_FromStringAndSize(NULL, size + 64)
            start = PyByteArray_AsString(block)
        else:
            block = huge = np.empty(size + 64, np.uint8)
            start = <char*>&huge[0]
        self.blocks.append(block)
        return start + (-<size_t>start & 63)
