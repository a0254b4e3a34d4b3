"""Maximal cliques of two or more vertices: all of them, or those that a coloring leaves monochromatic.

A graph can have 3^(n/3) of them, so every search takes a cap.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from cliquecolor.core import clique_kernels as kernels
from cliquecolor.core.arrays import Array, Bools, Int32s, Int64s, offsets, owners
from cliquecolor.core.clique_kernels import Adjacency, Frame, Output
from cliquecolor.core.clique_plain import OutOfStepsError, PlainSearch
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast
from cliquecolor.core.limits import Limits

UNLIMITED = 1 << 60
PLAIN_STEPS = 300_000  # about half of the time that loading Numba takes
_PLAIN_VERTICES = 8192
_PLAIN_EDGES = 40_000
_DENSE = 0.25  # the share of pairs that are edges from which a frame is a whole color class


@dataclass(frozen=True, eq=False)
class Cliques:
    """Sets of vertices: set i is `members[starts[i]:starts[i + 1]]`, in no particular order."""

    starts: Int64s
    members: Int32s

    @classmethod
    def from_lists(cls, cliques: Sequence[Sequence[int]]) -> Cliques:
        sizes = np.fromiter(map(len, cliques), np.int64)
        return cls(offsets(sizes), np.fromiter(chain.from_iterable(cliques), np.int32))

    @classmethod
    def concatenate(cls, parts: Sequence[Cliques]) -> Cliques:
        if len(parts) == 1:
            return parts[0]
        sizes = np.concatenate([part.sizes for part in parts])
        return cls(offsets(sizes), np.concatenate([part.members for part in parts]))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def sizes(self) -> Int64s:
        return np.diff(self.starts)

    def tolist(self) -> list[list[int]]:
        members = self.members.tolist()
        return [members[start:end] for start, end in pairwise(self.starts.tolist())]

    def select(self, keep: Bools) -> Cliques:
        sizes = self.sizes
        return Cliques(offsets(sizes[keep]), self.members[np.repeat(keep, sizes)])

    def monochromatic(self, colors: Array) -> Bools:
        """For each set, whether it has one color only."""
        seen, starts = colors[self.members], self.starts[:-1]
        return np.equal(np.minimum.reduceat(seen, starts), np.maximum.reduceat(seen, starts))


class Found(NamedTuple):
    cliques: Cliques
    finished: bool  # the search came to its end, and not to the cap or to the last of its steps


class CliqueFinder:
    """Searches in one graph, which share their set-up. It serves one thread at a time."""

    def __init__(self, graph: Graph, limits: Limits, plain_steps: int = PLAIN_STEPS) -> None:
        self.graph = graph
        self._limits = limits
        small = plain_steps and graph.n <= _PLAIN_VERTICES and graph.m <= _PLAIN_EDGES
        self._plain = PlainSearch(graph, plain_steps) if small else None
        self._dense = 2 * graph.m >= _DENSE * graph.n**2

    def find(
        self,
        colors: Array | None = None,
        *,
        cap: int = UNLIMITED,
        per_frame: int = UNLIMITED,
        steps: int = UNLIMITED,
    ) -> Found:
        """The monochromatic maximal cliques, or without `colors` all maximal cliques.

        The search stops at `cap` cliques, or after `steps` steps of a few nanoseconds each. To spread the
        cliques over the graph, it moves on from a vertex (in a dense graph, a color) at `per_frame` of them.
        """
        colors = np.zeros(self.graph.n, np.int32) if colors is None else np.array(colors, np.int32)
        if self._plain:
            try:
                frames = (islice(frame, per_frame) for frame in self._plain.frames(colors))
                cliques = list(islice(chain.from_iterable(frames), cap))
                return Found(Cliques.from_lists(cliques), len(cliques) < cap)
            except OutOfStepsError:
                self._plain = None
        return self._find_compiled(colors, cap, per_frame, steps)

    def _find_compiled(self, colors: Int32s, cap: int, per_frame: int, steps: int) -> Found:
        graph, limits = self.graph, self._limits
        keys = np.unique(colors) if self._dense else np.arange(graph.n, dtype=np.int32)
        search = fast(kernels.search_frames, UNLIMITED)
        tally = np.array([0, steps, 0], np.int64)
        parts: list[Cliques] = []
        room, held = max(8 * graph.m, 1 << 16), 0
        while True:
            room = min(room, cap * (self._depth + 1))
            out = Output(np.zeros(room // 2 + 2, np.int64), np.empty(room, np.int32), tally)
            adjacency = Adjacency(graph.indptr, graph.indices)
            arguments = (adjacency, self._later, colors, keys, self._dense, cap, per_frame, self._frame)
            status = search(*arguments, out, limits.flag)
            limits.check()
            starts = out.starts[: tally[kernels.FOUND] + 1]
            parts.append(Cliques(starts.copy(), out.members[: starts[-1]].copy()))
            if status != kernels.NO_ROOM:
                return Found(Cliques.concatenate(parts), status == kernels.FINISHED)
            cap, held, room, tally[kernels.FOUND] = cap - len(parts[-1]), held + int(starts[-1]), 4 * room, 0
            limits.require(16 * (held + room), "the maximal cliques need {}", graph.source)

    @cached_property
    def _later(self) -> Adjacency:
        """Each vertex's neighbors that come after it in a degeneracy order."""
        graph = self.graph
        tails = owners(graph.indptr)
        rank = np.arange(graph.n) if self._dense else degeneracy_ranks(graph)
        forward = rank[tails] < rank[graph.indices]
        return Adjacency(offsets(np.bincount(tails[forward], minlength=graph.n)), graph.indices[forward])

    @cached_property
    def _depth(self) -> int:
        """A bound on the columns of a frame."""
        return self.graph.n if self._dense else int(np.diff(self._later.indptr).max(initial=0))

    @cached_property
    def _frame(self) -> Frame:
        n, depth = self.graph.n, self._depth + 2
        words = depth // 64 + 1
        cells = self.graph.degrees * (np.diff(self._later.indptr) // 64 + 1)
        rows = np.empty(n * words if self._dense else int(cells.max(initial=0)), np.int64)
        vertex, row, outsiders = np.full((3, n), -1, np.int32)
        remaining, chosen = np.zeros((2, depth), np.int32)
        return Frame(rows, vertex, row, outsiders, remaining, chosen, *np.zeros((3, depth * words), np.int64))


def degeneracy_ranks(graph: Graph) -> Int32s:
    """Each vertex's place in an order in which no vertex has more later neighbors than it must."""
    degree = graph.degrees.astype(np.int32)
    order = np.argsort(degree, kind="stable").astype(np.int32)
    rank = np.empty(graph.n, np.int32)
    rank[order] = np.arange(graph.n)
    first = offsets(np.bincount(degree)).astype(np.int32)
    adjacency = Adjacency(graph.indptr, graph.indices)
    fast(kernels.order_by_degeneracy, 4 * graph.m)(adjacency, degree, first, order, rank)
    return rank


def maximal_cliques(graph: Graph, limits: Limits, cap: int | None = None) -> Cliques | None:
    """Every maximal clique of two or more vertices, or None if there are more than `cap`."""
    found = CliqueFinder(graph, limits).find(cap=UNLIMITED if cap is None else cap + 1)
    return found.cliques if found.finished else None


def is_maximal_clique(graph: Graph, vertices: Iterable[int]) -> bool:
    """Whether these are two or more distinct vertices, all adjacent, and no other is adjacent to them all."""
    members = list(vertices)
    if len(members) < 2 or len(set(members)) < len(members) or not all(0 <= v < graph.n for v in members):
        return False
    rows = sorted(((v, graph.neighbors(v)) for v in members), key=lambda entry: len(entry[1]))
    common = np.append(rows[0][1], rows[0][0])  # in the end: the vertices in every closed neighborhood
    if len(common) < len(members):
        return False
    for v, row in rows[1:]:
        common = common[(row.take(row.searchsorted(common), mode="clip") == common) | (common == v)]
    return set(common.tolist()) == set(members)
