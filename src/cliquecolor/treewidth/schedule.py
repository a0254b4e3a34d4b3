"""Which tables to keep, and where, so that the way back down the tree fits in memory.

The steps are cut into *pieces*, and only a table that passes from one piece to another is kept. Within a
piece the traceback searches, which is certain to succeed and costs less than the tables did. If even
those tables do not fit, the walk leaves checkpoints and computes stretches again, last stretch first.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets, owners
from cliquecolor.treewidth.steps import stack_slots


class Pass(NamedTuple):
    """Compute steps first..last-1, and then trace back the steps from `traced` on."""

    first: int
    last: int
    traced: int
    where: Int64s  # the place in the arena of each table that is computed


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
                # The more checkpoints there is room for, the fewer stretches are computed a third time.
                spare = max(int((room - free) / (4 * self._reserve)), 2)
                stride = max((end - start) // spare, (end - fitting) * 3 // 4)
                middle = min(fitting, start + stride, (start + end) // 2)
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
