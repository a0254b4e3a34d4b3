"""Finding the signatures of one child that may merge with a given one of the other, a block at a time.

In such a *partner*, and in the given signature, each class has one on the other side with which it is not
fatal: they make no maximal clique, nor take an outside vertex's last color. Near the root few pairs are such.
"""

cimport cython
from libc.string cimport memset

from cliquecolor.cliquewidth.rows cimport at, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport type_in
from cliquecolor.core.bits cimport lowest
from cliquecolor.core.bitsets cimport list_bits, meets, put, words_for
from cliquecolor.core.blocks cimport LANES, block_below, exclude, narrow, widen


@cython.final
cdef class Partners:
    """Those in a `table`, for signatures with so many `slots`. `start` with one, and `advance` to each."""

    def __init__(self, table, Rows below not None, int slots, Metered work not None):
        self.work, self.signatures, self.below = work, table.signatures, below
        cdef Rows types = table.types
        cdef int64_t width = self.signatures.words, blocks = (self.signatures.count + BLOCK - 1) // BLOCK, y
        self.having = <Block*>work.allocate(sizeof(Block) * blocks * below.count * width)
        self.fatal = <Block*>work.allocate(sizeof(Block) * slots * width)
        self.deadly_starts, self.deadly = new_rows(work.meter, 1, 1), new_rows(work.meter, 1)
        self.scratch = <Word*>work.allocate(sizeof(Word) * below.words)
        cdef int* ranks = <int*>work.allocate(sizeof(int) * below.count)
        cdef Block* having
        cdef const Word* pruned
        cdef int slot, i
        with nogil:
            for y in range(self.signatures.count):
                having = self.having + y // BLOCK * below.count * width
                spend(work, width * (20 + 20 * types.words))
                for slot in range(width):
                    pruned = at(types, type_in(at(self.signatures, y)[slot]))
                    for i in range(list_bits(pruned, types.words, ranks)):
                        put(having[ranks[i] * width + slot].lane, y % BLOCK)

    cdef int start(self, const Fixed* fixed, int slots) except -1 nogil:
        cdef int slot, rank
        self.deadly_starts.count, self.deadly.count = 1, 0
        for slot in range(slots):
            memset(self.scratch, 0, sizeof(Word) * self.below.words)
            for rank in range(1, self.below.count):
                if fixed[slot].met[rank].lane[0] & fixed[slot].fatal:
                    # A type that has a rank has those below it too.
                    if not meets(at(self.below, rank), self.scratch, words_for(rank)):
                        push(self.deadly, rank)
                        put(self.scratch, rank)
            push(self.deadly_starts, self.deadly.count)
        self.block, self.waiting = -1, block_below(0)
        return spend(self.work, slots * self.below.count)

    cdef int advance(self) except -1 nogil:
        """Make the next partner the `current` one. False after the last."""
        cdef int w
        while True:
            for w in range(LANES):
                if self.waiting.lane[w]:
                    self.current = BLOCK * self.block + 64 * w + lowest(self.waiting.lane[w])
                    self.waiting.lane[w] &= self.waiting.lane[w] - 1
                    return True
            if BLOCK * (self.block + 1) >= self.signatures.count:
                return False
            self.block += 1
            self.open_block()

    cdef int open_block(self) except -1 nogil:
        cdef int64_t slots = self.deadly_starts.count - 1, width = self.signatures.words, own, other
        cdef const Block* having = self.having + self.block * self.below.count * width
        cdef Block waiting = block_below(self.signatures.count - BLOCK * self.block), fatal, stranded
        cdef Word i
        for own in range(slots):
            stranded = waiting
            for other in range(width):
                fatal = block_below(0)
                for i in range(self.deadly_starts.data[own], self.deadly_starts.data[own + 1]):
                    widen(&fatal, &having[self.deadly.data[i] * width + other])
                self.fatal[own * width + other] = fatal
                narrow(&stranded, &fatal)
            exclude(&waiting, &stranded)
        for other in range(width):
            stranded = waiting
            for own in range(slots):
                narrow(&stranded, &self.fatal[own * width + other])
            exclude(&waiting, &stranded)
        self.waiting = waiting
        return spend(self.work, width * (10 * slots + 2 * self.deadly.count))
