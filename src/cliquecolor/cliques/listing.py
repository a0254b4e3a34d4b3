"""Cliques, maximal or of one size: all of them, or those that a coloring leaves monochromatic.

They have two or more vertices. A graph can have 3^(n/3) maximal ones, so every search takes a cap.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cliquecolor.cliques.by_sat import clique_within
from cliquecolor.cliques.frames import FrameSearch, orient
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Bools, Int32s, Int64s, offsets, owners, runs
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import transpose

UNLIMITED = 1 << 60

_oriented: WeakKeyDictionary[Graph, tuple[Int64s, Int32s]] = WeakKeyDictionary()  # for all of its finders


class Incidence(NamedTuple):
    """Clique i is `members[starts[i]:starts[i + 1]]`. Vertex v is in `through[first[v]:first[v + 1]]`."""

    starts: Int64s
    members: Int32s
    first: Int64s
    through: Int32s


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
        return self.starts[1:] - self.starts[:-1]

    def tolist(self) -> list[list[int]]:
        members = self.members.tolist()
        return [members[start:end] for start, end in pairwise(self.starts.tolist())]

    def select(self, keep: Bools) -> Cliques:
        sizes = self.sizes
        return Cliques(offsets(sizes[keep]), self.members[keep.repeat(sizes)])

    def graph(self, n: int) -> Graph:
        """That of their edges, which may have other maximal cliques too."""
        after = self.starts[1:][owners(self.starts)] - np.arange(len(self.members)) - 1
        others = self.members[runs(np.arange(len(after)) + 1, after)]
        return Graph.from_edges(n, np.stack((np.repeat(self.members, after), others), axis=1))

    def incidence(self, n: int) -> Incidence:
        return Incidence(self.starts, self.members, *transpose(self.starts, self.members, n))

    def monochromatic(self, colors: Array) -> Bools:
        """For each set, whether it has one color only."""
        seen, starts = colors[self.members], self.starts[:-1]
        return np.equal(np.minimum.reduceat(seen, starts), np.maximum.reduceat(seen, starts))


def greedy_clique(graph: Graph) -> Int32s:
    """By falling degree. The search takes the cube of a clique's size to reach it, even with no dead end."""
    degrees = graph.degrees
    clique = [int(degrees.argmax())]
    shared = graph.neighbors(clique[0])
    while len(shared):
        clique.append(int(shared[degrees[shared].argmax()]))
        shared = shared[np.isin(shared, graph.neighbors(clique[-1]))]
    return np.array(clique, np.int32)


class Found(NamedTuple):
    cliques: Cliques
    finished: bool  # the search came to its end, and not to a cap or to the last of its steps


class CliqueFinder:
    """Searches in one graph, which share their set-up. It serves one thread at a time.

    They are for the cliques of `size` vertices, or the maximal ones if that is 0. Those through a vertex
    marked in `ignored` are passed over.
    """

    def __init__(self, graph: Graph, limits: Limits, ignored: Bools | None = None, size: int = 0) -> None:
        self.graph = graph
        self.steps = 0  # taken so far, at a few nanoseconds each
        self._limits = limits
        self._ignored, self._size = ignored, size
        self._later = None
        dense = tuning.DENSE_IF_LARGE if 2 * graph.m >= tuning.LARGE_DEGREE * graph.n else tuning.DENSE
        if graph.n > tuning.UNORDERED_VERTICES and 2 * graph.m < dense * graph.n**2:
            self._later = _oriented[graph] = _oriented.get(graph) or orient(graph)
        self._search = FrameSearch(graph, self._later, size, limits)

    def find(
        self,
        *,
        cap: int = UNLIMITED,
        members: int = UNLIMITED,
        largest: int = UNLIMITED,
        steps: int = UNLIMITED,
    ) -> Found:
        """The cliques of up to `largest` vertices.

        The search gives up at `cap` cliques, at more than about `members` vertices in all, or after `steps`.
        """
        if self._size > largest:
            return Found(Cliques.from_lists([]), True)
        colors = self._classes(np.zeros(self.graph.n, np.int32))
        return self._run(colors, 0, steps, cap, members, largest, spread=False)

    def batches(self) -> Iterator[Cliques]:
        """All the cliques, a few at a time."""
        colors, frame, cap = self._classes(np.zeros(self.graph.n, np.int32)), 0, 16
        while frame < self.graph.n:
            yield self._run(colors, frame, UNLIMITED, cap, 1 << 18, UNLIMITED, spread=False).cliques
            frame, cap, self._search.resume = self._search.frame, min(4 * cap, UNLIMITED), True

    def monochromatic(self, colors: Array, cap: int = UNLIMITED, steps: int = UNLIMITED) -> Found:
        """Some monochromatic cliques, spread over the graph. `finished` means that there are none.

        This is coNP-hard, and the search learns nothing from its dead ends. So where one frame holds up that
        for maximal cliques, it takes turns with a SAT solver.
        """
        classes = self._classes(colors)
        start, turn, last_step = 0, steps if self._size else tuning.VERIFIER_TURN, self.steps + steps
        while True:
            allowed = min(turn, last_step - self.steps)
            cliques, finished = self._run(classes, start, allowed, cap, UNLIMITED, UNLIMITED, spread=True)
            if len(cliques) or finished or self.steps > last_step:
                return Found(cliques, finished and not len(cliques))
            if self._search.frame > start:
                start = self._search.frame
            elif clique := clique_within(self.graph, self._columns(classes, start), turn, self._limits):
                return Found(Cliques.from_lists([clique]), False)
            elif clique is None:
                turn *= 4
            else:
                start += 1

    def _classes(self, colors: Array) -> Int32s:
        classes = np.array(colors, np.int32)
        if self._ignored is not None:
            classes[self._ignored] = -1 - np.flatnonzero(self._ignored)
        return classes

    def _columns(self, classes: Int32s, v: int) -> Array:
        """The vertices that the cliques of a frame may use."""
        if self._later is None:
            return np.flatnonzero(classes == classes[v])
        starts, neighbors = self._later
        later = neighbors[starts[v] : starts[v + 1]]
        return np.append(later[classes[later] == classes[v]], v)

    def _run(
        self, classes: Int32s, frame: int, steps: int, cap: int, members: int, largest: int, spread: bool
    ) -> Found:
        cliques = Cliques(*self._search.run(classes, frame, steps, cap, members, largest, spread))
        self._limits.check()
        self.steps += steps - self._search.steps
        return Found(cliques, self._search.frame == self.graph.n)
