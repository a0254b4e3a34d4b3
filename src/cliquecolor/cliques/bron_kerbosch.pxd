"""Bron and Kerbosch's search, with the pivot of Tomita, Tanaka and Takahashi, one clique at a time.

It runs in a bit matrix. The columns are the vertices that a clique may use. The rows are those vertices,
followed by the *outsiders*, which may only extend it. An outsider adjacent to every candidate is the best
pivot, and leaves no branch: that is the cut which makes checking a coloring so much quicker than listing the
cliques. For all the cliques of one size there are no outsiders, and a greedy coloring replaces the pivot.

The compiler makes a search of its own from constant arguments. With `words` = 1 in a row it has no loops over
them. A `bare` one, for the small graphs of a census, also has no outsiders, flag or bound on the size.
"""

from libc.stdint cimport int64_t

from cliquecolor.core.bits cimport Word, bit, load, lowest, popcount
from cliquecolor.core.bitsets cimport count_bits, has

cdef enum:
    GAVE_UP = -1

cdef enum:  # the sets of columns that each depth has, in this order
    CANDIDATES
    TRIED
    BRANCHES  # the candidates that are still to be tried
    SETS


cdef struct Level:
    Word clique  # so far, if a row is one word
    int outsiders  # so many are adjacent to all of it
    int chosen  # the column that joins it here


cdef struct Search:
    const Word* matrix
    int* outsiders  # rows; those adjacent to the whole clique so far come first
    Level* levels  # these and the sets need room for one depth more than a clique has columns
    Word* sets
    const int64_t* flag  # that of `Limits`
    bint sized  # the cliques are all those of `largest` columns, and not the maximal ones up to that
    int64_t largest
    int64_t steps  # that are left
    int depth
    int fresh  # the number of candidates at this depth, or 0 once it has its branches


cdef struct Pivot:
    int row
    int neighbors  # among the candidates


cdef inline void begin(Search* search, int words, int outsiders) noexcept nogil:
    """The caller has filled in the first candidates and tried columns, and all fields up to `steps`."""
    search.levels[0] = Level(0, outsiders, 0)
    search.fresh = count_bits(search.sets, words)
    search.depth = 0 if search.fresh else -1


cdef inline int next_clique(Search* search, int words, bint bare) noexcept nogil:
    """Its length, with its columns in `levels`; or 0 if there is no other; or GAVE_UP."""
    cdef int depth = search.depth, size = search.fresh, column, w
    cdef Level* level
    cdef Word* sets
    while depth >= 0:
        level, sets = search.levels + depth, search.sets + <int64_t>depth * SETS * words
        if size:
            search.steps -= <int64_t>(size + (0 if bare else level.outsiders) + 4) * words
            if search.steps < 0 or (not bare and load(search.flag)):
                return GAVE_UP
            if bare:
                sets[BRANCHES] = fewest_missed(search.matrix, sets[CANDIDATES], sets[TRIED])
            elif search.sized:
                leave_over(search, sets, words, search.largest - depth)
            else:
                choose_branches(search, sets, words, size, level.outsiders)
        column = take_lowest(sets + BRANCHES * words, words)
        if column < 0:
            depth, size = depth - 1, 0
            continue
        size = narrow(sets, search.matrix + <int64_t>column * words, words)
        w = column >> 6 if words > 1 else 0
        sets[w] ^= bit(column)
        sets[TRIED * words + w] |= bit(column)
        level.chosen, level[1].clique = column, level.clique | bit(column)
        level[1].outsiders = 0 if bare else keep_outsiders(search, column, words, level.outsiders)
        if size and (bare or depth + 1 < search.largest):
            depth += 1
        elif depth + 1 == search.largest if not bare and search.sized else is_maximal(level, sets, words):
            search.depth, search.fresh = depth, 0
            return depth + 1
        elif size:  # cut short: where that is the rule, it is most of the work
            search.steps -= level.outsiders >> 2
            size = 0
    return 0


cdef inline int narrow(Word* sets, const Word* neighbors, int words) noexcept nogil:
    """Hand the neighbors among the candidates and the tried to the next depth, and count its candidates."""
    cdef int size = 0, w
    for w in range(words):
        sets[(SETS + CANDIDATES) * words + w] = sets[w] & neighbors[w]
        sets[(SETS + TRIED) * words + w] = sets[TRIED * words + w] & neighbors[w]
        size += popcount(sets[(SETS + CANDIDATES) * words + w])
    return size


cdef inline bint is_maximal(const Level* level, const Word* sets, int words) noexcept nogil:
    """Whether the next depth has no outsider, candidate or tried column."""
    cdef Word others = level[1].outsiders
    cdef int w
    for w in range(words):
        others |= sets[(SETS + CANDIDATES) * words + w] | sets[(SETS + TRIED) * words + w]
    return not others


cdef inline int take_lowest(Word* columns, int words) noexcept nogil:
    cdef int w, column
    for w in range(words):
        if columns[w]:
            column = 64 * w + lowest(columns[w])
            columns[w] &= columns[w] - 1
            return column
    return -1


cdef inline Word fewest_missed(const Word* matrix, Word candidates, Word tried) noexcept nogil:
    """The branches of a bare search. Among so few pivots, one pass is quicker than any early end."""
    cdef Word fewest = candidates, pivots = candidates | tried, missed
    cdef int size = 64
    while pivots:
        missed = candidates & ~matrix[lowest(pivots)]
        pivots &= pivots - 1
        if popcount(missed) < size:
            fewest, size = missed, popcount(missed)
    return fewest


cdef inline void choose_branches(
    const Search* search, Word* sets, int words, int size, int outsiders
) noexcept nogil:
    """Branch on the non-neighbors of the vertex that has the most neighbors among `size` candidates."""
    cdef Pivot pivot = Pivot(0, -1)
    cdef int i, w
    for i in range(outsiders):
        consider(search, &pivot, search.outsiders[i], sets, words)
        if pivot.neighbors == size:
            break
    consider_columns(search, &pivot, sets + TRIED * words, sets, words, size)
    consider_columns(search, &pivot, sets, sets, words, size - 1)
    for w in range(words):
        sets[BRANCHES * words + w] = sets[w] & ~search.matrix[<int64_t>pivot.row * words + w]


cdef inline void consider(
    const Search* search, Pivot* pivot, int row, const Word* candidates, int words
) noexcept nogil:
    cdef const Word* neighbors = search.matrix + <int64_t>row * words
    cdef int count = 0, w
    for w in range(words):
        count += popcount(neighbors[w] & candidates[w])
    if count > pivot.neighbors:
        pivot[0] = Pivot(row, count)


cdef inline void consider_columns(
    const Search* search, Pivot* pivot, const Word* columns, const Word* candidates, int words, int ideal
) noexcept nogil:
    cdef Word word
    cdef int w
    for w in range(words):
        word = columns[w]
        while word and pivot.neighbors < ideal:
            consider(search, pivot, 64 * w + lowest(word), candidates, words)
            word &= word - 1


cdef inline void leave_over(const Search* search, Word* sets, int words, int missing) noexcept nogil:
    """Of `missing` more vertices, one is outside any fewer independent sets. Branch on those outside."""
    cdef Word* left = sets + BRANCHES * words
    cdef Word* free = sets + SETS * words  # the next depth is not in use yet
    cdef int column, w, x
    for w in range(words):
        left[w] = sets[w]
    for _ in range(missing - 1):
        for w in range(words):
            free[w] = left[w]
        for w in range(words):
            while free[w]:
                column = 64 * w + lowest(free[w])
                left[w], free[w] = left[w] ^ bit(column), free[w] ^ bit(column)
                for x in range(w, words):
                    free[x] &= ~search.matrix[<int64_t>column * words + x]


cdef inline int keep_outsiders(Search* search, int column, int words, int outsiders) noexcept nogil:
    """Move those that are adjacent to a column to the front, and count them."""
    cdef int kept = 0, i, row
    for i in range(outsiders):
        row = search.outsiders[i]
        search.outsiders[i] = search.outsiders[kept]
        search.outsiders[kept] = row
        kept += has(search.matrix + <int64_t>row * words, column)
    return kept
