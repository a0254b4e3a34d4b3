cimport cython
from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, lowest, reverse
from cliquecolor.core.bitsets cimport unite
from cliquecolor.core.memory cimport Arena


@cython.final
cdef class Meter:
    cdef readonly object limits
    cdef public double budget
    cdef readonly int64_t spent, held
    cdef double memory
    cdef object source, advice

    cpdef int spend(self, int64_t nanoseconds) except -1
    cpdef int hold(self, int64_t size) except -1


@cython.final
cdef class Rows:
    cdef Word* data
    cdef Word* index  # the upper half of a row's hash, above its number plus one
    cdef readonly int64_t words
    cdef int64_t count, room, places
    cdef Meter meter

    cdef Word* append(self) except NULL nogil
    cdef int intern(self, const Word* row) except -1 nogil
    cdef int make_room(self, int64_t room) except -1
    cdef int widen_index(self) except -1


cdef Rows new_rows(Meter meter, int64_t words, int64_t count=*)
cdef tuple grouped(Rows keys, Rows items, int64_t groups)


cdef class Metered:
    cdef Meter meter
    cdef Arena arena
    cdef int64_t allocated  # bytes
    cdef int64_t unpaid  # nanoseconds

    cdef void* allocate(self, int64_t size) except NULL
    cdef int pay(self) except -1


cdef inline int spend(Metered work, int64_t nanoseconds) except -1 nogil:
    work.unpaid += nanoseconds
    if work.unpaid > 1_000_000:
        with gil:
            work.pay()
    return 0


cdef inline Word* at(Rows rows, int64_t i) noexcept nogil:
    return rows.data + i * rows.words


cdef inline int push(Rows rows, Word word) except -1 nogil:
    """Append a row of one word, without a call."""
    if rows.count == rows.room:
        rows.append()
    else:
        rows.count += 1
    rows.data[rows.count - 1] = word
    return 0


cdef inline int list_worst(const Word* pruned, Rows below, Word* covered, int* ranks) noexcept nogil:
    """List the ranks in a type that are below no other in it, and count them. `covered` is scratch."""
    cdef int count = 0, w
    for w in range(below.words):
        covered[w] = 0
    for w in reversed(range(below.words)):
        while pruned[w] & ~covered[w]:
            ranks[count] = 64 * w + 63 - lowest(reverse(pruned[w] & ~covered[w]))
            unite(covered, at(below, ranks[count]), w + 1)
            count += 1
    return count
