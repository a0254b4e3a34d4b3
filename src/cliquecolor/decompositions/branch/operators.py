"""The equivalence classes at the nodes of a rooted branch decomposition, and the operators.

Two vertices below a node t are equivalent at t if they have the same neighbors outside t. Classes only
ever unite on the way up, so each is known by a representative.

Classes that may unite are found by a hash of their outside neighbors, and then compared exactly. The
representative of lower degree stays, so all the comparisons together read each edge at most four times.

The operator of a node t with children r and s says how G_t and its classes arise from theirs.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from cliquecolor.core.arrays import Int32s, scrambled
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch.neighborhoods import count_classes, follow_classes

ClassSet: TypeAlias = int  # bit i stands for class i of some node


def members(classes: ClassSet) -> Iterator[int]:
    """The positions of the set bits, ascending."""
    while classes:
        yield (classes & -classes).bit_length() - 1
        classes &= classes - 1


def find_widths(graph: Graph, merges: Int32s, limits: Limits, max_width: int | None = None) -> Int32s:
    """The number of classes at each node. The work ends at the first that is above `max_width`."""
    cap = graph.n if max_width is None else min(max_width, graph.n)
    widths = count_classes(graph, merges, scrambled(graph.n, 0), cap, limits.flag)
    limits.check()
    return widths


class Side(NamedTuple):
    """What an operator says of each class of one child."""

    neighbors: tuple[ClassSet, ...]  # in the bipartite graph H_t: the other child's classes adjacent to it
    bubble: tuple[int, ...]  # the bubble map: the class of t that it becomes part of


class Operator(NamedTuple):
    r: Side
    s: Side

    def swapped(self) -> "Operator":
        return Operator(self.s, self.r)


def operators(graph: Graph, merges: Int32s) -> Iterator[Operator]:
    """The operator of each inner node in turn."""
    for rows, columns, bubbles in follow_classes(graph, merges, scrambled(graph.n, 0)):
        yield Operator(Side(rows, bubbles[: len(rows)]), Side(columns, bubbles[len(rows) :]))
