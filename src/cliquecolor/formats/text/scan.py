"""Lines of words, read a block at a time into arrays. No Python runs for a line or a word."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Bools, Int64s, offsets, runs
from cliquecolor.formats.text.compiled import find_words
from cliquecolor.formats.text.document import Document, excerpt

NO_NUMBER = -1  # the value of a word that is not a run of at most 18 digits


class Lines(NamedTuple):
    """Some lines of a block. Line i is made of the `sizes[i]` words from word `first[i]` on."""

    document: Document
    numbers: Int64s  # of each line in the file
    first: Int64s
    sizes: Int64s
    block: Array
    starts: Int64s  # of each word in the block
    initials: Array
    lengths: Int64s
    values: Int64s

    def where(self, chosen: Bools | slice) -> Lines:
        if not isinstance(chosen, slice) and chosen.all():
            return self
        return self._replace(numbers=self.numbers[chosen], first=self.first[chosen], sizes=self.sizes[chosen])

    def begin_with(self, characters: bytes) -> Bools:
        """Which lines begin with one of these characters, in either case."""
        table = np.zeros(256, np.bool_)
        table[list(characters + characters.upper())] = True
        return np.asarray(table.take(self.initials.take(self.first)) & (self.sizes > 0))

    def tagged(self, letters: bytes) -> Bools:
        """Which lines have one of these letters as their first word."""
        return np.asarray(self.begin_with(letters) & (self.lengths[self.first] == 1))

    def skip(self, words: int | Array) -> Lines:
        """The same lines without their first words."""
        return self._replace(first=self.first + words, sizes=self.sizes - words)

    def column(self, position: int) -> Int64s:
        return self.values[self.first + position]

    def pairs(self) -> Int64s:
        """The values of the first two words of each line."""
        return np.stack((self.column(0), self.column(1)), axis=1)

    def padded(self, position: int) -> Bools:
        """Which lines have a leading zero in this column."""
        words = self.first + position
        return np.asarray((self.initials.take(words) == ord("0")) & (self.lengths[words] > 1))

    def are_zero(self, words: Array) -> Bools:
        """Which of these words spell zero in any notation, such as -0.0e+00."""
        if (self.values[words] != NO_NUMBER).all():
            return np.asarray(self.values[words] == 0)
        significant = offsets(~np.isin(self.block, np.frombuffer(b"0.+-eEdD", np.uint8)))
        starts = self.starts[words]
        return np.asarray(significant[starts] == significant[starts + self.lengths[words]])

    def words(self) -> Int64s:
        """The words of all the lines, in order."""
        return runs(self.first, self.sizes)

    def spell(self, word: int) -> str:
        start = self.starts[word]
        return bytes(self.block[start : start + self.lengths[word]]).decode()

    def line_of(self, word: int) -> int:
        return int(self.numbers[np.searchsorted(self.first, word, side="right") - 1])

    def refuse(self, faulty: Bools, cause: str) -> None:
        """Raise for the first faulty line, if there is one. `cause` has a `{}` for what the line says."""
        if faulty.any():
            row = int(faulty.argmax())
            said = " ".join(self.spell(self.first[row] + i) for i in range(min(self.sizes[row], 30)))
            raise self.document.error(cause.format(excerpt(said)), int(self.numbers[row]))

    def vertices(self, words: Array, n: int, base: int = 1) -> Array:
        """These words, which must be among the n numbers from `base` on, counted from 0."""
        values = self.values[words]
        faulty = (values < base) | (values >= base + n)
        if faulty.any():
            word = words[faulty][0]
            cause = f"expected a vertex in {base}..{base + n - 1}, not {excerpt(self.spell(word))}"
            raise self.document.error(cause, self.line_of(word))
        return (values - base).astype(np.int32)

    def edges(self, n: int, base: int = 1) -> Array:
        """The first two words of each line as vertices."""
        self.refuse(self.sizes < 2, "an edge needs two vertices, but the line has only {}")
        return self.vertices(np.stack((self.first, self.first + 1), axis=1), n, base)


def scan(
    document: Document, start: int = 0, *, comments: bytes = b"", blank: bool = False, separator: str = " "
) -> Iterator[Lines]:
    """The lines from an offset on, but for comments and, unless `blank`, lines without a word."""
    data = document.data
    number = document.line_at(start)
    while start < len(data):
        end = data.find(b"\n", start + tuning.SCAN_BLOCK) + 1 or len(data)
        text = data[start:end].replace(separator.encode(), b" ") if separator != " " else data[start:end]
        # The word past the last line end belongs to no line. It gives blank lines a `first` to point at.
        block = np.frombuffer(text.removesuffix(b"\n") + b"\n. ", np.uint8)
        starts, lengths, values, first = find_words(block)
        numbers, initials = np.arange(number, number + len(first) - 1), block.take(starts)
        lines = Lines(document, numbers, first[:-1], np.diff(first), block, starts, initials, lengths, values)
        start, number = end, number + len(numbers)
        yield lines.where(~lines.begin_with(comments) & (blank | (lines.sizes > 0)))


class Collector:
    """An array that grows block by block. Unlike a list of blocks, it is never held twice."""

    def __init__(self, width: int | None = None) -> None:
        self._shape = (-1, width) if width else (-1,)
        self._type: np.dtype[Any] = np.dtype(np.int32)
        self._bytes = bytearray()

    def add(self, block: Array) -> None:
        if block.dtype.itemsize > self._type.itemsize and block.max(initial=0) >= 1 << 31:
            self._bytes, self._type = bytearray(self.array().astype(np.int64).tobytes()), np.dtype(np.int64)
        self._bytes += block.astype(self._type, copy=False).tobytes()

    def array(self) -> Array:
        """All the blocks, as int32 if every value fits."""
        return np.frombuffer(self._bytes, self._type).reshape(self._shape)
