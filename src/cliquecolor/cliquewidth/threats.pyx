"""Threats: the small cliques outside a node that would complete one of its cliques to a maximal one.

A threat is known by the ranks that it completes, and a type *meets* it if it has one of those. The threats to
a child are those to its parent, each with a clique of the sibling or with none.

The more threats a signature's classes meet, and the smaller those are, the fewer colorings of the rest of the
graph complete it. If all its classes meet the threat of one vertex, none does: that vertex has no color left.

A node numbers its threats by size, as far as they fit into a `Block`. Threat 0 is the empty clique, which
only the fatal rank meets. Each size from 2 on begins a lane, so lane 0 has none larger than one vertex.
"""

cimport cython
from libc.string cimport memset

from cliquecolor.cliquewidth.rows cimport Metered, Rows, at, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport lower, upper
from cliquecolor.cliquewidth.transitions cimport LARGE
from cliquecolor.core.bits cimport Word
from cliquecolor.core.bitsets cimport has, list_bits, list_shared, put, unite
from cliquecolor.core.blocks cimport BLOCK, LANES, Block, block_below, exclude


@cython.final
cdef class ThreatFinder(Metered):
    """For one child, with what is `below` its ranks. The `merges` are grouped by the sibling's rank."""

    cdef Rows below, starts, merges
    cdef Rows parent_met, parent_firsts
    cdef Rows completed  # for each threat to the parent, the ranks that it completes with one of the sibling
    cdef Rows threats  # each so far, as the ranks that it completes
    cdef Rows directly  # for each rank, the threats that complete it
    cdef int number  # of the next threat
    cdef int* listed

    def __init__(self, Rows below not None, merges, parent, meter):
        Metered.__init__(self, meter)
        self.below, (self.starts, self.merges) = below, merges
        self.parent_met, self.parent_firsts = parent.met, parent.firsts
        self.completed, self.threats = new_rows(meter, below.words, BLOCK), new_rows(meter, below.words)
        self.directly = new_rows(meter, LANES, below.count)
        self.listed = <int*>self.allocate(sizeof(int) * (BLOCK + below.count))

    def find(self, Rows rank not None, Rows sizes not None):
        """From the rank and size of the sibling's profiles: the threats that each rank meets, and the first
        threat of each size."""
        cdef int* least = <int*>self.allocate(sizeof(int) * rank.count)  # size of each rank of the sibling
        cdef int fatal = rank.data[0], size, q
        cdef Rows firsts = new_rows(self.meter, 1)
        for q in range(rank.count):
            least[q] = LARGE
        for q in range(rank.count):
            least[rank.data[q]] = min(least[rank.data[q]], <int>sizes.data[q])
        for size in range(self.parent_firsts.count - 1):
            if size > 1:
                self.number = max((self.number + 63) // 64 * 64, 64)
            push(firsts, self.number)
            for q in range(fatal):
                if least[q] <= size and self.number < BLOCK:
                    self.extend(q, size - least[q])
        push(firsts, self.number)
        return self.met(), firsts

    cdef int extend(self, int q, int size) except -1:
        """Add the threats that a rank of the sibling makes with the parent's of this size."""
        cdef Block wanted = block_below(self.parent_firsts.data[size + 1])
        cdef Block smaller = block_below(self.parent_firsts.data[size]), touched = block_below(0)
        cdef int threats[BLOCK]
        cdef Word i, merge
        cdef int j
        exclude(&wanted, &smaller)
        for i in range(self.starts.data[q], self.starts.data[q + 1]):
            merge = self.merges.data[i]
            for j in range(list_shared(at(self.parent_met, lower(merge)), wanted.lane, LANES, threats)):
                put(at(self.completed, threats[j]), upper(merge))
                put(touched.lane, threats[j])
            spend(self, 15)
        for j in range(list_bits(touched.lane, LANES, threats)):
            self.add(at(self.completed, threats[j]))
            memset(at(self.completed, threats[j]), 0, sizeof(Word) * self.below.words)
        return 0

    cdef int add(self, const Word* ranks) except -1:
        """Unless it is known, or holds a maximal clique by itself, and so completes the harmless rank."""
        cdef int known = self.threats.count, j
        if self.number < BLOCK and not has(ranks, 0) and self.threats.intern(ranks) == known:
            for j in range(list_bits(ranks, self.below.words, self.listed)):
                put(at(self.directly, self.listed[j]), self.number)
            self.number += 1
        return spend(self, 30)

    cdef Rows met(self):
        cdef Rows met = new_rows(self.meter, LANES, self.below.count)
        cdef int p, j, count
        for p in range(self.below.count):
            count = list_bits(at(self.below, p), self.below.words, self.listed)
            for j in range(count):
                unite(at(met, p), at(self.directly, self.listed[j]), LANES)
            spend(self, 10 + 3 * count)
        self.pay()
        return met


def root_threats(meter, int largest):
    """There only the empty clique is left. The nodes below look for threats of up to `largest` vertices."""
    return Rows.of(meter, LANES, [0, 1]), Rows.of(meter, 1, [0, 1] + [64] * largest)
