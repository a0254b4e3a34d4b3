"""Building a branch decomposition from the leaves up, always by the merge that handles the fewest classes.

Merging two parts at a time would be blind, since two classes unite only once everything that tells them
apart is inside. So a step takes two classes with nearly the same outside neighbors, and merges their parts
with all the parts that tell them apart. A class is known by one representative, and is *live* while it has
an outside neighbor. Sets of representatives are bit masks.
"""

import heapq
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.prices import bit_matrix
from cliquecolor.core.arrays import Int32s, Words
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import Merges
from cliquecolor.decompositions.branch.neighborhoods import nearest
from cliquecolor.decompositions.branch.operators import members

_REFRESH = 0.8  # every class looks for a partner again once the live classes are down to this share


class _Subtree(NamedTuple):
    node: int
    representatives: int  # of its live classes


class _Step(NamedTuple):
    cost: int  # the live classes in the parts to merge, and those left afterward
    classes: int  # those left afterward
    u: int
    v: int


def merge_greedily(graph: Graph, limits: Limits, max_width: int) -> Int32s | None:
    """The merges of a connected graph, or None as soon as it seems to need over `max_width` live classes."""
    forest = _Forest(graph, limits, max_width)
    while forest.live:
        limits.report("finding a branch decomposition", graph.n - forest.live.bit_count(), graph.n)
        if not forest.merge_some():
            return None
    return forest.merges.rows()


class _Forest:
    """The parts so far. Vertex n has no neighbors and no part: to unite with it is to cease being live."""

    def __init__(self, graph: Graph, limits: Limits, max_width: int) -> None:
        n = self._n = graph.n
        self._limits, self._max_width = limits, max_width
        self._matrix = np.pad(bit_matrix(graph), (0, 1))[:, : n // 64 + 1].copy()
        self._rows = [int.from_bytes(words.astype("<u8").tobytes(), "little") for words in self._matrix]
        self._part_of = [_Subtree(v, 1 << v) for v in range(n)]
        # For each representative, the members of its part as words, and their number; -1 once it retires.
        self._mates = np.zeros_like(self._matrix)
        self._sizes = np.zeros(n + 1, np.int32)
        self._candidates = np.arange(n + 1, dtype=np.int32)
        for part in self._part_of:
            self._record(part)
        self.merges = Merges(n)
        self.live = (1 << n) - 1

    def merge_some(self) -> bool:
        """Take the cheapest steps until it is time to look at every class again. False: give up."""
        self._candidates = self._candidates[self._sizes[self._candidates] >= 0]
        enough = _REFRESH * self.live.bit_count()
        heap = sorted(filter(None, map(self._propose, members(self.live))))
        if not heap:
            return False
        while heap and self.live.bit_count() > enough:
            _, _, u, v = heapq.heappop(heap)
            if self._sizes[u] < 0:
                continue
            step = self._rate(u, v) if self._sizes[v] >= 0 else self._propose(u)
            if step and heap and step > heap[0]:
                heapq.heappush(heap, step)
            elif step:
                if not (part := self._merge(self._parts(step.u, step.v))):
                    return False
                for step in filter(None, map(self._propose, members(part.representatives))):
                    heapq.heappush(heap, step)
        return True

    def _propose(self, u: int) -> _Step | None:
        self._limits.check()
        live = self._words(self.live)
        v = nearest(self._matrix, self._mates, self._sizes, live, self._candidates, u, 2 * self._max_width)
        return self._rate(u, v) if v >= 0 else None

    def _rate(self, u: int, v: int) -> _Step:
        inside = sum(part.representatives for part in self._parts(u, v))
        classes = len(self._classes(inside))
        return _Step(inside.bit_count() + classes, classes, u, v)

    def _parts(self, u: int, v: int) -> list[_Subtree]:
        """Those that must merge for u and v to become equivalent."""
        parts = []
        wanted = ((self._rows[u] ^ self._rows[v]) | 1 << u | 1 << v) & self.live
        while wanted:
            parts.append(self._part_of[wanted.bit_length() - 1])
            wanted &= ~parts[-1].representatives
        return parts

    def _classes(self, inside: int) -> list[int]:
        """A representative of each live class of a union of parts."""
        outside = self.live & ~inside
        found = {self._rows[v] & outside: v for v in members(inside)}
        return [v for neighbors, v in found.items() if neighbors]

    def _merge(self, parts: list[_Subtree]) -> _Subtree | None:
        """Into the largest part, each time the one that leaves the fewest classes. None: too wide."""
        parts.sort(key=lambda part: part.representatives.bit_count())
        whole = parts.pop()
        while parts:
            self._limits.check()
            outcomes = [self._classes(whole.representatives | part.representatives) for part in parts]
            kept = min(outcomes, key=len)
            if len(kept) > self._max_width:
                return None
            part = parts.pop(outcomes.index(kept))
            inside = whole.representatives | part.representatives
            whole = _Subtree(self.merges.add(whole.node, part.node), sum(1 << v for v in kept))
            retired = inside & ~whole.representatives
            self._sizes[list(members(retired))] = -1
            self.live &= ~retired
        self._record(whole)
        return whole

    def _record(self, part: _Subtree) -> None:
        words = self._words(part.representatives)
        for v in members(part.representatives):
            self._part_of[v], self._mates[v], self._sizes[v] = part, words, part.representatives.bit_count()

    def _words(self, mask: int) -> Words:
        return np.frombuffer(mask.to_bytes(self._matrix[0].nbytes, "little"), "<u8").astype(np.uint64)
