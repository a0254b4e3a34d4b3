"""Choosing among signatures.

One signature dominates another if their classes can be matched so that each of its types is no more
dangerous than its match. Whatever completes the other to a clique coloring then completes it too, so the
other can go. Among the rest, a beam prefers those that meet the fewest threats.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.rows cimport Metered, Rows, at, grouped, list_worst, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport Edge, add_classes, classes_in, type_in, used_slots
from cliquecolor.core.bits cimport Word, prefetch
from cliquecolor.core.bitsets cimport count_bits, has, is_any, list_bits, put
from cliquecolor.core.blocks cimport BLOCK, LANES, Block, block_below, exclude, narrow, widen

cdef enum:
    STRIDE = 6  # ranks that are looked up before asking whether any hope is left, which is hard to predict


@cython.final
cdef class Sieve(Metered):
    """It takes the signatures by the block, the least dangerous first, and keeps the undominated ones."""

    cdef int k
    cdef Rows below, types, signatures
    cdef Rows kept  # their numbers
    cdef Rows starts, needs  # for each of their classes, its worst ranks, filled up to a stride with rank 0
    cdef Rows order  # the numbers of all
    cdef int* listed
    cdef Word* scratch
    cdef Block* having  # for each rank and class, who has that rank there
    cdef Block* able  # for each class of a kept one, and each class, who is as dangerous there
    cdef Block* matched  # so far, at each depth of the search for a matching
    cdef int* match

    def __init__(self, Rows below not None, pool, int k, meter):
        Metered.__init__(self, meter)
        self.k, self.below, self.types, self.signatures = k, below, pool.types, pool.signatures
        self.kept, self.starts = new_rows(meter, 1), new_rows(meter, 1, 1)
        self.needs = new_rows(meter, STRIDE // 2)
        self.listed = <int*>self.allocate(sizeof(int) * (below.count + STRIDE))
        self.scratch = <Word*>self.allocate(sizeof(Word) * below.words)
        self.having = <Block*>self.allocate(sizeof(Block) * k * below.count)
        self.able = <Block*>self.allocate(sizeof(Block) * k * k)
        self.matched = <Block*>self.allocate(sizeof(Block) * (k + 1))
        self.match = <int*>self.allocate(sizeof(int) * k)
        self.sort(pool.dangers)

    cdef int sort(self, Rows dangers) except -1:
        """By danger plus the number of ranks, which tells most where the threats are too many to know.

        So each comes before those that it dominates.
        """
        cdef Rows keys = new_rows(self.meter, 1), numbers = new_rows(self.meter, 1)
        cdef Word slot, key, greatest = 0
        cdef int i
        for i in range(dangers.count):
            key = dangers.data[i]
            for slot in at(self.signatures, i)[:self.signatures.words]:
                key += classes_in(slot) * count_bits(at(self.types, type_in(slot)), self.types.words)
            push(keys, key)
            push(numbers, i)
            greatest = max(greatest, key)
        _, self.order = grouped(keys, numbers, greatest + 1)
        return spend(self, 100 * dangers.count)

    def keep(self, int64_t beam):
        """Keep at most so many. Returns whether they fail to dominate all the others."""
        cdef int64_t block, first, size, i
        cdef Block left
        with nogil:
            for block in range((self.signatures.count + BLOCK - 1) // BLOCK):
                first = BLOCK * block
                size = min(self.signatures.count - first, BLOCK)
                self.index_block(first, size)
                left = block_below(size)
                for i in range(self.kept.count):
                    self.strike(i, &left)
                for i in range(size):
                    if has(left.lane, i):
                        if self.kept.count == beam:
                            with gil:
                                return True
                        self.add(self.order.data[first + i])
                        self.strike(self.kept.count - 1, &left)
        return False

    cdef int index_block(self, int64_t first, int size) except -1 nogil:
        cdef int i, j, c, place, ranks
        cdef Word slot
        cdef const Word* pruned
        memset(self.having, 0, sizeof(Block) * self.k * self.below.count)
        memset(self.having, 0xFF, sizeof(Block) * self.k)  # rank 0
        for i in range(size):
            place = 0
            for j in range(self.signatures.words):
                slot = at(self.signatures, self.order.data[first + i])[j]
                pruned = at(self.types, type_in(slot))
                ranks = list_bits(pruned, self.types.words, self.listed)
                spend(self, 30 + 2 * ranks)
                for _ in range(classes_in(slot)):
                    for c in range(ranks):
                        put(self.having[self.listed[c] * self.k + place].lane, i)
                    place += 1
        return 0

    cdef int add(self, int number) except -1 nogil:
        cdef int i, j, ranks
        cdef Word slot
        push(self.kept, number)
        for j in reversed(range(self.signatures.words)):
            slot = at(self.signatures, number)[j]
            ranks = list_worst(at(self.types, type_in(slot)), self.below, self.scratch, self.listed)
            memset(self.listed + ranks, 0, sizeof(int) * STRIDE)
            for _ in range(classes_in(slot)):
                for i in range((ranks + STRIDE - 1) // STRIDE):
                    memcpy(self.needs.append(), self.listed + STRIDE * i, sizeof(int) * STRIDE)
                push(self.starts, self.needs.count)
            spend(self, 20 + 10 * ranks)
        return 0

    cdef int strike(self, int64_t kept, Block* left) except -1 nogil:
        """Strike out those that this one of the kept dominates."""
        cdef int64_t k = self.k, i, c
        cdef const Word* starts = self.starts.data + k * kept
        cdef Block* able
        cdef Block hopeful = left[0], anywhere
        prefetch(at(self.needs, self.starts.data[k * min(kept + 8, self.kept.count)]))
        for i in range(k):
            anywhere = block_below(0)
            for c in range(k):
                able = &self.able[i * k + c]
                able[0] = hopeful
                self.require(able, c, starts[i], starts[i + 1])
                widen(&anywhere, able)
            hopeful = anywhere
            spend(self, 15 * k)
            if not is_any(hopeful.lane, LANES):
                return 0
        return self.strike_matched(&hopeful, left)

    cdef inline void require(self, Block* able, int64_t c, int64_t first, int64_t last) noexcept nogil:
        """Narrow them to those whose class c meets these needs."""
        cdef int64_t need, j
        for need in range(first, last):
            for j in range(STRIDE):
                narrow(able, &self.having[(<int*>at(self.needs, need))[j] * self.k + c])
            if not is_any(able.lane, LANES):
                return

    cdef int strike_matched(self, const Block* hopeful, Block* left) except -1 nogil:
        """Try the matchings of classes, for all of the block at once."""
        cdef int i = 0, j
        cdef Block matched
        self.matched[0], self.match[0] = hopeful[0], -1
        while i >= 0:
            self.match[i] += 1
            if self.match[i] == self.k:
                i -= 1
                continue
            spend(self, 10)
            matched = self.able[i * self.k + self.match[i]]
            narrow(&matched, &self.matched[i])
            narrow(&matched, left)
            j = 0
            while self.match[j] != self.match[i]:
                j += 1
            if j < i or not is_any(matched.lane, LANES):
                continue
            if i + 1 < self.k:
                i += 1
                self.matched[i], self.match[i] = matched, -1
            else:
                exclude(left, &matched)
        return 0

    def table(self, Rows origins not None):
        """The types, signatures and origins of those that were kept."""
        cdef Rows types = new_rows(self.meter, self.types.words, 1)
        cdef Rows signatures = new_rows(self.meter, self.signatures.words, self.kept.count)
        cdef Rows kept_origins = new_rows(self.meter, origins.words, self.kept.count)
        cdef int* renamed = <int*>self.allocate(sizeof(int) * self.types.count)
        cdef int i, j
        cdef const Word* signature
        cdef Word slot
        cdef Edge* edges
        for i in range(self.kept.count):
            signature = at(self.signatures, self.kept.data[i])
            for slot in signature[:used_slots(signature, signatures.words)]:
                if type_in(slot) and not renamed[type_in(slot)]:
                    renamed[type_in(slot)] = types.count
                    memcpy(types.append(), at(self.types, type_in(slot)), sizeof(Word) * types.words)
                add_classes(at(signatures, i), renamed[type_in(slot)], classes_in(slot))
            memcpy(at(kept_origins, i), at(origins, self.kept.data[i]), sizeof(Word) * origins.words)
            edges = <Edge*>(at(kept_origins, i) + 1)
            for j in range(origins.words // 2):
                edges[j].whole = renamed[edges[j].whole]
        self.pay()
        return types, signatures, kept_origins
