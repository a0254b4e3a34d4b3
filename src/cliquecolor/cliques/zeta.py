"""Yates's algorithm for the zeta transform over subsets, in place and in an order that suits the cache."""

import numpy as np

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.bits import Word
from cliquecolor.core.jit import inline_kernel

_BLOCK = 11  # 2**11 words stay in the first-level cache


@inline_kernel
def _merge(first: Word, second: Word, add: bool) -> Word:
    return first + second if add else first | second


@inline_kernel
def _octets(words: Int64s, start: int, stop: int, add: bool) -> None:
    """The three lowest dimensions, in registers: their strides are too short for vectors."""
    for i in range(start, stop, 8):
        w0, w1, w2, w3 = words[i], words[i + 1], words[i + 2], words[i + 3]
        w4, w5, w6, w7 = words[i + 4], words[i + 5], words[i + 6], words[i + 7]
        w1, w3, w5, w7 = _merge(w1, w0, add), _merge(w3, w2, add), _merge(w5, w4, add), _merge(w7, w6, add)
        w2, w3, w6, w7 = _merge(w2, w0, add), _merge(w3, w1, add), _merge(w6, w4, add), _merge(w7, w5, add)
        w4, w5, w6, w7 = _merge(w4, w0, add), _merge(w5, w1, add), _merge(w6, w2, add), _merge(w7, w3, add)
        words[i + 1], words[i + 2], words[i + 3] = w1, w2, w3
        words[i + 4], words[i + 5], words[i + 6], words[i + 7] = w4, w5, w6, w7


@inline_kernel
def _dimension(words: Int64s, start: int, stop: int, stride: int, add: bool) -> None:
    for base in range(start, stop, 2 * stride):
        for i in range(stride):
            # An index that cannot be negative needs no wraparound, which would keep LLVM from vectorizing.
            low, high = np.uint64(base + i), np.uint64(base + stride + i)
            words[high] = _merge(words[high], words[low], add)


@inline_kernel
def zeta(words: Int64s, dimensions: int, add: bool) -> None:
    """Turn each words[S], for S below 2**dimensions, into the sum or else the OR over the subsets of S."""
    first = 3 if dimensions >= 3 else 0
    block = 1 << min(dimensions, _BLOCK)
    for stop in range(block, (1 << dimensions) + 1, block):
        if first:
            _octets(words, stop - block, stop, add)
        # Every run that ends here has both halves done, and the second still in the cache.
        stride = 1 << first
        while stop & (2 * stride - 1) == 0:
            _dimension(words, stop - max(block, 2 * stride), stop, stride, add)
            stride *= 2
