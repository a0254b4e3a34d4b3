"""The way back down the tree, to one coloring, to all of them, or to exactly uniform samples."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InternalError
from cliquecolor.treewidth.descent import Tracer, draw
from cliquecolor.treewidth.walk import Walk

_LISTED_DIGITS, _SAMPLED_DIGITS = 1 << 16, 1 << 22  # in a batch


def trace_coloring(walk: Walk) -> Int32s | None:
    """Run the walk, and return one coloring if there is any."""
    digits, pieces = np.zeros(walk.domains.n, np.int32), walk.schedule.pieces
    tracer = Tracer(walk.tables, digits)
    for first, last in walk.stretches():
        found = tracer.trace(pieces[pieces.searchsorted(first) : pieces.searchsorted(last) + 1])
        walk.limits.check()
        if not found:
            raise InternalError("the tables promise a coloring that the traceback cannot find")
    return walk.domains.colors_of(digits) if walk.alive else None


def all_colorings(walk: Walk, up_to_renaming: bool) -> Iterator[Int32s]:
    """Run a walk that keeps all its tables, and yield every coloring once, in batches of rows."""
    n, rows = walk.domains.n, 1
    tracer = Tracer(walk.tables, np.zeros(n, np.int32), up_to_renaming)
    for _ in walk.stretches():
        while found := tracer.enumerate(batch := np.empty((rows, n), np.int32)):
            yield walk.domains.colors_of(batch[:found])
            rows = min(4 * rows, _LISTED_DIGITS // n + 1)


def random_colorings(walk: Walk, samples: int, seed: int) -> Iterator[Int32s]:
    """Run a counting walk, and yield the samples in batches of rows; none if there is no coloring."""
    seeds = np.random.default_rng([abs(seed), seed < 0])
    rows = min(_SAMPLED_DIGITS, walk.limits.memory // 128) // walk.domains.n + 1
    while samples:
        digits = np.zeros((min(samples, rows), walk.domains.n), np.int32)
        # A generator for each sample, so that the samples do not depend on where the stretches end.
        generators = seeds.integers(-(1 << 63), 1 << 63, len(digits)).view(np.uint64)
        drawn = all(draw(walk.tables, first, last, digits, generators) for first, last in walk.stretches())
        walk.limits.check()
        if not (drawn and walk.alive):
            return
        yield walk.domains.colors_of(digits)
        samples -= len(digits)
