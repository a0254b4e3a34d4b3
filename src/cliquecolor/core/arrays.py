"""The array types that the package passes around, and ragged arrays stored as runs of one flat array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Words: TypeAlias = NDArray[np.uint64]  # bit sets
Bools: TypeAlias = NDArray[np.bool_]


def offsets(sizes: Array) -> Int64s:
    """Where each of consecutive runs of the given sizes starts, followed by where the last one ends."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, dtype=np.int64, out=starts[1:])
    return starts


def owners(starts: Int64s) -> Int32s:
    """The run that each position belongs to: the inverse of `offsets`."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def distinct(array: Array) -> Array:
    """Its values in ascending order. `np.unique` imports `numpy.ma`, which takes longer than most graphs."""
    values = np.sort(array, axis=None)
    return np.append(values[:1], values[1:][values[1:] != values[:-1]])


def doubled(array: Array) -> Array:
    """A copy with as much room again behind it."""
    old = np.asarray(array)
    larger = np.empty(2 * len(old), old.dtype)
    larger[: len(old)] = old
    return larger


def runs(firsts: Array, sizes: Array) -> Int64s:
    """The ranges with these first numbers and sizes, one after another."""
    starts = offsets(sizes)
    numbers: Int64s = np.arange(starts[-1]) + (firsts - starts[:-1]).repeat(sizes)
    return numbers


def mixed(words: Words) -> Words:
    """A hash of each word, by SplitMix64."""
    for factor in (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
        words = words * np.uint64(factor)
        words ^= words >> np.uint64(30)
    return words


def scrambled(count: int, seed: int) -> Int64s:
    """Random words. Importing `numpy.random` would take longer than a small graph does."""
    words = np.arange(1, count + 1, dtype=np.uint64) + np.uint64(seed * 0x1_0000_0001 % 2**64)
    return mixed(words).view(np.int64)


def digest(*parts: object) -> str:
    """Text that stands for some arrays of integers and plain values, on any machine."""
    import hashlib

    whole = hashlib.sha256()
    for part in parts:
        data = part.astype("<i8").tobytes() if isinstance(part, np.ndarray) else repr(part).encode()
        whole.update(b"%d:%b" % (len(data), data))
    return whole.hexdigest()
