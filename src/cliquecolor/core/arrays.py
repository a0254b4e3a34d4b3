"""The array types that the package passes around, and ragged arrays stored as runs of one flat array."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cliquecolor.core.jit import kernel

Array: TypeAlias = NDArray[Any]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]


def offsets(sizes: Array) -> Int64s:
    """Where each of consecutive runs of the given sizes starts, followed by where the last one ends."""
    starts = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=starts[1:])
    return starts


def owners(starts: Int64s) -> Int32s:
    """The run that each position belongs to: the inverse of `offsets`."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


@kernel
def doubled(array: Array) -> Array:
    """A copy with as much room again behind it."""
    larger = np.empty(2 * len(array), array.dtype)
    for i in range(len(array)):
        larger[i] = array[i]
    return larger
