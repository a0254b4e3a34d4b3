"""The edges that a clique-width expression builds, as disjoint bicliques.

Vertices that once share a label always do. So they can be kept in a linked list that is only ever joined
to others end to end, and in the final order each side of each join is an interval. A join that repeats
earlier ones replaces them, so the number of edges is known before any is listed.
"""

from collections.abc import Iterable
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, offsets, owners

# ("create", vertex, label), ("union", None, None), ("join", i, j) or ("relabel", i, j)
Step: TypeAlias = tuple[str, Any, Any]
_Biclique: TypeAlias = tuple[int, int, int, int]  # the first vertex and the size of each side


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
        self.joins: dict[_LabelClass, list[_Biclique]] = {}  # each list is shared by its two classes


def find_bicliques(steps: Iterable[Step]) -> Bicliques:
    stack: list[dict[int, _LabelClass]] = []
    following: list[int] = []  # the next vertex of the same class, or -1
    final: list[_Biclique] = []  # joins within a class, which none can repeat

    def unite(a: _LabelClass, b: _LabelClass) -> _LabelClass:
        if len(a.joins) < len(b.joins):
            a, b = b, a
        following[a.tail] = b.head
        a.tail, a.size = b.tail, a.size + b.size
        for other, joins in b.joins.items():
            del other.joins[b]
            if other is a:
                final.extend(joins)
            else:
                fewer, more = sorted((joins, a.joins.get(other, [])), key=len)
                more += fewer
                a.joins[other] = other.joins[a] = more
        return a

    def give(graph: dict[int, _LabelClass], label: int, vertices: _LabelClass) -> None:
        graph[label] = unite(graph[label], vertices) if label in graph else vertices

    for operation, i, j in steps:
        if operation == "create":
            stack.append({j: _LabelClass(len(following))})
            following.append(-1)
        elif operation == "union":
            smaller, larger = sorted((stack.pop(), stack.pop()), key=len)
            stack.append(larger)
            for label, vertices in smaller.items():
                give(larger, label, vertices)
        elif operation == "join":
            if (a := stack[-1].get(i)) and (b := stack[-1].get(j)):
                a.joins[b] = b.joins[a] = [(a.head, a.size, b.head, b.size)]
        elif i in stack[-1]:
            give(stack[-1], j, stack[-1].pop(i))

    order, v = [], reduce(unite, stack[-1].values()).head if stack else -1
    while v >= 0:
        order.append(v)
        v = following[v]
    sides = np.array(final, np.int64).reshape(-1, 4)
    sides[:, ::2] = np.argsort(order)[sides[:, ::2]]
    return Bicliques(np.array(order, np.int32), sides)
