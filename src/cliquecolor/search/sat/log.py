"""The steps of DRAT that CaDiCaL logs."""

import numpy as np

from cliquecolor.cliques.evidence import DELETE
from cliquecolor.core.arrays import Bools, Int32s, Int64s, mixed, offsets


def read(binary_drat: bytes) -> Int32s:
    """A number has seven bits a byte, lowest first, and the top bit is set in all bytes but its last.

    Clauses of two literals are never deleted: the solver may take those back, and DRAT cannot.
    """
    data = np.frombuffer(binary_drat, np.uint8)
    ends = np.flatnonzero(data < 128)
    numbers = data[ends].astype(np.int32)
    longer = np.arange(len(ends))
    for back in range(1, 5):
        longer = longer[data[ends[longer] - back] >= 128] if len(data) > back else longer[:0]
        numbers[longer] = numbers[longer] << 7 | data[ends[longer] - back] & 127
    is_kind = np.roll(numbers == 0, 1)
    literals = np.where(is_kind, DELETE, (numbers >> 1) * (1 - 2 * (numbers & 1)))
    steps = np.array(literals[~is_kind | (numbers == ord("d"))], np.int32)
    sizes, deletes = _shapes(steps)
    return steps[np.repeat(~deletes | (sizes > 4), sizes)]


def enclosed(steps: Int32s) -> tuple[Int32s, Int32s]:
    """For one log among many: its steps without the deletions of the formula, and those of what is left."""
    sizes, deletes = _shapes(steps)
    literals = np.where(steps == DELETE, 0, steps).astype(np.uint64)
    hashes = np.add.reduceat(mixed(literals), offsets(sizes)[:-1])
    order = np.argsort(hashes, kind="stable")
    undone = (np.diff(hashes[order]) == 0) & ~deletes[order[:-1]] & deletes[order[1:]]
    paired = np.zeros(len(sizes), bool)
    paired[order[:-1][undone]] = paired[order[1:][undone]] = True
    left = ~deletes & ~paired & (sizes > 2)
    rest = np.insert(steps[np.repeat(left, sizes)], offsets(sizes[left])[:-1], DELETE)
    return steps[np.repeat(~deletes | paired, sizes)], rest


def _shapes(steps: Int32s) -> tuple[Int64s, Bools]:
    """The length of each step, and whether it is a deletion."""
    starts = np.append(0, np.flatnonzero(steps == 0) + 1)
    return np.diff(starts), steps[starts[:-1]] == DELETE
