"""Numbers for the words of a large file, in order of appearance, without a Python object for each word."""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.jit import bare_kernel, fast, inline_kernel

_END = ord("\n")
_LOW = (1 << 32) - 1


class _Table(NamedTuple):
    slots: Int64s  # open addressing: `start in text << 32 | number`, or -1
    text: Array  # the names, each with a line end
    sizes: Int64s  # how many names there are, and how many bytes of text


class NameTable:
    def __init__(self, size: int) -> None:
        """For the words of a file of this size."""
        self._table = _Table(np.full(0, -1), np.empty(size + 1, np.uint8), np.zeros(2, np.int64))

    def number(self, block: Array, starts: Int64s, lengths: Int64s) -> Int32s:
        """The number of each of these words of a block."""
        most = int(self._table.sizes[0]) + len(starts)
        if 2 * most > len(self._table.slots):
            self._grow(2 << most.bit_length())
        numbers = np.empty(len(starts), np.int32)
        fast(_number, len(self._table.text))(self._table, block, starts, lengths, numbers)
        return numbers

    def _grow(self, slots: int) -> None:
        text = np.frombuffer(self._text().tobytes(), np.uint8)  # read-only, as blocks are
        ends = np.flatnonzero(text == _END)
        lengths = np.diff(ends, prepend=-1) - 1
        self._table = _Table(np.full(slots, -1), self._table.text, np.zeros(2, np.int64))
        self.number(text, ends - lengths, lengths)

    def _text(self) -> Array:
        return self._table.text[: self._table.sizes[1]]

    def names(self) -> list[str]:
        return str(self._text().data, "utf-8").split("\n")[:-1]


@bare_kernel
def _number(table: _Table, block: Array, starts: Int64s, lengths: Int64s, numbers: Int32s) -> int:
    """Fill in `numbers`. The result means nothing, and only keeps the compiler from skipping a loop."""
    slots, text, sizes = table
    mask = len(slots) - 1
    for i in range(len(starts)):
        numbers[i] = _hash(block, starts[i], lengths[i]) & mask
    touched = 0
    for i in range(len(starts)):  # without branches, these loads fill the cache many at a time
        touched ^= int(text[max(slots[numbers[i]], 0) >> 32])
    for i in range(len(starts)):
        slot, start, length = int(numbers[i]), starts[i], lengths[i]
        while slots[slot] >= 0 and not _is_at(text, slots[slot] >> 32, block, start, length):
            slot = (slot + 1) & mask
        if slots[slot] < 0:
            slots[slot] = sizes[1] << 32 | sizes[0]
            for j in range(length):
                text[sizes[1] + j] = block[start + j]
            text[sizes[1] + length] = _END
            sizes[0] += 1
            sizes[1] += length + 1
        numbers[i] = slots[slot] & _LOW
    return touched


@inline_kernel
def _hash(block: Array, start: int, length: int) -> int:
    """FNV-1a, with its high bits folded into the low ones."""
    value = 2166136261
    for j in range(start, start + length):
        value = (value ^ int(block[j])) * 16777619 & _LOW
    return value ^ value >> 15


@inline_kernel
def _is_at(text: Array, offset: int, block: Array, start: int, length: int) -> bool:
    for j in range(length):
        if text[offset + j] != block[start + j]:
            return False
    return bool(text[offset + length] == _END)
