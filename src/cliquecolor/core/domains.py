"""The colors open to each vertex, once k and the lists are both taken into account."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets, runs
from cliquecolor.core.problem import Lists

_MANY_COLORS = 64  # above this, short domains are worth more than the symmetry between the colors


@dataclass(frozen=True, eq=False)
class Domains:
    """Vertex v may take `colors[starts[v]:starts[v + 1]]`, which ascend."""

    starts: Int64s
    colors: Int32s
    k: int
    symmetric: bool  # every domain is 1..k, so that colors are interchangeable

    @classmethod
    def of(cls, n: int, k: int, lists: Lists | None = None, enough: Array | None = None) -> Domains:
        """The domains within 1..k. With lists or many colors, v keeps only its first `enough[v]`, or n.

        Nothing is lost if that is more than it has neighbors, and k can then be huge at no cost.
        """
        lists = lists or {}
        if not lists and (enough is None or k <= _MANY_COLORS):
            return cls(np.arange(n + 1) * k, np.tile(np.arange(1, k + 1, dtype=np.int32), n), k, True)
        sizes = np.minimum(np.full(n, n) if enough is None else enough, min(k, n))
        listed = np.fromiter(lists, np.int64)
        cuts = zip(lists.values(), sizes[listed].tolist(), strict=True)
        kept = [colors[: min(bisect_right(colors, k), size)] for colors, size in cuts]
        sizes[listed] = list(map(len, kept))
        starts = offsets(sizes)
        colors = runs(np.ones(n, np.int64), sizes).astype(np.int32)
        colors[runs(starts[listed], sizes[listed])] = np.fromiter(chain.from_iterable(kept), np.int32)
        return cls(starts, colors, k, False)

    @property
    def n(self) -> int:
        return len(self.starts) - 1

    @property
    def sizes(self) -> Int64s:
        return np.diff(self.starts)

    @property
    def first_colors(self) -> Int32s:
        return self.colors[self.starts[:-1]]

    def as_lists(self) -> Lists | None:
        if self.symmetric:
            return None
        colors = self.colors.tolist()
        return {v: tuple(colors[start:end]) for v, (start, end) in enumerate(pairwise(self.starts.tolist()))}

    def positions(self, vertices: Array) -> Int64s:
        """Where the colors of these vertices are in `colors`, one vertex after another."""
        return runs(self.starts[vertices], self.starts[vertices + 1] - self.starts[vertices])

    def restrict(self, vertices: Array) -> Domains:
        """The domains of these vertices, numbered in this order."""
        starts = offsets(self.starts[vertices + 1] - self.starts[vertices])
        return Domains(starts, self.colors[self.positions(vertices)], self.k, self.symmetric)
