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

from cliquecolor.cliquewidth.rows cimport Metered, Rows, at, grouped, new_rows, push, spend
from cliquecolor.cliquewidth.slots cimport lower, paired, upper
from cliquecolor.cliquewidth.transitions cimport LARGE, NO_CLIQUE, Merge
from cliquecolor.core.bits cimport Word
from cliquecolor.core.bitsets cimport count_bits, has, intersect, list_bits, list_shared, put, words_for


@cython.final
cdef class Ranker(Metered):
    """Ranks the profiles of a node's children, each of which is a `side`: 0 for r, and 1 for s.

    It leaves out the merges that no maximal clique of at most `most` vertices needs.
    """

    cdef readonly int largest  # the size of clique from which on no merge would be left out
    cdef Rows merges  # whose `whole` is a rank
    cdef Rows below, distance  # of the parent
    cdef tuple sizes  # of each child's profiles

    def __init__(self, transitions, parent, int most, meter):
        Metered.__init__(self, meter)
        cdef Rows rank = parent.rank, merges = transitions.merges
        self.below, self.distance = parent.below, parent.distance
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
        """The rank of each profile of a child; what is below each rank; and its distance."""
        return Contest(self, side).ranking()

    def tabulate(self, int side, Rows own not None, Rows other not None):
        """The merges of ranks, given those of both children's profiles, grouped by the rank on this side.

        Each is the sibling's rank paired with the parent's.
        """
        cdef const int* own_stand_in = self.stand_ins(own)
        cdef const int* other_stand_in = self.stand_ins(other)
        cdef Rows keys = new_rows(self.meter, 1), pairs = new_rows(self.meter, 1)
        cdef const Merge* merges = <Merge*>self.merges.data
        cdef int64_t i
        cdef int p, q
        for i in range(self.merges.count):
            p, q = merges[i].part[side], merges[i].part[1 - side]
            if own_stand_in[own.data[p]] == p and other_stand_in[other.data[q]] == q:
                push(keys, own.data[p])
                push(pairs, paired(other.data[q], merges[i].whole))
        self.pay()
        return grouped(keys, pairs, own.count)

    cdef int* stand_ins(self, Rows rank) except NULL:
        """A profile of each rank. Any will do, but that the harmless rank's merges must be the lifts."""
        cdef int* stand_in = <int*>self.allocate(sizeof(int) * rank.count)
        cdef int p
        for p in reversed(range(rank.count)):
            stand_in[rank.data[p]] = p
        stand_in[0] = NO_CLIQUE
        return stand_in


@cython.final
@cython.internal
cdef class Contest(Metered):
    """Compares the profiles of one child. Those that merge at all are the *contenders*, numbered from 1.

    Contender 0 stands for all the others, which are harmless.
    """

    cdef Ranker parent
    cdef int* contender  # of each profile
    cdef int profiles
    cdef Rows worse  # for each contender, those that are at least as dangerous, as far as they are compared
    cdef Rows distance  # of each contender
    # For each rank of the parent, the contenders that reach it or more: by their lift; and by that or their
    # merge with the sibling's profile at hand.
    cdef Rows lifted_to, reaching
    cdef Word* reached  # the parent's ranks that those merges give, and the sibling's lift does not
    cdef int* listed

    def __init__(self, Ranker parent, int side):
        Metered.__init__(self, parent.meter)
        self.parent, self.profiles = parent, len(parent.sizes[side])
        self.contender = <int*>self.allocate(sizeof(int) * self.profiles)
        cdef Rows keys = new_rows(self.meter, 1), pairs = new_rows(self.meter, 1), starts
        cdef const Merge* merges = <Merge*>parent.merges.data
        cdef int contenders = 1, p, q, i, j, count
        for i in range(parent.merges.count):
            p = merges[i].part[side]
            if p != NO_CLIQUE and not self.contender[p]:
                self.contender[p] = contenders
                contenders += 1
            push(keys, merges[i].part[1 - side])
            push(pairs, paired(self.contender[p], merges[i].whole))
        self.make_room(contenders)
        cdef Rows sibling = parent.sizes[1 - side], below = parent.below
        starts, pairs = grouped(keys, pairs, sibling.count)
        with nogil:
            for i in range(starts.data[NO_CLIQUE], <int>starts.data[NO_CLIQUE + 1]):
                for j in range(list_bits(at(below, lower(pairs.data[i])), below.words, self.listed)):
                    put(at(self.lifted_to, self.listed[j]), upper(pairs.data[i]))
            for q in range(sibling.count):
                count = starts.data[q + 1] - starts.data[q]
                self.compare(pairs.data + starts.data[q], count, sibling.data[q])

    cdef int make_room(self, int contenders) except -1:
        cdef int words = words_for(contenders), ranks = self.parent.below.count, c
        self.worse = new_rows(self.meter, words, contenders)
        self.distance = new_rows(self.meter, 1, contenders)
        self.lifted_to, self.reaching = new_rows(self.meter, words, ranks), new_rows(self.meter, words, ranks)
        self.reached = <Word*>self.allocate(sizeof(Word) * self.parent.below.words)
        self.listed = <int*>self.allocate(sizeof(int) * max(ranks, 64 * words))
        memset(self.worse.data, 0xFF, sizeof(Word) * words * contenders)
        for c in range(contenders):
            self.distance.data[c] = LARGE
        return 0

    cdef int compare(self, const Word* merges, int count, int size) except -1 nogil:
        """By the merges with a sibling's profile of this size. Each pairs a contender with its result."""
        cdef int words = self.parent.below.words, lift = 0, i, j, c, whole
        for i in range(count):
            if not upper(merges[i]):
                lift = lower(merges[i])
        memset(self.reached, 0, sizeof(Word) * words)
        for i in range(count):
            whole = lower(merges[i])
            if not has(at(self.parent.below, lift), whole) and not has(self.reached, whole):
                put(self.reached, whole)
                memcpy(at(self.reaching, whole), at(self.lifted_to, whole), sizeof(Word) * self.worse.words)
        for i in range(count if size else 0):  # the merges with no clique are the lifts
            c, whole = upper(merges[i]), lower(merges[i])
            for j in range(list_shared(at(self.parent.below, whole), self.reached, words, self.listed)):
                put(at(self.reaching, self.listed[j]), c)
            spend(self, 20 + words)
        for i in range(count):
            c, whole = upper(merges[i]), lower(merges[i])
            if has(self.reached, whole):
                intersect(at(self.worse, c), at(self.reaching, whole), self.worse.words)
                self.distance.data[c] = min(self.distance.data[c], size + self.parent.distance.data[whole])
                spend(self, 20 + self.worse.words)
        return 0

    cdef tuple ranking(self):
        """Contenders with the same `worse` ones are of a kind. The more those are, the lower is its rank."""
        cdef Rows kinds = new_rows(self.meter, self.worse.words)
        cdef int* kind = <int*>self.allocate(sizeof(int) * self.worse.count)
        cdef int c, p, i, j
        for c in range(self.worse.count):
            kind[c] = kinds.intern(at(self.worse, c))
        cdef int* rank_of = <int*>self.allocate(sizeof(int) * kinds.count)
        worse = [-count_bits(at(kinds, i), kinds.words) for i in range(kinds.count)]
        for i, j in enumerate(sorted(range(kinds.count), key=worse.__getitem__)):
            rank_of[j] = i
        cdef Rows rank = new_rows(self.meter, 1), distance = new_rows(self.meter, 1, kinds.count)
        cdef Rows below = new_rows(self.meter, words_for(kinds.count), kinds.count)
        with nogil:
            for p in range(self.profiles):
                push(rank, rank_of[kind[self.contender[p]]])
            for i in range(kinds.count):
                distance.data[i] = LARGE
            for c in range(self.worse.count):
                i = rank_of[kind[c]]
                distance.data[i] = min(distance.data[i], self.distance.data[c])
            for i in range(1, kinds.count):
                spend(self, 100 + 5 * kinds.words)
                for j in range(list_bits(at(kinds, i), kinds.words, self.listed)):
                    put(at(below, rank_of[kind[self.listed[j]]]), rank_of[i])
        self.pay()
        return rank, below, distance
