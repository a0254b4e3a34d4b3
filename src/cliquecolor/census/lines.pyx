# cython: boundscheck=True
"""Lines of graph6 or sparse6, straight into the solver for small graphs. These are users' bytes.

Only plain lines of up to 512 vertices are taken. The full decoder gets all others, and says what is wrong.
"""

import numpy as np

from libc.stdint cimport int64_t
from libc.string cimport memcpy

from cliquecolor.cliques.bron_kerbosch cimport GAVE_UP
from cliquecolor.cliques.word_graph cimport WIDE, WORD, WORDS
from cliquecolor.core.bits cimport Flag, Word, low_bits, reverse, stopped
from cliquecolor.core.bitsets cimport put, words_for
from cliquecolor.search.hereditary cimport Subgraphs
from cliquecolor.search.small cimport SmallSolver

cdef enum:
    NO_ANSWER = -1
    BIAS = 63  # a character holds six bits, plus this
    LONG_ORDER = 63  # announces an order in the next three characters
    MOST_SUBGRAPHS = 200000  # of one graph; with more it gets a time limit of its own
    FAILED = -2  # a bounds check

UNSETTLED = NO_ANSWER

ctypedef const unsigned char[::1] Text


def settle(Text text, const int64_t[::1] breaks, query, int64_t budget, Flag flag):
    """For each line between two `breaks`: its order, its value or UNSETTLED, and whether it is asked for."""
    arrays = np.full((3, breaks.shape[0] - 1), NO_ANSWER, np.int64)
    cdef int64_t[::1] orders = arrays[0], values = arrays[1], kept = arrays[2]
    cdef Subgraphs graph = Subgraphs(query.cliques, query.hereditary, budget, MOST_SUBGRAPHS, flag)
    cdef SmallSolver solver = graph.solver
    cdef int at_least = min(query.at_least or 0, WORD + 1), value, keep
    cdef bint critical = query.critical, is_plain = not (critical or graph.hereditary)
    cdef int64_t line
    with nogil:
        for line in range(orders.shape[0]):
            graph.n = decode(text, breaks[line] + 1, breaks[line + 1], solver.adjacent)
            orders[line] = solver.n = graph.n
            if graph.n == NO_ANSWER or stopped(flag) or not (is_plain or graph.n <= WORD):
                continue
            if is_plain:
                value = solver.lower if solver.settle(2, WORD, budget) else GAVE_UP
            else:
                memcpy(graph.adjacent, solver.adjacent, sizeof(Word) * graph.n)
                value = graph.value(low_bits(graph.n), WORD)
            keep = value >= at_least
            keep = graph.is_critical(value) if keep and critical else keep
            if value != GAVE_UP and keep != GAVE_UP:
                values[line], kept[line] = value, keep
    return arrays[0], arrays[1], arrays[2] > 0


def neighborhoods(Text line):
    """What `settle` makes of one line: the neighbors of each vertex as a bit set, or None."""
    cdef Word adjacent[WIDE * WORDS]
    cdef int n = decode(line, 0, line.shape[0], adjacent), words = words_for(max(n - 1, 0))
    rows = [[adjacent[v * words + w] for w in range(words)] for v in range(n)]
    return None if n == NO_ANSWER else [sum([word << WORD * w for w, word in enumerate(row)]) for row in rows]


cdef int decode(Text text, int64_t start, int64_t stop, Word* adjacent) except FAILED nogil:
    """Fill `adjacent` from the line text[start:stop], and return the order or NO_ANSWER."""
    cdef int seen = 0, n
    cdef int64_t at
    stop -= start < stop and text[stop - 1] == b"\r"
    cdef bint sparse = start < stop and text[start] == b":"
    start += sparse
    for at in range(start, stop):
        seen |= text[at] - BIAS
    if start >= stop or seen >> 6:
        return NO_ANSWER
    n = text[start] - BIAS
    start += 1
    if n == LONG_ORDER:
        if stop - start < 3:
            return NO_ANSWER
        n = (text[start] - BIAS) << 12 | (text[start + 1] - BIAS) << 6 | text[start + 2] - BIAS
        start += 3
        if not LONG_ORDER <= n <= WIDE:
            return NO_ANSWER
    cdef int words = words_for(max(n - 1, 0))
    for at in range(n * words):
        adjacent[at] = 0
    if sparse:
        return n if n > 1 and decode_sparse6(text, start, stop, n, adjacent) else NO_ANSWER
    if words == 1:  # a constant is quicker
        return n if decode_graph6(text, start, stop, n, 1, adjacent) else NO_ANSWER
    return n if decode_graph6(text, start, stop, n, words, adjacent) else NO_ANSWER


cdef inline int decode_graph6(
    Text text, int64_t start, int64_t stop, int n, int words, Word* adjacent
) except FAILED nogil:
    """The bits are the columns of the adjacency matrix above its diagonal, taken a word at a time."""
    if stop - start != (n * (n - 1) // 2 + 5) // 6:
        return False
    cdef Word column = 0, bits
    cdef int filled = 0, v = 1, w = 0, length = 1, u
    cdef int64_t at
    for at in range(start, stop):
        bits = reverse(text[at] - BIAS) >> (WORD - 6)  # the first is now the lowest
        column |= bits << filled
        filled += 6
        while length <= filled and v < n:
            adjacent[v * words + w] = column & low_bits(length)
            for u in range(length):
                adjacent[(WORD * w + u) * words + (v >> 6)] |= (column >> u & 1) << (v & 63)
            filled -= length
            column = bits >> (6 - filled)
            w = 0 if words == 1 or WORD * (w + 1) >= v else w + 1
            v += w == 0
            length = min(v - WORD * w, WORD)
    return column == 0


cdef int decode_sparse6(Text text, int64_t start, int64_t stop, int n, Word* adjacent) except FAILED nogil:
    """The bits are pairs: whether to go on to the next vertex, and a neighbor or a vertex to skip to."""
    cdef int width = 1, unread = 0
    cdef int64_t padding = 6 * (stop - start)  # the bits after the last edge
    cdef int64_t v = 0, u, at
    cdef Word bits = 0
    while 1 << width < n:
        width += 1
    for at in range(start, stop):
        bits = bits << 6 | text[at] - BIAS
        unread += 6
        while unread > width:
            unread -= width + 1
            v += bits >> (unread + width) & 1
            u = bits >> unread & low_bits(width)
            if u <= v < n:
                padding = 6 * (stop - at - 1) + unread
                if u != v:
                    put(adjacent + u * words_for(n - 1), v)
                    put(adjacent + v * words_for(n - 1), u)
            v = max(u, v)
    return padding < 6 and ~bits & low_bits(padding) >> 1 == 0
