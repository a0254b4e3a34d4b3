"""Building a branch decomposition from the leaves up, always by the merge that leaves the fewest classes.

Merging two parts at a time would be blind, since two classes unite only once everything that tells them
apart is inside. So a step takes two classes with nearly the same outside neighbors, and merges their parts
with all the parts that tell them apart. A class is known by one representative, and sets are bit masks.
"""

import heapq
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.bits import popcount
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import fast, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import Merges
from cliquecolor.decompositions.operators import members

_REFRESH = 0.8  # every class looks for a partner again once the classes are down to this share


class _Part(NamedTuple):
    node: int
    representatives: int  # of its classes that have an outside neighbor


def merge_greedily(graph: Graph, limits: Limits, max_width: int) -> Int32s | None:
    """The merges of a connected graph, or None as soon as a node would have over `max_width` classes."""
    return _Forest(graph, limits, max_width).grow()


class _Forest:
    def __init__(self, graph: Graph, limits: Limits, max_width: int) -> None:
        n = self.n = graph.n
        self.limits, self.max_width = limits, max_width
        self.words = n // 64 + 1
        # The last row is that of a vertex without neighbors: to unite with it is to have none outside.
        self.matrix = np.zeros((n + 1, self.words), np.int64)
        row = np.zeros(64 * self.words, bool)
        for v in range(n):
            row[:] = False
            row[graph.neighbors(v)] = True
            self.matrix[v] = np.packbits(row, bitorder="little").view("<i8")
        self.rows = [int.from_bytes(words.astype("<i8").tobytes(), "little") for words in self.matrix]
        self.merges = Merges(n)
        self.part = [_Part(v, 1 << v) for v in range(n)] + [_Part(-1, 0)]
        self.live = (1 << n) - 1
        self.others = np.zeros_like(self.matrix)  # for each representative, those outside its part
        self.sizes = np.append(np.ones(n, np.int32), np.int32(0))
        for v in range(n + 1):
            self.others[v] = self.to_words(~self.part[v].representatives & self.live)

    def to_words(self, mask: int) -> Int64s:
        return np.frombuffer(mask.to_bytes(8 * self.words, "little"), "<i8").astype(np.int64)

    def grow(self) -> Int32s | None:
        while self.live:
            self.candidates = np.array([*members(self.live), self.n], np.int32)
            enough = _REFRESH * self.live.bit_count()
            heap = [step for u in members(self.live) if (step := self.propose(u))]
            heapq.heapify(heap)
            if not heap:
                return None
            while heap and self.live.bit_count() > enough:
                _, u, v = heapq.heappop(heap)
                if not self.live >> u & 1:
                    continue
                step = self.rate(u, v) if v == self.n or self.live >> v & 1 else self.propose(u)
                if step and heap and step > heap[0]:
                    heapq.heappush(heap, step)
                elif step:
                    part = self.merge(self.group(*step[1:]))
                    if part is None:
                        return None
                    for x in members(part.representatives):
                        if step := self.propose(x):
                            heapq.heappush(heap, step)
        return self.merges.finish(range(self.n)).merges

    def propose(self, u):
        self.limits.check()
        v = fast(_nearest, len(self.candidates) * self.words)(
            self.matrix,
            self.others,
            self.sizes,
            self.to_words(self.live),
            self.candidates,
            u,
            2 * self.max_width,
        )
        return self.rate(u, int(v)) if v >= 0 else None

    def group(self, u: int, v: int) -> list[_Part]:
        parts = []
        wanted = (self.rows[u] ^ self.rows[v] | 1 << u | 1 << v) & self.live
        while wanted:
            parts.append(self.part[wanted.bit_length() - 1])
            wanted &= ~parts[-1].representatives
        return parts

    def classes(self, inside: int) -> dict[int, int]:
        outside = self.live & ~inside
        found = {self.rows[v] & outside: v for v in members(inside)}
        found.pop(0, None)
        return found

    def rate(self, u, v):
        g = self.group(u, v)
        inside = sum(part.representatives for part in g)
        return (len(self.classes(inside)), inside.bit_count()), u, v

    def merge(self, parts: list[_Part]) -> _Part | None:
        parts.sort(key=lambda part: part.representatives.bit_count())
        whole = parts.pop()
        while parts:
            part = min(
                parts, key=lambda part: len(self.classes(whole.representatives | part.representatives))
            )
            parts.remove(part)
            inside = whole.representatives | part.representatives
            kept = sum(1 << v for v in self.classes(inside).values())
            if kept.bit_count() > self.max_width:
                return None
            for v in members(inside & ~kept):
                self.sizes[v] = -1
            self.live &= ~inside | kept
            whole = _Part(self.merges.add(whole.node, part.node), kept)
        others = self.to_words(self.live & ~whole.representatives)
        for v in members(whole.representatives):
            self.part[v], self.others[v], self.sizes[v] = whole, others, whole.representatives.bit_count()
        return whole


@kernel
def _nearest(matrix, others, sizes, live, candidates, u, bound):
    best = -1
    for v in candidates:
        if v == u or sizes[v] < 0:
            continue
        cost = sizes[u] + (sizes[v] if others[u, v >> 6] >> (v & 63) & 1 else 0)
        for i in range(len(live)):
            cost += popcount((matrix[u, i] ^ matrix[v, i]) & others[u, i] & others[v, i] & live[i])
            if cost > bound:
                break
        else:
            best, bound = v, cost - 1
    return best
