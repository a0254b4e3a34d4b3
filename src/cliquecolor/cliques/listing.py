"""Maximal cliques of two or more vertices: all of them, or those that a coloring leaves monochromatic.

A graph can have 3^(n/3) of them, so every search takes a cap.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cliquecolor.cliques import clique_kernels as kernels
from cliquecolor.cliques.by_sat import clique_within
from cliquecolor.cliques.clique_kernels import Adjacency, Frame, Output, Query
from cliquecolor.cliques.clique_plain import OutOfStepsError, PlainSearch
from cliquecolor.core.arrays import Array, Bools, Int32s, Int64s, offsets
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast
from cliquecolor.core.limits import Limits

UNLIMITED = 1 << 60
PLAIN_STEPS = 300_000  # about half of the time that loading Numba takes
_PLAIN_VERTICES = 8192
_PLAIN_EDGES = 40_000
_PLAIN_DENSE_EDGES = 500_000
_FIRST_TURN = 100_000_000  # steps
_DENSE = 0.25  # the share of pairs that are edges from which a frame is a whole color class

_oriented: WeakKeyDictionary[Graph, Adjacency] = WeakKeyDictionary()  # for every finder of a graph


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
    finished: bool  # the search came to its end, and not to a cap or to the last of its steps


class CliqueFinder:
    """Searches in one graph, which share their set-up. It serves one thread at a time.

    Cliques through a vertex marked in `ignored` are passed over.
    """

    def __init__(
        self, graph: Graph, limits: Limits, ignored: Bools | None = None, plain_steps: int = PLAIN_STEPS
    ) -> None:
        self.graph = graph
        self.steps = 0  # taken by compiled searches so far, at a few nanoseconds each
        self._limits = limits
        self._ignored = ignored
        self._dense = 2 * graph.m >= _DENSE * graph.n**2
        small = graph.n <= _PLAIN_VERTICES and graph.m <= (
            _PLAIN_DENSE_EDGES if self._dense else _PLAIN_EDGES
        )
        self._plain = PlainSearch(graph, self._dense, plain_steps) if small and plain_steps else None

    def find(
        self,
        *,
        cap: int = UNLIMITED,
        members: int = UNLIMITED,
        largest: int = UNLIMITED,
        steps: int = UNLIMITED,
    ) -> Found:
        """The maximal cliques of up to `largest` vertices.

        The search gives up at `cap` cliques, at more than about `members` vertices in all, or after `steps`.
        """
        query = self._query(np.zeros(self.graph.n, np.int32), cap, largest, spread=False)
        if (cliques := self._plain_search(query)) is not None:
            return Found(cliques, len(cliques) < cap)
        cliques, status, _ = self._compiled_search(query, 0, steps, members)
        return Found(cliques, status == kernels.FINISHED)

    def monochromatic(self, colors: Array, cap: int = UNLIMITED, steps: int = UNLIMITED) -> Found:
        """Some monochromatic maximal cliques, spread over the graph. `finished` means that there are none.

        This is coNP-hard, and the search learns nothing from its dead ends. So where one frame holds it up,
        it takes turns with a SAT solver.
        """
        query = self._query(colors, cap, UNLIMITED, spread=True)
        if (cliques := self._plain_search(query)) is not None:
            return Found(cliques, not len(cliques))
        start, turn, last_step = 0, _FIRST_TURN, self.steps + steps
        while True:
            cliques, status, reached = self._compiled_search(query, start, min(turn, last_step - self.steps))
            if len(cliques) or status == kernels.FINISHED or self.steps > last_step:
                return Found(cliques, status == kernels.FINISHED and not len(cliques))
            if reached == start:
                clique = clique_within(self.graph, self._columns(query, start), turn, self._limits)
                if clique:
                    return Found(Cliques.from_lists([clique]), False)
                reached, turn = (start, 4 * turn) if clique is None else (start + 1, turn)
            start = reached

    def _query(self, colors: Array, cap: int, largest: int, spread: bool) -> Query:
        keys = np.arange(self.graph.n, dtype=np.int32)
        colors = np.array(colors, np.int32)
        if self._ignored is not None:
            colors[self._ignored] = -1 - keys[self._ignored]
        if self._dense:
            keys, counts = np.unique(colors, return_counts=True)
            keys = keys[counts > 1]
        return Query(colors, keys, self._dense, cap, largest, spread)

    def _columns(self, query: Query, frame: int) -> Array:
        """The vertices that the cliques of a frame may use."""
        key = query.keys[frame]
        if self._dense:
            return np.flatnonzero(query.colors == key)
        later = self._later.indices[self._later.indptr[key] : self._later.indptr[key + 1]]
        return np.append(later[query.colors[later] == query.colors[key]], key)

    def _plain_search(self, query: Query) -> Cliques | None:
        self._limits.check()
        if self._plain is None:
            return None
        groups = self._plain.by_first_vertex(query.colors, query.largest)
        cliques = chain.from_iterable(islice(group, 1) if query.spread else group for group in groups)
        try:
            return Cliques.from_lists(list(islice(cliques, min(query.cap, UNLIMITED))))
        except OutOfStepsError:
            self._plain = None
            return None

    def _compiled_search(
        self, query: Query, start: int, steps: int, members: int = UNLIMITED
    ) -> tuple[Cliques, int, int]:
        """The cliques from frame `start` on, how the search ended, and in which frame."""
        graph, limits = self.graph, self._limits
        search = partial(
            fast(kernels.search_frames, UNLIMITED), Adjacency(graph.indptr, graph.indices), self._later
        )
        tally = np.array([0, steps, start], np.int64)
        parts: list[Cliques] = []
        room, held = max(graph.m, 1 << 18), 0
        while True:
            room = min(room, query.cap * (self._depth + 1), members - held)
            out = Output(np.zeros(room // 2 + 2, np.int64), np.empty(room, np.int32), tally)
            status = search(query, self._frame, out, limits.flag)
            limits.check()
            starts = out.starts[: tally[kernels.FOUND] + 1]
            parts.append(Cliques(starts.copy(), out.members[: starts[-1]].copy()))
            if status != kernels.NO_ROOM or held + room >= members:
                self.steps += steps - int(tally[kernels.STEPS])
                return Cliques.concatenate(parts), status, int(tally[kernels.FRAME])
            query = query._replace(cap=query.cap - len(parts[-1]))
            held, room, tally[kernels.FOUND] = held + int(starts[-1]), 4 * room, 0
            limits.require(16 * min(held + room, members), "the maximal cliques need {}", graph.source)

    @cached_property
    def _later(self) -> Adjacency:
        """Each vertex's neighbors that come after it in a degeneracy order; in a dense graph, all of them."""
        graph = self.graph
        if self._dense:
            return Adjacency(graph.indptr, graph.indices)
        if graph not in _oriented:
            rank = degeneracy_ranks(graph)
            forward = np.flatnonzero(np.repeat(rank, graph.degrees) < rank[graph.indices])
            _oriented[graph] = Adjacency(np.searchsorted(forward, graph.indptr), graph.indices[forward])
        return _oriented[graph]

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
