"""Choosing among signatures.

One signature dominates another if their classes can be matched so that each of its types is no more
dangerous than its match. Whatever completes the other to a clique coloring then completes it too, so the
other can go. Among the rest, a beam prefers those whose cliques are furthest from being maximal.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.merging cimport Edge, classes_in, type_in
from cliquecolor.cliquewidth.rows cimport (
    Metered,
    Rows,
    at,
    has,
    list_bits,
    list_worst,
    new_rows,
    push,
    put,
    spend,
)
from cliquecolor.core.bits cimport Word, low_bits, popcount

cdef enum:
    FAR = 5  # a clique that lacks more vertices counts no less
    LANES = 4  # words in a block of signatures
    BLOCK = 64 * LANES


cdef struct Block:  # a set of the signatures in one
    Word lane[LANES]


cdef struct Candidate:
    Word danger
    Word number


@cython.final
cdef class Sieve(Metered):
    """It takes the signatures by the block, the least dangerous first, and keeps the undominated ones."""

    cdef int k
    cdef Rows below, types, signatures
    cdef Rows kept  # their numbers
    cdef Rows needs  # for each that is kept: where the next begins; each class's worst ranks, and 0
    cdef Candidate* order
    cdef int* listed
    cdef Word* scratch
    cdef Block* having  # for each rank and class, who has that rank there
    cdef Block* able  # for each class of a kept one, and each class, who is as dangerous there
    cdef Block* matched  # so far, at each depth of the search for a matching
    cdef int* match

    def __init__(self, ranking, Rows types not None, Rows signatures not None, int k, meter):
        Metered.__init__(self, meter)
        self.k, self.below, self.types, self.signatures = k, ranking.below, types, signatures
        self.kept, self.needs = new_rows(meter, 1), new_rows(meter, 1)
        self.order = <Candidate*>self.allocate(sizeof(Candidate) * 2 * signatures.count)
        self.listed = <int*>self.allocate(sizeof(int) * (self.below.count + k))
        self.match = self.listed + self.below.count
        self.scratch = <Word*>self.allocate(sizeof(Word) * self.below.words)
        self.having = <Block*>self.allocate(sizeof(Block) * (k * (self.below.count + k + 1) + 1))
        self.able = self.having + k * self.below.count
        self.matched = self.able + k * k
        self.sort(ranking.distance)

    cdef int sort(self, Rows distance) except -1:
        cdef Word* danger = <Word*>self.allocate(sizeof(Word) * self.types.count)
        cdef Word slot, near
        cdef Word* within = <Word*>self.allocate(sizeof(Word) * (FAR + 1) * self.types.words)  # each distance
        cdef int i, j, w
        with nogil:
            for i in range(distance.count):
                put(within + min(distance.data[i], FAR) * self.types.words, i)
            for i in range(self.types.count):
                spend(self, 10 + 10 * self.types.words)
                for w in range(self.types.words):
                    for j in range(1, FAR + 1):
                        near = at(self.types, i)[w] & within[j * self.types.words + w]
                        danger[i] += popcount(near) << FAR - j
            for i in range(self.signatures.count):
                self.order[i].number = i
                for j in range(self.signatures.words):
                    slot = at(self.signatures, i)[j]
                    self.order[i].danger += danger[type_in(slot)] * classes_in(slot)
            self.order = by_danger(self.order, self.signatures.count)
        return spend(self, 150 * self.signatures.count)

    def keep(self, int64_t beam):
        """Keep at most so many. Returns whether they fail to dominate all the others."""
        cdef int64_t block, first, size, needs, i
        cdef Block left
        with nogil:
            for block in range((self.signatures.count + BLOCK - 1) // BLOCK):
                first = BLOCK * block
                size, needs = min(self.signatures.count - first, BLOCK), 0
                self.index_block(first, size)
                for i in range(LANES):
                    left.lane[i] = low_bits(max(size - 64 * i, 0))
                while needs < self.needs.count and is_any(&left):
                    needs = self.strike(needs, &left)
                for i in range(size):
                    if has(left.lane, i):
                        if self.kept.count == beam:
                            with gil:
                                return True
                        self.add(self.order[first + i].number)
                        needs = self.strike(needs, &left)
        return False

    cdef int index_block(self, int64_t first, int size) except -1 nogil:
        cdef int i, j, c, place, ranks
        cdef Word slot
        cdef const Word* pruned
        memset(self.having, 0, sizeof(Block) * self.k * self.below.count)
        for i in range(size):
            place = 0
            for j in range(self.signatures.words):
                slot = at(self.signatures, self.order[first + i].number)[j]
                pruned = at(self.types, type_in(slot))
                ranks = list_bits(pruned, self.types.words, self.listed)
                spend(self, 20 + 2 * ranks)
                for _ in range(classes_in(slot)):
                    for c in range(ranks):
                        put(self.having[self.listed[c] * self.k + place].lane, i)
                    place += 1
        return 0

    cdef int add(self, int number) except -1 nogil:
        cdef int i, j, ranks
        cdef Word slot
        cdef int64_t first = self.needs.count
        push(self.kept, number)
        push(self.needs, 0)
        for j in reversed(range(self.signatures.words)):
            slot = at(self.signatures, number)[j]
            ranks = list_worst(at(self.types, type_in(slot)), self.below, self.scratch, self.listed)
            for _ in range(classes_in(slot)):
                for i in range(ranks):
                    push(self.needs, self.listed[i])
                push(self.needs, 0)
        self.needs.data[first] = self.needs.count
        return 0

    cdef int64_t strike(self, int64_t needs, Block* left) except -1 nogil:
        """Strike out those that the signature at this place in `needs` dominates. Returns the next place."""
        cdef const Word* ranks = self.needs.data + needs + 1
        cdef int k = self.k, i, c, j
        cdef Block able, hopeful = left[0], anywhere
        for i in range(k):
            memset(&anywhere, 0, sizeof(Block))
            for c in range(k):
                able, j = hopeful, 0
                while ranks[j] and is_any(&able):
                    narrow(&able, &self.having[ranks[j] * k + c])
                    j += 1
                self.able[i * k + c] = able
                for j in range(LANES):
                    anywhere.lane[j] |= able.lane[j]
            hopeful = anywhere
            spend(self, 10 * k)
            if not is_any(&hopeful):
                return self.needs.data[needs]
            while ranks[0]:
                ranks += 1
            ranks += 1
        self.strike_matched(&hopeful, left)
        return self.needs.data[needs]

    cdef int strike_matched(self, const Block* hopeful, Block* left) except -1 nogil:
        """Try the matchings of classes, for all of the block at once."""
        cdef int i = 0, j
        self.matched[0], self.match[0] = hopeful[0], -1
        while i >= 0:
            self.match[i] += 1
            if self.match[i] == self.k:
                i -= 1
                continue
            spend(self, 10)
            self.matched[i + 1] = self.able[i * self.k + self.match[i]]
            narrow(&self.matched[i + 1], &self.matched[i])
            narrow(&self.matched[i + 1], left)
            j = 0
            while self.match[j] != self.match[i]:
                j += 1
            if j < i or not is_any(&self.matched[i + 1]):
                continue
            if i + 1 < self.k:
                i += 1
                self.match[i] = -1
            else:
                for j in range(LANES):
                    left.lane[j] &= ~self.matched[i + 1].lane[j]
        return 0

    def table(self, Rows origins not None):
        """The types, signatures and origins of those that were kept. The types stay in their order."""
        cdef Rows types = new_rows(self.meter, self.types.words)
        cdef Rows signatures = new_rows(self.meter, self.signatures.words, self.kept.count)
        cdef Rows kept_origins = new_rows(self.meter, origins.words, self.kept.count)
        cdef int* renamed = <int*>self.allocate(sizeof(int) * self.types.count)
        cdef int i, j
        cdef Word slot
        cdef Edge* edges
        for i in range(self.kept.count):
            for j in range(signatures.words):
                renamed[type_in(at(self.signatures, self.kept.data[i])[j])] = True
        for i in range(self.types.count):
            if renamed[i] or not i:
                renamed[i] = types.count
                memcpy(types.append(), at(self.types, i), sizeof(Word) * types.words)
        for i in range(self.kept.count):
            for j in range(signatures.words):
                slot = at(self.signatures, self.kept.data[i])[j]
                at(signatures, i)[j] = <Word>renamed[type_in(slot)] << 32 | classes_in(slot)
            memcpy(at(kept_origins, i), at(origins, self.kept.data[i]), sizeof(Word) * origins.words)
            edges = <Edge*>(at(kept_origins, i) + 1)
            for j in range(origins.words // 2):
                edges[j].whole = renamed[edges[j].whole]
        self.pay()
        return types, signatures, kept_origins


cdef inline bint is_any(const Block* block) noexcept nogil:
    cdef Word some = 0
    cdef int i
    for i in range(LANES):
        some |= block.lane[i]
    return some != 0


cdef inline void narrow(Block* block, const Block* other) noexcept nogil:
    cdef int i
    for i in range(LANES):
        block.lane[i] &= other.lane[i]


cdef Candidate* by_danger(Candidate* order, int64_t count) noexcept nogil:
    """A stable radix sort, which needs as much room again behind them. Returns where they end up."""
    cdef Candidate* spare = order + count
    cdef int64_t places[256]
    cdef int64_t i, place
    cdef Word digits = 0
    cdef int shift = 0
    for i in range(count):
        digits |= order[i].danger
    while digits:
        memset(places, 0, sizeof(places))
        for i in range(count):
            places[order[i].danger >> shift & 255] += 1
        place = 0
        for i in range(256):
            places[i], place = place, place + places[i]
        for i in range(count):
            spare[places[order[i].danger >> shift & 255]] = order[i]
            places[order[i].danger >> shift & 255] += 1
        order, spare, digits, shift = spare, order, digits >> 8, shift + 8
    return order
