"""The profiles at a node, numbered, and the table of their merges. `profiles` has the definitions.

Each outside vertex is adjacent to some of a node's classes, and to all of each. For a profile (Q, P), let O
be the outside vertices adjacent to all of Q: only they can extend the clique. That prunes profiles.

- If O and P are both empty, the clique is maximal in G already.
- If a class in P is adjacent to all of O, the clique can never become maximal.
- Otherwise Q may as well hold every class adjacent to all of O, and P none that is adjacent to none of O.

A profile's row has the words of Q, and then those of P. A maximal clique has all of Q and nothing of P.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from cliquecolor.cliquewidth.rows cimport Metered, Rows, at, new_rows, spend
from cliquecolor.core.bits cimport Word, lowest
from cliquecolor.core.bitsets cimport has, intersect, is_any, is_subset, meets, put, unite, words_for


@cython.final
cdef class Node:
    """All that merging at an inner node depends on.

    The `outside` has a row for each outside vertex with a neighbor inside: the classes that it sees.
    """

    cdef readonly object operator
    cdef readonly Rows outside
    cdef tuple bubbles, neighbors  # of each child

    def __init__(self, operator, Rows outside not None):
        self.operator, self.outside = operator, outside
        r, s = operator
        self.bubbles = Rows.of(outside.meter, 1, r.bubble), Rows.of(outside.meter, 1, s.bubble)
        self.neighbors = (
            Rows.of(outside.meter, words_for(len(s.bubble)), r.neighbors),
            Rows.of(outside.meter, words_for(len(r.bubble)), s.neighbors),
        )

    def outside_of(self, int side):
        """That of a child."""
        cdef Rows bubble = self.bubbles[side], sibling = self.neighbors[1 - side]
        cdef Rows outside = new_rows(bubble.meter, sibling.words)
        cdef Rows seen = new_rows(bubble.meter, sibling.words, 1)
        cdef int64_t i, c
        for i in range(sibling.count):
            if is_any(at(sibling, i), sibling.words):
                outside.intern(at(sibling, i))
        for i in range(self.outside.count):
            memset(seen.data, 0, sizeof(Word) * seen.words)
            for c in range(bubble.count):
                seen.data[c >> 6] |= <Word>has(at(self.outside, i), bubble.data[c]) << (c & 63)
            if is_any(seen.data, seen.words):
                outside.intern(seen.data)
        bubble.meter.spend(5000 + 2 * self.outside.count * bubble.count)
        return outside


@cython.final
cdef class _Child:
    cdef int words
    cdef Rows profiles, sizes, bubble
    cdef Rows beside  # for each profile, the sibling's classes that are adjacent to all of its clique
    cdef Rows image  # and the parent's classes that the clique meets

    def __init__(self, Node node, int side, reached):
        cdef Rows neighbors = node.neighbors[side]
        self.profiles, self.sizes = reached
        self.words, self.bubble = self.profiles.words // 2, node.bubbles[side]
        self.beside = new_rows(neighbors.meter, neighbors.words, self.profiles.count)
        self.image = new_rows(neighbors.meter, node.outside.words, self.profiles.count)
        cdef int p, w
        cdef Word word
        for p in range(NO_CLIQUE, self.profiles.count):
            memset(at(self.beside, p), 0xFF, sizeof(Word) * neighbors.words)
            self.add_bubbles(at(self.image, p), at(self.profiles, p), at(self.profiles, p))
            for w in range(self.words):
                word = at(self.profiles, p)[w]
                while word:
                    intersect(at(self.beside, p), at(neighbors, 64 * w + lowest(word)), neighbors.words)
                    word &= word - 1

    cdef inline void add_bubbles(self, Word* image, const Word* classes, const Word* among) noexcept nogil:
        cdef int w
        cdef Word word
        for w in range(self.words):
            word = classes[w] & among[w]
            while word:
                put(image, self.bubble.data[64 * w + lowest(word)])
                word &= word - 1


@cython.final
cdef class Transitions(Metered):
    """The merges of the profiles of r and s, less the harmless ones. A merge with NO_CLIQUE is a lift."""

    cdef readonly Rows merges, profiles, sizes  # a profile's size is that of its smallest clique
    cdef readonly tuple children  # the sizes of their profiles
    cdef Rows outside
    cdef Rows insides, views  # each Q so far, and the classes that all of its O see, and those that some see

    def __init__(self, Node node not None, left, right, meter):
        Metered.__init__(self, meter)
        cdef int words = node.outside.words, p, q
        cdef _Child r = _Child(node, 0, left), s = _Child(node, 1, right)
        self.children, self.outside = (r.sizes, s.sizes), node.outside
        self.merges, self.sizes = new_rows(meter, 2), new_rows(meter, 1, 2)
        self.profiles = new_rows(meter, 2 * words)
        self.insides, self.views = new_rows(meter, words), new_rows(meter, 2 * words)
        cdef Word* profile = <Word*>self.allocate(2 * sizeof(Word) * words)
        for p in (MAXIMAL_CLIQUE, NO_CLIQUE):
            memset(profile, 0, 2 * sizeof(Word) * words)
            memset(profile + p * words, 0xFF, sizeof(Word) * words)
            self.profiles.intern(profile)
            (<Merge*>self.merges.append())[0] = Merge([p, 1 - p], MAXIMAL_CLIQUE, 0)
        cdef int count = s.profiles.count
        cdef Rows first_words = new_rows(meter, 1, count)  # most pairs fail on Q's first word
        cdef Word* firsts = first_words.data
        cdef Word strangers
        with nogil:
            for q in range(count):
                firsts[q] = at(s.profiles, q)[0]
            for p in range(NO_CLIQUE, r.profiles.count):
                spend(self, 30 + count)
                strangers = ~at(r.beside, p)[0]
                for q in range(NO_CLIQUE + (p == NO_CLIQUE), count):
                    if not firsts[q] & strangers and is_subset(at(s.profiles, q), at(r.beside, p), s.words):
                        spend(self, 25)
                        if merge(r, s, p, q, profile, words) and self.prune(profile, words):
                            self.add(p, q, profile, r.sizes.data[p] + s.sizes.data[q])
        self.insides = self.views = self.outside = None
        self.pay()

    def parts_of(self, int whole):
        """Profiles of r and s that merge into this one, and are not those of maximal cliques; or None."""
        cdef Merge* merges = <Merge*>self.merges.data
        cdef int64_t i
        for i in range(2, self.merges.count):
            if merges[i].whole == whole:
                return merges[i].part[0], merges[i].part[1]

    cdef int prune(self, Word* profile, int words) except -1 nogil:
        """Make it stand for all that behave like it. False if it is harmless."""
        cdef int number = self.insides.intern(profile), i
        cdef Word* view
        if number == self.views.count:
            view = <Word*>memset(self.views.append(), 0xFF, sizeof(Word) * words)
            spend(self, 30 + 2 * words * self.outside.count)
            for i in range(self.outside.count):
                if is_subset(profile, at(self.outside, i), words):
                    intersect(view, at(self.outside, i), words)
                    unite(view + words, at(self.outside, i), words)
        view = at(self.views, number)
        if meets(profile + words, view, words):
            return False
        for i in range(words):
            profile[i] = view[i]
        intersect(profile + words, view + words, words)
        return True

    cdef int add(self, int p, int q, const Word* profile, int size) except -1 nogil:
        cdef int whole = self.profiles.intern(profile)
        cdef Merge* added = <Merge*>self.merges.append()
        added.part[0], added.part[1], added.whole, added.size = p, q, whole, size
        if whole == self.sizes.count:
            self.sizes.append()[0] = LARGE
        self.sizes.data[whole] = min(self.sizes.data[whole], <Word>size)
        return spend(self, 25)


cdef inline bint merge(_Child r, _Child s, int p, int q, Word* profile, int words) noexcept nogil:
    """Write the merge profile of a biclique. False if the two are not compatible after all."""
    cdef int w
    for w in range(words):
        profile[w], profile[words + w] = at(r.image, p)[w] | at(s.image, q)[w], 0
    r.add_bubbles(profile + words, at(r.profiles, p) + r.words, at(s.beside, q))
    s.add_bubbles(profile + words, at(s.profiles, q) + s.words, at(r.beside, p))
    return not meets(profile, profile + words, words)


def leaf_profiles(meter, words, bint vertex):
    """The profiles of a single vertex or of none, in so many words, and their sizes."""
    full = (1 << 64 * words) - 1
    profiles = [full, full << 64 * words] + [1] * vertex
    return Rows.of(meter, 2 * words, profiles), Rows.of(meter, 1, [0, 0] + [1] * vertex)
