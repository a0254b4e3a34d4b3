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

from cliquecolor.cliquewidth.rows cimport (
    Metered,
    Rows,
    at,
    intersect,
    is_subset,
    meets,
    put,
    spend,
    unite,
    words_for,
)
from cliquecolor.core.bits cimport Word, lowest


@cython.final
cdef class _Child:
    cdef int words
    cdef Rows profiles, sizes, bubble
    cdef Rows beside  # for each profile, the sibling's classes that are adjacent to all of its clique
    cdef Rows image  # and the parent's classes that the clique meets

    def __init__(self, side, reached, int sibling_words, int parent_words, meter):
        self.profiles, self.sizes = reached
        self.words, self.bubble = self.profiles.words // 2, Rows.of(meter, 1, side.bubble)
        self.beside = Rows(meter, sibling_words, self.profiles.count)
        self.image = Rows(meter, parent_words, self.profiles.count)
        cdef Rows neighbors = Rows.of(meter, sibling_words, side.neighbors)
        cdef int p, w
        cdef Word word
        for p in range(NO_CLIQUE, self.profiles.count):
            memset(at(self.beside, p), 0xFF, sizeof(Word) * sibling_words)
            self.add_bubbles(at(self.image, p), at(self.profiles, p), at(self.profiles, p))
            for w in range(self.words):
                word = at(self.profiles, p)[w]
                while word:
                    intersect(at(self.beside, p), at(neighbors, 64 * w + lowest(word)), sibling_words)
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

    def __init__(self, node, left, right, meter):
        Metered.__init__(self, meter)
        side_r, side_s = node.operator
        cdef int words = words_for(max(side_r.bubble + side_s.bubble) + 1), p, q
        cdef _Child r = _Child(side_r, left, words_for(len(side_s.bubble)), words, meter)
        cdef _Child s = _Child(side_s, right, r.words, words, meter)
        self.children, self.outside = (r.sizes, s.sizes), Rows.of(meter, words, node.outside)
        self.merges, self.profiles, self.sizes = Rows(meter, 2), Rows(meter, 2 * words), Rows(meter, 1, 2)
        self.insides, self.views = Rows(meter, words), Rows(meter, 2 * words)
        cdef Word* profile = <Word*>self.allocate(2 * sizeof(Word) * words)
        for p in (MAXIMAL_CLIQUE, NO_CLIQUE):
            memset(profile, 0, 2 * sizeof(Word) * words)
            memset(profile + p * words, 0xFF, sizeof(Word) * words)
            self.profiles.intern(profile)
            (<Merge*>self.merges.append())[0] = Merge([p, 1 - p], MAXIMAL_CLIQUE, 0)
        with nogil:
            for p in range(NO_CLIQUE, r.profiles.count):
                spend(self, 30 + s.profiles.count)
                for q in range(NO_CLIQUE + (p == NO_CLIQUE), s.profiles.count):
                    if is_subset(at(s.profiles, q), at(r.beside, p), s.words):
                        spend(self, 25)
                        if merge(r, s, p, q, profile, words) and self.prune(profile, words):
                            self.add(p, q, profile, r.sizes.data[p] + s.sizes.data[q])
        self.insides = self.views = self.outside = self.owned = None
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
    return Rows.of(meter, 2 * words, [full, full << 64 * words] + [1] * vertex), Rows.of(meter, 1, [0, 0] + [1] * vertex)
