"""Two array operations that NumPy lacks."""

import numpy as np

from cliquecolor.core.arrays import Array, Int64s, offsets
from cliquecolor.core.bits import random_state


def runs(firsts: Array, sizes: Array) -> Int64s:
    """The ranges with these first numbers and sizes, one after another."""
    starts = offsets(sizes)
    numbers: Int64s = np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], sizes)
    return numbers


def scrambled(count: int, seed: int) -> Int64s:
    """Random words, by SplitMix64. Importing `numpy.random` would take longer than a small graph does."""
    words = np.arange(1, count + 1, dtype=np.uint64) + random_state(seed * 0x1_0000_0001).view(np.uint64)
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        words *= np.uint64(factor)
        words ^= words >> np.uint64(30)
    return words.view(np.int64)
