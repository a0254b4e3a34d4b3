cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Meter:
    cdef readonly object limits
    cdef public double budget
    cdef readonly int64_t spent, held
    cdef double memory
    cdef object source

    cpdef int spend(self, int64_t nanoseconds) except -1
    cpdef int hold(self, int64_t size) except -1
