"""The colors that each vertex may take. A table's *digit* for a vertex is a place among them."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets
from cliquecolor.core.problem import Lists


class Domains(NamedTuple):
    radix: Int64s  # how many colors each vertex has
    first: Int64s  # where they start in `palette`
    palette: Int32s
    symmetric: bool  # all have the same colors, so a table stores one color of its first vertex only

    def colors(self, digits: Array) -> Int32s:
        """The colors that digits stand for, with the vertices along the last axis."""
        colors: Int32s = self.palette[self.first + digits]
        return colors


def make_domains(n: int, colors: Sequence[int], lists: Lists | None = None) -> Domains:
    """A vertex takes any of the ascending `colors`, or what its list holds up to the largest of them."""
    top = colors[-1] if colors else 0
    cut = {v: [c for c in allowed if c <= top] for v, allowed in (lists or {}).items()}
    sizes = np.fromiter(map(len, cut.values()), np.int64)
    radix, first = np.full(n, len(colors), np.int64), np.zeros(n, np.int64)
    radix[list(cut)] = sizes
    first[list(cut)] = len(colors) + offsets(sizes)[:-1]
    return Domains(radix, first, np.fromiter(chain(colors, *cut.values()), np.int32), not cut)
