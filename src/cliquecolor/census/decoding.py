"""Kernels that decode a line of graph6 or sparse6 into a word a vertex.

They take only plain lines of up to 64 vertices. The full decoder gets all others, and says what is wrong.
"""

import numpy as np

from cliquecolor.cliques.word_graph import WORD
from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import bit, low_bits, reverse, shift_right
from cliquecolor.core.jit import inline_kernel

DECLINED = -1

_BIAS = 63  # a character holds six bits, plus this
_LONG_ORDER = 63  # announces an order in the next three characters
_COLON, _RETURN = b":\r"


@inline_kernel
def _six_bits(text: Array, at: int) -> int:
    return int(text[np.uint64(at)]) - _BIAS


@inline_kernel
def _decode_graph6(text: Array, start: int, stop: int, n: int, adjacent: Int64s) -> bool:
    """The bits are the columns of the adjacency matrix above its diagonal."""
    if stop - start != (n * (n - 1) // 2 + 5) // 6:
        return False
    adjacent[0] = column = filled = 0
    v = 1
    for at in range(start, stop):
        bits = shift_right(reverse(_six_bits(text, at)), WORD - 6)  # the first is now the lowest
        column |= bits << filled
        filled += 6
        while v <= filled and v < n:
            adjacent[v] = column & low_bits(v)
            for u in range(v):
                adjacent[u] |= (column >> u & 1) << v
            filled -= v
            column = bits >> (6 - filled)
            v += 1
    return column == 0


@inline_kernel
def _decode_sparse6(text: Array, start: int, stop: int, n: int, adjacent: Int64s) -> bool:
    """The bits are pairs: whether to go on to the next vertex, and a neighbor or a vertex to skip to."""
    width = 1
    while 1 << width < n:
        width += 1
    for v in range(n):
        adjacent[v] = 0
    v = bits = unread = 0
    padding = 6 * (stop - start)  # the bits after the last edge
    for at in range(start, stop):
        bits = (bits << 6 | _six_bits(text, at)) & 0xFFFF
        unread += 6
        while unread > width:
            unread -= width + 1
            v += bits >> (unread + width) & 1
            u = bits >> unread & ((1 << width) - 1)
            if u <= v < n:
                padding = 6 * (stop - at - 1) + unread
                if u != v:
                    adjacent[u] |= bit(v)
                    adjacent[v] |= bit(u)
            v = max(u, v)
    return padding < 6 and ~bits & (low_bits(padding) >> 1) == 0


@inline_kernel
def decode(text: Array, start: int, stop: int, adjacent: Int64s) -> int:
    """Fill `adjacent` from the line text[start:stop], and return the order or DECLINED."""
    if start < stop and text[stop - 1] == _RETURN:
        stop -= 1
    sparse = text[start] == _COLON
    if sparse:
        start += 1
    seen = 0
    for at in range(start, stop):
        seen |= _six_bits(text, at)
    if start >= stop or seen >> 6:
        return DECLINED
    n = _six_bits(text, start)
    start += 1
    if n == _LONG_ORDER:
        if stop - start < 3:
            return DECLINED
        n = _six_bits(text, start) << 12 | _six_bits(text, start + 1) << 6 | _six_bits(text, start + 2)
        start += 3
        if not _LONG_ORDER <= n <= WORD:
            return DECLINED
    if sparse:
        return n if n > 1 and _decode_sparse6(text, start, stop, n, adjacent) else DECLINED
    return n if _decode_graph6(text, start, stop, n, adjacent) else DECLINED
