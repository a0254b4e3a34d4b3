"""Which tables to keep, and where, so that the way back down the tree fits in memory.

The steps are cut into *pieces*, and only a table that passes from one piece to another is kept. Within a
piece the traceback searches, which is certain to succeed and costs less than the tables did. If even
those tables do not fit, the walk leaves checkpoints and computes stretches again, last stretch first.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets, owners
from cliquecolor.core.jit import bare_kernel, fast


class Pass(NamedTuple):
    """Compute steps first..last-1, and then trace back the steps from `traced` on."""

    first: int
    last: int
    traced: int
    where: Int64s  # the place in the arena of each table that is computed


def cut_into_pieces(cells: Array, choices: Int64s, cliques: Int64s) -> Int64s:
    """Where each piece starts, such that trying all its colorings is no dearer than its largest step."""
    is_start = np.zeros(len(cells) + 1, np.bool_)
    fast(_cut, 3 * len(cells))(cells, choices, cliques, is_start)
    return np.flatnonzero(is_start)


@bare_kernel
def _cut(cells: Array, choices: Int64s, cliques: Int64s, is_start: Array) -> None:
    colorings, largest, check = np.inf, 0.0, 0.0
    for t in range(len(cells)):
        cost = 16.0 + cliques[t] / 4  # of testing one coloring at this step, in cells
        colorings, largest, check = colorings * max(choices[t], 2), max(largest, cells[t]), max(check, cost)
        if colorings * check > largest:
            is_start[t] = True
            colorings, largest, check = float(max(choices[t], 2)), cells[t], cost
    is_start[len(cells)] = True


def stack_slots(consumer: Int32s, sizes: Array) -> tuple[Array, float]:
    """A place for each table from its step until it is read, and the room that all those take.

    Tables at even and at odd depths of the tree form one stack each, so a step writes to one stack
    while it reads the top of the other.
    """
    odd, slots, peaks = np.zeros(len(sizes), np.int64), np.full(len(sizes), np.inf), np.zeros(2)
    fast(_stack, 6 * len(sizes))(consumer, sizes, odd, slots, peaks, np.zeros(2))
    return slots + odd * peaks[0], float(peaks.sum())


@bare_kernel
def _stack(consumer: Int32s, sizes: Array, odd: Int64s, slots: Array, peaks: Array, tops: Array) -> None:
    for t in range(len(sizes) - 1, -1, -1):
        odd[t] = 0 if consumer[t] == t else 1 - odd[consumer[t]]
    for t in range(len(sizes)):
        side = odd[t]
        tops[1 - side] = min(tops[1 - side], slots[t])  # until now, slots[t] was that of t's first child
        slots[t] = tops[side]
        tops[side] += sizes[t]
        peaks[side] = max(peaks[side], tops[side])
        if consumer[t] != t:
            slots[consumer[t]] = min(slots[consumer[t]], slots[t])


class Schedule:
    """The passes of one walk. Sizes and places are in items of the arena."""

    def __init__(self, consumer: Int32s, sizes: Array, pieces: Int64s) -> None:
        self.pieces = pieces
        self._sizes = sizes
        self._slots, self._work = stack_slots(consumer, sizes)
        piece = owners(pieces)
        self._reader = piece[consumer]
        self._crosses = self._reader > piece
        self._entering = np.bincount(self._reader, sizes * self._crosses, len(pieces) - 1)
        self._reserve = float(self._entering.max(initial=0))
        self.least = self._work + self._reserve  # with this much room the traceback is possible
        self.most = self._work + float(self._entering.sum())  # and with this much it takes one pass

    def passes(self, room: int) -> Iterator[Pass]:
        entering = offsets(self._entering.astype(np.int64))
        checkpoints = [(0, int(self._work))]  # a piece, and where the arena is free once it is reached
        end = len(self.pieces) - 1
        while end:
            start, free = checkpoints[-1]
            if start == end:
                checkpoints.pop()
                continue
            fitting = max(start, int(np.searchsorted(entering, entering[end] - (room - free))))
            if fitting > start:
                middle = min(fitting, (start + end) // 2)
                where, top = self._place(start, middle, middle, end, free)
                if top + self._reserve <= room:
                    checkpoints.append((middle, top))
                    yield Pass(self.pieces[start], self.pieces[middle], self.pieces[middle], where)
                    continue
            where, _ = self._place(start, end, fitting, end, free)
            yield Pass(self.pieces[start], self.pieces[end], self.pieces[fitting], where)
            end = fitting

    def _place(self, start: int, stop: int, first_reader: int, end: int, free: int) -> tuple[Int64s, int]:
        """Place the tables of pieces start..stop-1, keeping those that first_reader..end-1 will read."""
        steps = slice(self.pieces[start], self.pieces[stop])
        kept = self._crosses[steps] & (self._reader[steps] >= first_reader) & (self._reader[steps] < end)
        places = free + offsets(self._sizes[steps][kept].astype(np.int64))
        where = self._slots[steps].astype(np.int64)
        where[kept] = places[:-1]
        return where, int(places[-1])
