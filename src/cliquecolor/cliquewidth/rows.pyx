"""What the kernels keep their profiles, types and signatures in, and how they account for their work."""

from cliquecolor.core.errors import OverBudgetError

cimport cython
from cpython.mem cimport PyMem_Free
from libc.string cimport memcmp, memcpy, memset

from cliquecolor.core.growing cimport more_room, resized


@cython.final
cdef class Meter:
    """Work is counted in nanoseconds of a typical machine, and memory in bytes. The budget is in seconds."""

    def __init__(self, limits, double budget=float("inf"), source=None, advice=""):
        self.limits, self.memory, self.budget = limits, limits.memory, budget
        self.source, self.advice = source, advice

    cpdef int spend(self, int64_t nanoseconds) except -1:
        self.spent += nanoseconds
        if self.spent > 1e9 * self.budget:
            raise OverBudgetError("the work budget of the clique-width algorithm ran out")
        if self.spent >> 20 != self.spent - nanoseconds >> 20:
            self.limits.check()
        return 0

    cpdef int hold(self, int64_t size) except -1:
        if self.held + size > self.memory:
            what = "the clique-width tables need at least {}"
            self.limits.require(self.held + size, what, self.source, self.advice)
        self.held += size
        return 0


@cython.final
@cython.no_gc
cdef class Rows:
    """Rows of so many words, which are zero when new. The meter holds their bytes for as long as they live.

    Python sees a row as one integer. Rows that are interned are distinct, and are known by their numbers.
    """

    @staticmethod
    def of(Meter meter not None, int64_t words, integers):
        cdef Rows rows = new_rows(meter, words)
        cdef int64_t w
        for integer in integers:
            rows.append()
            for w in range(words):
                at(rows, rows.count - 1)[w] = integer if words == 1 else integer >> 64 * w & ~<Word>0
        return rows

    def __dealloc__(self):
        PyMem_Free(self.data)
        PyMem_Free(self.index)
        if self.room:
            self.meter.held -= sizeof(Word) * (self.room * self.words + self.places)

    def __len__(self):
        return self.count

    def __getitem__(self, int64_t i):
        if not 0 <= i < self.count:
            raise IndexError(i)
        return int.from_bytes((<char*>at(self, i))[:8 * self.words], "little")

    def __hash__(self):
        return hashed(self.data, self.count * self.words)

    def __eq__(self, Rows other not None):
        alike = self.count == other.count and self.words == other.words
        return alike and not memcmp(self.data, other.data, sizeof(Word) * self.count * self.words)

    cdef Word* append(self) except NULL nogil:
        if self.count == self.room:
            with gil:
                self.make_room(more_room(self.room))
        self.count += 1
        return <Word*>memset(at(self, self.count - 1), 0, sizeof(Word) * self.words)

    cdef int intern(self, const Word* row) except -1 nogil:
        """The number of this row, which is appended if it is new."""
        if 2 * self.count >= self.places:
            with gil:
                self.widen_index()
        cdef Word tag = hashed(row, self.words), place = tag & (self.places - 1), entry
        cdef size_t size = sizeof(Word) * self.words
        while self.index[place]:
            entry = self.index[place]
            if entry >> 32 == tag and not memcmp(at(self, <int>entry - 1), row, size):
                return <int>entry - 1
            place = (place + 1) & (self.places - 1)
        memcpy(self.append(), row, size)
        self.index[place] = tag << 32 | self.count
        return self.count - 1

    cdef int make_room(self, int64_t room) except -1:
        self.data = resized_on(self.meter, self.data, self.room, room, sizeof(Word) * self.words)
        self.room = room
        return 0

    cdef int widen_index(self) except -1:
        cdef int64_t places = max(self.places * (2 if self.places >> 16 else 4), 64), old, place
        cdef Word* index = resized_on(self.meter, NULL, 0, places // 64, 64 * sizeof(Word))
        memset(index, 0, sizeof(Word) * places)
        for old in range(self.places):
            if self.index[old]:
                place = self.index[old] >> 32 & (places - 1)
                while index[place]:
                    place = (place + 1) & (places - 1)
                index[place] = self.index[old]
        PyMem_Free(self.index)
        self.meter.held -= sizeof(Word) * self.places
        self.index, self.places = index, places
        return 0


cdef Rows new_rows(Meter meter, int64_t words, int64_t count=0):
    cdef Rows rows = Rows.__new__(Rows)
    rows.meter, rows.words = meter, words
    rows.make_room(count or 8)
    rows.count = count
    memset(rows.data, 0, sizeof(Word) * words * count)
    return rows


cdef Word* resized_on(Meter meter, Word* block, int64_t old, int64_t room, int64_t item) except NULL:
    meter.hold(item * (room - old))
    try:
        return <Word*>resized(block, room, item, True)
    except MemoryError:
        meter.held -= item * (room - old)
        raise


cdef tuple grouped(Rows keys, Rows items, int64_t groups):
    """A stable counting sort of one-word items. Returns where the items of each key start, and the items."""
    cdef Rows starts = new_rows(keys.meter, 1, groups + 2), ordered = new_rows(keys.meter, 1, keys.count)
    cdef int64_t i
    for i in range(keys.count):
        starts.data[keys.data[i] + 2] += 1
    for i in range(groups):
        starts.data[i + 2] += starts.data[i + 1]
    for i in range(keys.count):
        ordered.data[starts.data[keys.data[i] + 1]] = items.data[i]
        starts.data[keys.data[i] + 1] += 1
    return starts, ordered


cdef inline Word hashed(const Word* row, int64_t words) noexcept nogil:
    """Of 32 bits. The products do not wait for one another."""
    cdef Word total = 0, mixed
    cdef int64_t w
    for w in range(words):
        mixed = row[w] * 0x9E3779B97F4A7C15ULL
        total = (total << 23 | total >> 41) + (mixed ^ mixed >> 29)
    return total * 0xBF58476D1CE4E5B9ULL >> 32


@cython.no_gc_clear
cdef class Metered:
    """A piece of work. It calls `spend` as it goes, which also heeds the limits, and `pay` at its end."""

    def __init__(self, Meter meter not None):
        self.meter, self.arena, self.unpaid = meter, Arena(), 10_000

    def __dealloc__(self):
        if self.allocated:
            self.meter.held -= self.allocated

    cdef void* allocate(self, int64_t size) except NULL:
        """So many zero bytes, which last as long as this does."""
        self.meter.hold(size)
        self.allocated += size
        return memset(self.arena.take(size), 0, size)

    cdef int pay(self) except -1:
        self.meter.spend(self.unpaid)
        self.unpaid = 0
        return 0
