"""The signatures of one child that may merge with a given one of the other, and the merge types of the two.

In such a *partner*, and in the given signature, each class has one on the other side with which it is not
fatal: they make no maximal clique, nor take an outside vertex's last color. Near the root few pairs are such.
The threats that a merge type meets cost far less to find than the type, and mostly they rule it out.
"""

cimport cython
from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.rows cimport at, list_worst, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport classes_in, lower, type_in, upper
from cliquecolor.core.bits cimport lowest, popcount
from cliquecolor.core.bitsets cimport list_bits, meets, put, unite, words_for
from cliquecolor.core.blocks cimport block_below, exclude, narrow, widen

cdef enum:
    MANY_KNOWN = 1 << 17  # merge types that are remembered if types recur among the other signatures
    FEW_KNOWN = 1 << 8  # and otherwise, when a large cache only misses the processor's
    FEW = 4  # words, which cost less to unite than a guess that fails


@cython.final
cdef class MergeTypes:
    """Of a few fixed types of the own child, on this `side`, with the many of the other.

    New ones are added to the parent's `types`.
    """

    def __init__(self, skeleton, int side, own, other, Rows types not None, Metered work not None):
        self.work, self.types = work, types
        self.below, self.met = skeleton.ranking.below, skeleton.ranking.met
        self.own_types, self.own_below = own.types, skeleton.children[side].below
        self.starts, self.merges = skeleton.merges[side]
        cdef Rows other_below = skeleton.children[1 - side].below
        cdef int ranks = max(self.own_below.count, other_below.count, self.below.count), slot
        self.scratch = <Word*>work.allocate(sizeof(Word) * words_for(ranks))
        self.listed = <int*>work.allocate(sizeof(int) * ranks)
        types.intern(self.scratch)
        self.set_weights(skeleton.ranking.firsts)
        self.list_others(other.types, other_below)
        self.fixed = <Fixed*>work.allocate(sizeof(Fixed) * own.signatures.words)
        for slot in range(own.signatures.words):
            self.fixed[slot] = self.new_fixed()
        self.lifts, self.links = self.new_fixed(), new_rows(work.meter, 1, 1)
        self.link(&self.lifts, 0)
        self.lift_links = self.links.count
        cdef int64_t worth = MANY_KNOWN if self.other_types < len(other.signatures) else FEW_KNOWN
        while self.known_mask + 1 < min(self.own_types.count * self.other_types, worth):
            self.known_mask = 2 * self.known_mask + 1
        self.known = <Merged*>work.allocate(sizeof(Merged) * (self.known_mask + 1))

    cdef Fixed new_fixed(self) except *:
        cdef int* heads = <int*>self.work.allocate(sizeof(int) * self.other_ranks)
        return Fixed(0, heads, <Block*>self.work.allocate(sizeof(Block) * self.other_ranks), 0)

    cdef void set_weights(self, Rows firsts) noexcept:
        """Each further vertex halves the weight of a threat. The fatal rank meets them all."""
        cdef int largest = firsts.count - 2, size, lane
        for size in range(1, largest + 1):
            for lane in range(firsts.data[size] // 64, LANES):
                self.weight[lane] = 1 << largest - size
        for lane in range(LANES):
            self.greatest_danger += self.weight[lane] * popcount(at(self.met, self.met.count - 1)[lane])

    cdef int list_others(self, Rows types, Rows below) except -1:
        cdef int other, i
        self.other_types, self.other_ranks = types.count, below.count
        self.worst_starts, self.worst = new_rows(self.work.meter, 1, 1), new_rows(self.work.meter, 1)
        with nogil:
            for other in range(types.count):
                spend(self.work, 100 + 30 * types.words)
                push(self.worst, 0)  # the empty clique
                for i in range(list_worst(at(types, other), below, self.scratch, self.listed)):
                    push(self.worst, self.listed[i])
                push(self.worst_starts, self.worst.count)
        return 0

    cdef int fix(self, const Word* signature, int slots) except -1 nogil:
        """Take the types of an own signature, in place of the last one's."""
        cdef Fixed* fixed
        cdef int slot, i, ranks
        self.links.count = self.lift_links
        for slot in range(slots):
            fixed = &self.fixed[slot]
            fixed.own = type_in(signature[slot])
            memcpy(fixed.heads, self.lifts.heads, sizeof(int) * self.other_ranks)
            memcpy(fixed.met, self.lifts.met, sizeof(Block) * self.other_ranks)
            ranks = list_worst(at(self.own_types, fixed.own), self.own_below, self.scratch, self.listed)
            for i in range(ranks):
                self.link(fixed, self.listed[i])
        for slot in range(slots):  # a class meets the threats of its lift, whatever it merges with
            self.fixed[slot].fatal = ~<Word>0
            for i in range(slots):
                if classes_in(signature[i]) > (i == slot):
                    self.fixed[slot].fatal &= self.fixed[i].met[0].lane[0] | 1
        return spend(self.work, slots * (50 + self.other_ranks))

    cdef int link(self, Fixed* fixed, int rank) except -1 nogil:
        """Add what an own rank gives with each rank of the other child."""
        cdef Word i
        cdef int other, whole
        cdef Block met
        for i in range(self.starts.data[rank], self.starts.data[rank + 1]):
            other, whole = upper(self.merges.data[i]), lower(self.merges.data[i])
            push(self.links, 0)
            (<Link*>self.links.data)[self.links.count - 1] = Link(whole, fixed.heads[other])
            fixed.heads[other] = self.links.count - 1
            memcpy(&met, at(self.met, whole), sizeof(Block))  # which need not be aligned
            widen(&fixed.met[other], &met)
        return spend(self.work, 5 * (self.starts.data[rank + 1] - self.starts.data[rank]))

    cdef void weigh(self, Merged* merged, int slot, int other) noexcept nogil:
        cdef Block met = block_below(0)
        cdef Word i
        cdef int danger = 0, lane
        for i in range(self.worst_starts.data[other], self.worst_starts.data[other + 1]):
            widen(&met, &self.fixed[slot].met[self.worst.data[i]])
        for lane in range(LANES):
            danger += self.weight[lane] * popcount(met.lane[lane])
        merged[0] = Merged(self.fixed[slot].own + 1, other, -1, danger, met.lane[0])

    cdef int number(self, int slot, int other) except -1 nogil:
        """Of a merge type, among the parent's types."""
        cdef Merged* merged = merged_with(self, slot, other)
        if merged.whole >= 0:
            return merged.whole
        cdef const Link* links = <Link*>self.links.data
        cdef const Word* below = self.below.data
        cdef Word* ranks = <Word*>memset(self.scratch, 0, sizeof(Word) * self.below.words)
        cdef int64_t words = self.below.words
        cdef Word worst
        cdef int i
        for worst in range(self.worst_starts.data[other], self.worst_starts.data[other + 1]):
            i = self.fixed[slot].heads[self.worst.data[worst]]
            while i:
                if words <= FEW:
                    unite(ranks, below + links[i].rank * words, words)
                elif not has(ranks, links[i].rank):
                    unite(ranks, below + links[i].rank * words, words_for(links[i].rank))
                i = links[i].next
        merged.whole = self.types.intern(ranks)
        return merged.whole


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
