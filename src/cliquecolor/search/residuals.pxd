"""What is left to color: for each color, the vertices that may take it, and the sets that it may yet fill."""

from libc.stdint cimport int8_t, int16_t, int32_t, int64_t

from cliquecolor.core.bits cimport Word, lowest, popcount

cdef enum:
    WORDS = 16  # of a mask of vertices, at most
    WEIGHED = 4  # open vertices of a set that counts toward the choice of a vertex

ctypedef fused Words:  # the length of a mask. Up to three the type says it, so that the loops unroll
    int8_t
    int16_t
    int32_t
    int64_t


cdef struct Color:  # or a run of colors that nothing tells apart
    int64_t first, copies
    Word* sets  # whole, though only their open vertices matter
    int64_t size  # of those, in words
    Word may[WORDS]  # the vertices that have it or may take it
    Word support[WORDS]  # the open vertices of its sets


cdef struct Residual:
    Color* colors
    int count
    Word open[WORDS]  # the vertices that have a choice


cdef inline int length(Words words) noexcept nogil:
    return 1 if Words is int8_t else 2 if Words is int16_t else 3 if Words is int32_t else words


cdef inline bint close(Residual* rest, Words words) noexcept nogil:
    """The vertices with one color left are no longer open. False if one has none."""
    cdef Word once, twice, may
    cdef int w, c
    for w in range(length(words)):
        once = twice = 0
        for c in range(rest.count):
            may = rest.colors[c].may[w]
            twice |= may if rest.colors[c].copies > 1 else may & once
            once |= may
        if rest.open[w] & ~once:
            return False
        rest.open[w] &= twice
    return True


cdef inline bint sift(Color* color, const Word* open, Word* out, Words words) noexcept nogil:
    """Keep the sets that the color may fill, and deny it to the last vertex of any. False if one is full."""
    cdef Word[WORDS] barred, free, support  # copies, which stay in registers
    cdef const Word* members = color.sets
    cdef const Word* end = members + color.size
    cdef Word spoiled, keep
    cdef int left, w
    for w in range(length(words)):
        barred[w], free[w], support[w] = ~color.may[w], open[w], 0
    color.sets = out
    while members < end:
        spoiled = left = 0
        for w in range(length(words)):
            out[w] = members[w]
            spoiled |= out[w] & barred[w]
            left += popcount(out[w] & free[w])
        keep = -<Word>(spoiled == 0)
        if (left | ~keep) < 2:
            if not left:
                return False
            for w in range(length(words)):
                barred[w] |= out[w] & free[w]
            keep = 0
        for w in range(length(words)):
            support[w] |= out[w] & keep
        members, out = members + length(words), out + (length(words) & keep)
    color.size = out - color.sets
    for w in range(length(words)):
        color.may[w], color.support[w] = ~barred[w], support[w] & free[w]
    return True


cdef inline bint spread(const Color* color, const Word* among, Word* seen, Words words) noexcept nogil:
    """One pass: the sets that meet `seen` add their vertices `among` some others. Whether to go on."""
    cdef Word[WORDS] reached
    cdef const Word* members = color.sets
    cdef Word missing = 1, grown = 0, touches
    cdef int w
    for w in range(length(words)):
        reached[w] = seen[w]
    while missing and members < color.sets + color.size:
        touches = missing = 0
        for w in range(length(words)):
            touches |= members[w] & reached[w]
        for w in range(length(words)):
            reached[w] |= members[w] & among[w] & -<Word>(touches != 0)
            missing |= among[w] ^ reached[w]
        members += length(words)
    for w in range(length(words)):
        grown, seen[w] = grown | seen[w] ^ reached[w], reached[w]
    return grown != 0


cdef inline Word* describe(const Color* color, const Word* open, Word* out, Words words) noexcept nogil:
    """Its open vertices, which imply the sets that have lost none, and what is left of the other sets."""
    cdef Word touched
    cdef int64_t i
    cdef int w
    for w in range(length(words)):
        out[w] = color.may[w] & open[w]
    out += length(words)
    for i in range(color.size // length(words)):
        touched = 0
        for w in range(length(words)):
            out[w] = color.sets[i * length(words) + w] & open[w]
            touched |= color.sets[i * length(words) + w] & ~open[w]
        out += length(words) * (touched != 0)
    return out


cdef inline void weigh(Color* color, Word* open, Word* room, int* gains, Words words) noexcept nogil:
    """The first sets and the small ones add to the gains of their open vertices: the smaller, the more."""
    cdef Word* out = room
    cdef Word word
    cdef int64_t i
    cdef int left, w
    for i in range(color.size // length(words)):
        left = 0
        for w in range(length(words)):
            out[w] = color.sets[i * length(words) + w] & open[w]
            left += popcount(out[w])
        out += length(words) * (left <= WEIGHED or i < 64)
    while room < out:
        left = 0
        for w in range(length(words)):
            left += popcount(room[w])
        for w in range(length(words)):
            word = room[w]
            while word:
                gains[64 * w + lowest(word)] += 1 << 2 * max(8 - left, 0)
                word &= word - 1
        room += length(words)
