"""Ranking the profiles at each node by danger, from the root down.

A profile p is no more dangerous than p' if, however the rest of the graph is colored, a color class with p'
has a monochromatic maximal clique whenever one with p has. That holds if for each profile q of the sibling,
the merge of p and q is no more dangerous than the merge of p' and q, the lift of p', or the lift of q. This
covers the rule that of two profiles with the same Q, the one with the smaller P is the more dangerous.

Equally dangerous profiles share a rank. Rank 0 is harmless, and the last rank is fatal: a maximal clique.
A pruned type is a bit mask with the ranks of its profiles and all less dangerous ones, less rank 0. So
types that differ only in what cannot matter are equal, and a less dangerous type is a subset.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy, memset

from cliquecolor.cliquewidth.rows cimport (
    Metered,
    Rows,
    at,
    has,
    intersect,
    list_bits,
    list_shared,
    new_rows,
    put,
    spend,
    words_for,
)
from cliquecolor.cliquewidth.transitions cimport LARGE, NO_CLIQUE, Merge
from cliquecolor.core.bits cimport Word, popcount


@cython.final
cdef class Ranker(Metered):
    """Ranks the profiles of a node's children, each of which is a `side`: 0 for r, and 1 for s.

    It leaves out the merges that no maximal clique of at most `most` vertices needs.
    """

    cdef readonly int largest  # the size of clique from which on no merge would be left out
    cdef Rows merges  # whose `whole` is a rank
    cdef Rows below, distance  # of the parent
    cdef tuple sizes
    cdef Word* ranks[2]  # of each profile
    cdef bint* stands_for_rank[2]

    def __init__(self, transitions, parent, int most, meter):
        Metered.__init__(self, meter)
        cdef Rows rank, merges = transitions.merges
        rank, self.below, self.distance = parent
        self.sizes, self.merges = transitions.children, new_rows(meter, 2)
        cdef int64_t i
        cdef Merge merge
        cdef int size
        with nogil:
            for i in range(merges.count):
                merge = (<Merge*>merges.data)[i]
                merge.whole = rank.data[merge.whole]
                size = merge.size + self.distance.data[merge.whole]
                if merge.whole and size <= most:
                    (<Merge*>self.merges.append())[0] = merge
                    self.largest = max(self.largest, size)
            spend(self, 10 * merges.count)

    def rank(self, int side):
        """The fields of a child's `Ranking`."""
        cdef int count = len(self.sizes[side]), live = 1, p
        cdef Rows rank = new_rows(self.meter, 1, count)
        cdef Merge* merges = <Merge*>self.merges.data
        cdef int64_t i
        self.owned.append(rank)
        self.ranks[side] = rank.data
        # For now a profile's rank is its number among those that merge. All others are harmless, and have 0.
        for i in range(self.merges.count):
            p = merges[i].part[side]
            if p != NO_CLIQUE and not rank.data[p]:
                rank.data[p] = live
                live += 1
        cdef Rows worse = new_rows(self.meter, words_for(live), live)
        cdef Rows distance = new_rows(self.meter, 1, live)
        self.compare(side, worse, distance)
        return rank, *self.number(side, rank, worse, distance)

    cdef int compare(self, int side, Rows worse, Rows distance) except -1:
        """For each profile, find those that are at least as dangerous, and its distance."""
        cdef Rows sibling = self.sizes[1 - side], below = self.below
        cdef Rows groups = new_rows(self.meter, 1, self.merges.count), starts, order
        cdef Rows by_lift = new_rows(self.meter, worse.words, below.count)  # for each rank of the parent
        cdef Rows at_least = new_rows(self.meter, worse.words, below.count)  # by lift, or by merge with q
        cdef Word* results = <Word*>self.allocate(sizeof(Word) * below.words)
        cdef int* listed = <int*>self.allocate(sizeof(int) * below.count)
        cdef int* lift = <int*>self.allocate(sizeof(int) * sibling.count)
        cdef Merge* merges = <Merge*>self.merges.data
        cdef Merge merge
        cdef int p, q, j
        cdef Word steps
        cdef int64_t i
        memset(worse.data, 0xFF, sizeof(Word) * worse.words * worse.count)
        for p in range(worse.count):
            distance.data[p] = LARGE
        for i in range(self.merges.count):
            merge = merges[i]
            p, groups.data[i] = self.ranks[side][merge.part[side]], merge.part[1 - side]
            if not p:
                lift[merge.part[1 - side]] = merge.whole
            elif merge.part[1 - side] == NO_CLIQUE:
                for j in range(list_bits(at(below, merge.whole), below.words, listed)):
                    put(at(by_lift, listed[j]), p)
        starts, order = grouped(groups, sibling.count)
        with nogil:
            for q in range(sibling.count):
                memset(results, 0, sizeof(Word) * below.words)
                for i in range(starts.data[q], starts.data[q + 1]):
                    merge = merges[order.data[i]]
                    if not has(at(below, lift[q]), merge.whole) and not has(results, merge.whole):
                        put(results, merge.whole)
                        memcpy(at(at_least, merge.whole), at(by_lift, merge.whole), 8 * worse.words)
                for i in range(starts.data[q], starts.data[q + 1] if q != NO_CLIQUE else 0):
                    merge = merges[order.data[i]]
                    spend(self, 20 + below.words)
                    for j in range(list_shared(at(below, merge.whole), results, below.words, listed)):
                        put(at(at_least, listed[j]), self.ranks[side][merge.part[side]])
                for i in range(starts.data[q], starts.data[q + 1]):
                    merge = merges[order.data[i]]
                    if has(results, merge.whole):
                        p = self.ranks[side][merge.part[side]]
                        intersect(at(worse, p), at(at_least, merge.whole), worse.words)
                        steps = sibling.data[q] + self.distance.data[merge.whole]
                        distance.data[p] = min(distance.data[p], steps)
                        spend(self, 20 + worse.words)
        return 0

    cdef tuple number(self, int side, Rows rank, Rows worse, Rows distance):
        """Turn the profiles' numbers into ranks. Returns what is below each rank, and its distance."""
        cdef Rows distinct = new_rows(self.meter, worse.words), keys = new_rows(self.meter, 1)
        cdef int* kind = <int*>self.allocate(sizeof(int) * worse.count)
        cdef int* listed = <int*>self.allocate(sizeof(int) * 64 * worse.words)
        cdef int p, j, w, better
        for p in range(worse.count):
            kind[p] = distinct.intern(at(worse, p))
            if kind[p] == keys.count:
                better = 64 * worse.words
                for w in range(worse.words):
                    better -= popcount(at(worse, p)[w])
                keys.append()[0] = better
        cdef Rows order = grouped(keys, 64 * worse.words + 1)[1]
        cdef Rows below = new_rows(self.meter, words_for(keys.count), keys.count)
        cdef Rows distances = new_rows(self.meter, 1, keys.count)
        with nogil:
            for j in range(order.count):
                keys.data[order.data[j]], distances.data[j] = j, LARGE
            for p in range(worse.count):
                kind[p] = keys.data[kind[p]]
                distances.data[kind[p]] = min(distances.data[kind[p]], distance.data[p])
            for j in range(1, order.count):
                spend(self, 100 + 5 * worse.words)
                for p in range(list_bits(at(distinct, order.data[j]), worse.words, listed)):
                    put(at(below, kind[listed[p]]), j)
        self.stands_for_rank[side] = <bint*>self.allocate(sizeof(bint) * rank.count)
        self.stands_for_rank[side][NO_CLIQUE] = True
        for p in range(rank.count):
            j = kind[rank.data[p]]
            rank.data[p] = j
            if j and order.data[j]:
                self.stands_for_rank[side][p], order.data[j] = True, 0
        return below, distances

    def tabulate(self, int side, int ranks):
        """The merges by the rank on this side, once both are ranked: where they start, and a word for each.

        That has the sibling's rank above the parent's. Any one profile can stand for its rank.
        """
        cdef Rows keys = new_rows(self.meter, 1), words = new_rows(self.meter, 1), starts, order
        cdef Merge merge
        cdef int64_t i
        for i in range(self.merges.count):
            merge = (<Merge*>self.merges.data)[i]
            if self.stands_for_rank[0][merge.part[0]] and self.stands_for_rank[1][merge.part[1]]:
                keys.append()[0] = self.ranks[side][merge.part[side]]
                words.append()[0] = self.ranks[1 - side][merge.part[1 - side]] << 32 | merge.whole
        starts, order = grouped(keys, ranks)
        for i in range(order.count):
            order.data[i] = words.data[order.data[i]]
        self.pay()
        return starts, order


cdef tuple grouped(Rows keys, int64_t groups):
    """A counting sort: where each key starts, and the order."""
    cdef Rows starts = new_rows(keys.meter, 1, groups + 2), order = new_rows(keys.meter, 1, keys.count)
    cdef int64_t i
    for i in range(keys.count):
        starts.data[keys.data[i] + 2] += 1
    for i in range(groups):
        starts.data[i + 2] += starts.data[i + 1]
    for i in range(keys.count):
        order.data[starts.data[keys.data[i] + 1]] = i
        starts.data[keys.data[i] + 1] += 1
    return starts, order
