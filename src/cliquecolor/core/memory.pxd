from libc.stdint cimport int64_t


cdef class Arena:
    cdef list blocks

    cdef void* take(self, int64_t size) except NULL
