"""Operations on 64-bit words, held as int64, that mean the same interpreted and compiled.

Write `bit(i)` for `1 << i` and `shift_right` for `>>` wherever the top bit may be involved. Compiled,
each function without a `@kernel` mark is one instruction: see `cliquecolor.core.compiler`.
"""

from typing import Any, TypeAlias

import numpy as np

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.jit import inline_kernel

Word: TypeAlias = Any  # an int, or the NumPy scalar that indexing an array gives

_ALL = (1 << 64) - 1


def popcount(word: Word) -> int:
    """The number of set bits."""
    return (int(word) & _ALL).bit_count()


def lowest(word: Word) -> int:
    """The position of the lowest set bit of a word that is not zero."""
    return (int(word) & -int(word)).bit_length() - 1


def reverse(word: Word) -> Word:
    """The word with its bits in the opposite order."""
    return np.uint64(int(f"{int(word) & _ALL:064b}"[::-1], 2)).astype(np.int64)


def shift_right(word: Word, places: Word) -> Word:
    """Shift by 0 to 63 places, filling with zeros."""
    return np.int64(word) if places == 0 else np.int64((int(word) & _ALL) >> int(places))


def stopped(flag: Int64s) -> bool:
    """Read `Limits.flag`. A plain read could be hoisted out of the loop that polls it."""
    return bool(flag[0])


@inline_kernel
def bit(position: Word) -> Word:
    """The word with one bit set, at `position` modulo 64."""
    return np.int64(1) << np.int64(position & 63)


@inline_kernel
def low_bits(count: Word) -> Word:
    """The word with its lowest `count` bits set, for 0 to 64."""
    return np.int64(-1) if count >= 64 else bit(count) - 1


@inline_kernel
def random_word(state: Int64s) -> Word:
    """The next word of the SplitMix64 generator whose state is `state[0]`."""
    state[0] += np.int64(-0x61C8864680B583EB)
    word = state[0]
    word = (word ^ shift_right(word, 30)) * np.int64(-0x40A7B892E31B1A47)
    word = (word ^ shift_right(word, 27)) * np.int64(-0x6B2FB644ECCEEE15)
    return word ^ shift_right(word, 31)


def random_state(seed: int) -> Int64s:
    """A state for `random_word`, from a seed of any size or sign."""
    return np.array([seed & _ALL], np.uint64).view(np.int64)
