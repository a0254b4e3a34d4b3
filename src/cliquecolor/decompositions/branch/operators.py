"""The equivalence classes at the nodes of a rooted branch decomposition, and the operators.

Two vertices below a node t are equivalent at t if they have the same neighbors outside t. Classes only
ever unite on the way up, so all of them are recorded in linear space: each class has a representative,
and when two classes unite, one representative retires in favor of the other.

Classes that may unite are found by a hash of their outside neighbors, and then compared exactly. The
representative of lower degree stays, so all the comparisons together read each edge at most four times.

The operator of a node t with children r and s says how G_t and its classes arise from theirs.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from cliquecolor.core.arrays import Int32s, scrambled
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch.neighborhoods import unite_classes

ClassSet: TypeAlias = int  # bit i stands for class i of some node


def members(classes: ClassSet) -> Iterator[int]:
    """The positions of the set bits, ascending."""
    while classes:
        yield (classes & -classes).bit_length() - 1
        classes &= classes - 1


class Classes(NamedTuple):
    widths: Int32s  # the number of classes at each node
    retires_at: Int32s  # the first node at which a vertex does not represent its class, or -1
    successor: Int32s  # the representative of its class at that node

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))


def find_classes(graph: Graph, merges: Int32s, limits: Limits, max_width: int | None = None) -> Classes:
    """The classes at all nodes. The work ends early, with a width above `max_width`, if there is one."""
    cap = graph.n if max_width is None else min(max_width, graph.n)
    classes = Classes(*unite_classes(graph, merges, scrambled(graph.n, 0), cap, limits.flag))
    limits.check()
    return classes


class Side(NamedTuple):
    """What an operator says of each class of one child."""

    neighbors: tuple[ClassSet, ...]  # in the bipartite graph H_t: the other child's classes adjacent to it
    bubble: tuple[int, ...]  # the bubble map: the class of t that it becomes part of


class Operator(NamedTuple):
    r: Side
    s: Side

    def swapped(self) -> "Operator":
        return Operator(self.s, self.r)


def operators(graph: Graph, merges: Int32s, classes: Classes) -> Iterator[Operator]:
    """The operator of each inner node in turn."""
    indptr, indices = graph.indptr.tolist(), graph.indices.data
    retires_at, successor = classes.retires_at.tolist(), classes.successor.tolist()
    representatives: dict[int, list[int]] = {}

    def adjacent(u: int, v: int) -> bool:
        i = bisect_left(indices, v, indptr[u], indptr[u + 1])
        return i < indptr[u + 1] and indices[i] == v

    def class_of(v: int, number: dict[int, int]) -> int:
        while v not in number:
            v = successor[v]
        return number[v]

    for t, (r, s) in enumerate(merges.tolist(), graph.n):
        left, right = representatives.pop(r, [r]), representatives.pop(s, [s])
        rows, columns = [0] * len(left), [0] * len(right)
        for i, u in enumerate(left):
            for j, v in enumerate(right):
                if adjacent(u, v):
                    rows[i] |= 1 << j
                    columns[j] |= 1 << i
        kept = representatives[t] = [v for v in left + right if retires_at[v] != t]
        number = {v: i for i, v in enumerate(kept)}
        bubbles = tuple([class_of(v, number) for v in left + right])
        side_r, side_s = Side(tuple(rows), bubbles[: len(left)]), Side(tuple(columns), bubbles[len(left) :])
        yield Operator(side_r, side_s)
