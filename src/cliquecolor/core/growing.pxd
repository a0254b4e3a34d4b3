"""Arrays that grow. Their owner frees them."""

from cpython.mem cimport PyMem_Realloc
from libc.stdint cimport INT32_MAX, int64_t
from libc.stdlib cimport realloc


cdef struct Ints:
    int* items
    int size, room


cdef inline int64_t more_room(int64_t room) noexcept nogil:
    return room + room // 2 + 6


cdef inline void* resized(void* block, int64_t room, size_t item, bint traced) except NULL nogil:
    """With room for so many items, which an int can number. If that fails, the block stays as it is.

    A `traced` block is Python's, so that tracemalloc sees it. Any other is C's, and grows without the GIL.
    """
    if room > INT32_MAX:
        block = NULL
    elif traced:
        with gil:
            block = PyMem_Realloc(block, room * item)
    else:
        block = realloc(block, room * item)
    if not block:
        with gil:
            raise MemoryError
    return block


cdef inline int push(Ints* ints, int item) except -1 nogil:
    if ints.size == ints.room:
        ints.items = <int*>resized(ints.items, more_room(ints.room), sizeof(int), False)
        ints.room = more_room(ints.room)
    ints.items[ints.size] = item
    ints.size += 1
    return 0
