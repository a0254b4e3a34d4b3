"""The colors open to each vertex, once k and the lists are both taken into account."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets, runs
from cliquecolor.core.problem import Lists, Problem


@dataclass(frozen=True, eq=False)
class Domains:
    """Vertex v may take the `sizes[v]` ascending colors from `palette[first[v]]` on.

    A *digit* of a vertex is a place among its colors.
    """

    first: Int64s
    sizes: Int64s
    palette: Int32s
    k: int
    symmetric: bool  # every domain is 1..k, so that colors are interchangeable
    origin: Array | None = None  # the number of each vertex in the whole graph, unless that is its own
    traced: bool = False  # refutations are to keep their evidence

    @classmethod
    def of(cls, n: int, k: int, lists: Lists | None = None, enough: Array | int | None = None) -> Domains:
        """The domains within 1..k. With lists or many colors, v keeps only its first `enough[v]`.

        No coloring is missed if that is more than it has neighbors, and k can then be huge at no cost.
        """
        first = np.zeros(n, np.int64)
        if not lists and (enough is None or k <= tuning.MANY_COLORS):
            return cls(first, np.full(n, k), np.arange(1, k + 1, dtype=np.int32), k, True)
        lists = lists or {}
        sizes = np.minimum(np.full(n, min(k, 1 << 62)), 1 << 62 if enough is None else enough)
        listed = np.fromiter(lists, np.int64)
        cuts = zip(lists.values(), sizes[listed].tolist(), strict=True)
        kept = [colors[: min(bisect_right(colors, k), size)] for colors, size in cuts]
        shared = int(np.delete(sizes, listed).max(initial=0))  # the colors of the vertices without a list
        sizes[listed] = list(map(len, kept))
        first[listed] = shared + offsets(sizes[listed])[:-1]
        palette = np.append(np.arange(1, shared + 1, dtype=np.int32), np.fromiter(chain(*kept), np.int32))
        return cls(first, sizes, palette, k, False)

    @classmethod
    def of_problem(cls, problem: Problem, k: int) -> Domains:
        domains = cls.of(problem.graph.n, k, problem.lists, problem.graph.enough)
        return domains.tracing() if problem.proving else domains

    @property
    def n(self) -> int:
        return len(self.sizes)

    @property
    def binary(self) -> bool:
        """Whether a formula has one variable for each vertex."""
        return self.symmetric and self.k == 2

    @property
    def vertices(self) -> Array:
        """As the whole graph numbers them."""
        return self.in_whole(np.arange(self.n))

    def in_whole(self, vertices: Array) -> Array:
        return vertices if self.origin is None else self.origin[vertices]

    def tracing(self, origin: Array | None = None) -> Domains:
        """These are the vertices of the whole graph, unless `origin` says which they are."""
        return replace(self, origin=origin, traced=True)

    @cached_property
    def starts(self) -> Int64s:
        """Where the domain of each vertex is in `colors`."""
        return offsets(self.sizes)

    @cached_property
    def colors(self) -> Int32s:
        """The domains, one after another."""
        return self.palette[runs(self.first, self.sizes)]

    def colors_of(self, digits: Array | int) -> Int32s:
        """The colors that digits stand for, with the vertices along the last axis."""
        colors: Int32s = self.palette[self.first + digits]
        return colors

    def digit(self, v: int, color: int) -> int:
        return int(self.palette[self.first[v] :][: self.sizes[v]].searchsorted(color))

    def as_lists(self) -> Lists | None:
        if self.symmetric:
            return None
        colors = self.colors.tolist()
        return {v: tuple(colors[start:end]) for v, (start, end) in enumerate(pairwise(self.starts.tolist()))}

    def restrict(self, vertices: Array) -> Domains:
        """The domains of these vertices, numbered in this order."""
        first, sizes, origin = self.first[vertices], self.sizes[vertices], self.in_whole(vertices)
        return Domains(first, sizes, self.palette, self.k, self.symmetric, origin, self.traced)


def thresholds(lists: Lists | None, enough: int) -> Sequence[int]:
    """The values of k at which the answer can change, if a vertex without a list needs only so many colors.

    If the last does not suffice, none does.
    """
    return sorted(set(range(1, enough + 1)).union(*lists.values())) if lists else range(1, enough + 1)
