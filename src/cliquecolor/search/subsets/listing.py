"""Listing and sampling with the table of free sets: vertex after vertex, for many colorings at a time."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Bools, Int32s, Words
from cliquecolor.core.limits import Limits

_ROWS = 1 << 14
_BATCH = 1 << 16  # samples


def all_colorings(free: Words, n: int, k: int, up_to_renaming: bool, limits: Limits) -> Iterator[Int32s]:
    """Every coloring once, in batches of rows. Each step gives one, which is mostly empty."""
    stack = [(np.zeros((1, n), np.int32), 0, 0)]  # colorings of the vertices before v; v; extensions done
    while stack:
        limits.check()
        partial, v, done = stack.pop()
        choices = min(k, v + 1) if up_to_renaming else k
        end = min(done + _ROWS, len(partial) * choices)
        if end < len(partial) * choices:
            stack.append((partial, v, end))
        rows, digits = np.divmod(np.arange(done, end), choices)
        colors = partial[rows]
        colors[:, v] = digits + 1
        in_order = digits <= partial.max(axis=1)[rows] if up_to_renaming else True
        colors = colors[_is_free(free, colors, v) & in_order]
        if v + 1 < n and len(colors):
            stack.append((colors, v + 1, 0))
        yield colors if v + 1 == n else colors[:0]


def random_colorings(free: Words, n: int, k: int, number: int, seed: int, limits: Limits) -> Iterator[Int32s]:
    """Where colorings are many, random ones are soon valid; where they are few, they are soon listed.

    The two take turns, and each is exactly uniform.
    """
    rng = np.random.default_rng([abs(seed), seed < 0])
    listing, size = all_colorings(free, n, k, False, limits), 0
    listed = [np.zeros((0, n), np.int32)]
    while number:
        limits.check()
        colors = np.zeros((_ROWS, n), np.int32)
        for v in range(n):
            colors[:, v] = rng.integers(k, size=len(colors)) + 1
            colors = colors[_is_free(free, colors, v)]
        yield colors[:number]
        number -= min(len(colors), number)
        for _ in range(n // 2 + 1 if size < limits.memory // 4 else 0):
            if (batch := next(listing, None)) is None:
                every = np.concatenate(listed)
                for done in range(0, number if len(every) else 0, _BATCH):
                    yield every[rng.integers(len(every), size=min(number - done, _BATCH))]
                return
            if len(batch):
                listed.append(batch)
                size += batch.nbytes


def _is_free(free: Words, colors: Int32s, v: int) -> Bools:
    """Whether the class of v among the vertices up to it is free."""
    same = np.zeros((len(colors), 64), bool)
    np.equal(colors[:, : v + 1], colors[:, v, None], out=same[:, : v + 1])
    classes = np.packbits(same, bitorder="little").view("<u8")
    return np.array(free[classes >> 6] >> (classes & 63) & 1, bool)
