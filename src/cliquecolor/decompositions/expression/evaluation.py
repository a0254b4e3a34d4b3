"""The edges that a clique-width expression builds, as disjoint bicliques.

Vertices that once share a label always do. So they can be kept in a linked list that is only ever joined
to others end to end, and in the final order each side of each join is an interval. A join that repeats
earlier ones replaces them, so the number of edges is known before any is listed.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, offsets, owners

# ("create", vertex, label), ("union", None, None), ("join", i, j) or ("relabel", i, j)
Step: TypeAlias = tuple[str, Any, Any]


class Bicliques(NamedTuple):
    order: Int32s  # the vertices, numbered as they were created
    sides: Int64s  # a row for each biclique: the start in `order` and the size of one side, then of the other

    @property
    def size(self) -> int:
        """The number of edges."""
        return int(self.sides[:, 1] @ self.sides[:, 3])

    def edges(self, count: int) -> Int32s:
        """The first `count` edges, one a row."""
        starts = np.minimum(offsets(self.sides[:, 1] * self.sides[:, 3]), count)
        biclique = owners(starts)
        ends = np.divmod(np.arange(count) - starts[biclique], self.sides[biclique, 3])
        return np.stack([self.order[ends[i] + self.sides[biclique, 2 * i]] for i in (0, 1)], axis=1)


class _LabelClass:
    """The vertices of one label in one labeled graph."""

    __slots__ = ("head", "joins", "size", "tail")

    def __init__(self, v: int) -> None:
        self.head, self.tail, self.size = v, v, 1
        self.joins: dict[
            _LabelClass, list[tuple[int, int, int, int]]
        ] = {}  # each list is shared by its two classes


class _Evaluator:
    def __init__(self) -> None:
        self.stack: list[dict[int, _LabelClass]] = []
        self.following: list[int] = []  # the next vertex of the same class, or -1
        self.final: list[tuple[int, int, int, int]] = []  # joins within a class, which none can repeat

    def create(self, label: int) -> None:
        self.stack.append({label: _LabelClass(len(self.following))})
        self.following.append(-1)

    def union(self) -> None:
        smaller, larger = sorted((self.stack.pop(), self.stack.pop()), key=len)
        self.stack.append(larger)
        for label, vertices in smaller.items():
            self._give(label, vertices)

    def join(self, i: int, j: int) -> None:
        a, b = self.stack[-1].get(i), self.stack[-1].get(j)
        if a and b:
            a.joins[b] = b.joins[a] = [(a.head, a.size, b.head, b.size)]

    def relabel(self, i: int, j: int) -> None:
        if i in self.stack[-1]:
            self._give(j, self.stack[-1].pop(i))

    def _give(self, label: int, b: _LabelClass) -> None:
        """Give the vertices of b this label, in the graph on top of the stack."""
        a = self.stack[-1].setdefault(label, b)
        if a is b:
            return
        if len(a.joins) < len(b.joins):
            a, b = b, a
        self.stack[-1][label] = a
        self.following[a.tail] = b.head
        a.tail, a.size = b.tail, a.size + b.size
        for other, joins in b.joins.items():
            del other.joins[b]
            if other is a:
                self.final += joins
            else:
                fewer, more = sorted((joins, a.joins.get(other, [])), key=len)
                more += fewer
                a.joins[other] = other.joins[a] = more

    def finish(self) -> Bicliques:
        order = []
        if self.stack:
            for label in list(self.stack[-1]):
                self.relabel(label, 0)
            v = self.stack[-1][0].head
            while v >= 0:
                order.append(v)
                v = self.following[v]
        sides = np.array(self.final, np.int64).reshape(-1, 4)
        sides[:, ::2] = np.argsort(order)[sides[:, ::2]]
        return Bicliques(np.array(order, np.int32), sides)


def find_bicliques(steps: Iterable[Step]) -> Bicliques:
    evaluator = _Evaluator()
    for operation, i, j in steps:
        if operation == "create":
            evaluator.create(j)
        elif operation == "union":
            evaluator.union()
        elif operation == "join":
            evaluator.join(i, j)
        else:
            evaluator.relabel(i, j)
    return evaluator.finish()
