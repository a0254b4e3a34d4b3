"""The nodes of a decomposition: each with its operator, and with what the vertices outside it see."""

import math
from functools import cache
from typing import NamedTuple, TypeAlias

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.equivalence import find_classes
from cliquecolor.decompositions.branch.operators import ClassSet, Operator, Side, operators

Outside: TypeAlias = frozenset[ClassSet]  # for each outside vertex with a neighbor inside, its classes


class Node(NamedTuple):
    """All that merging at an inner node depends on. Equal nodes share their results."""

    operator: Operator
    outside: Outside


def find_nodes(graph: Graph, branch: BranchDecomposition, meter: Meter) -> tuple[list[Node], int]:
    """The inner nodes, in the order of `branch.merges`, and the module-width."""
    n, merges = graph.n, branch.merges.tolist()
    meter.hold(600 * n)  # for the lists with an entry for each node, here and later
    meter.spend(20_000 * n + 20 * graph.m)
    # Each pair of classes of a node costs a microsecond at some time, so the budget caps the width.
    affordable = int(math.sqrt(2 * min(1e6 * meter.budget, n * n))) + 2
    classes = find_classes(graph, branch.merges, meter.limits, affordable)
    meter.spend(1000 * math.comb(classes.width, 2))
    distinct: dict[Operator, Operator] = {}
    found = []
    for operator in operators(graph, branch.merges, classes):
        rows, columns = len(operator.r.bubble), len(operator.s.bubble)
        meter.spend(1000 * rows * columns)
        if operator not in distinct:
            meter.hold(400 + rows * 2 * _mask_bytes(columns) + columns * 2 * _mask_bytes(rows))
        found.append(distinct.setdefault(operator, operator))

    @cache
    def descend(operator: Operator, outside: Outside) -> tuple[Node, Outside, Outside]:
        width = len(operator.r.bubble) + len(operator.s.bubble)
        meter.spend(100 * len(outside) * width)
        meter.hold(800 + (len(outside) + width) * 4 * _mask_bytes(width))
        below = _outside_of(operator.r, operator.s, outside), _outside_of(operator.s, operator.r, outside)
        return Node(operator, outside), *below

    nodes = []
    outsides: dict[int, Outside] = {2 * n - 2: frozenset()}
    for i in reversed(range(len(merges))):
        node, outsides[merges[i][0]], outsides[merges[i][1]] = descend(found[i], outsides.pop(n + i))
        nodes.append(node)
    return nodes[::-1], classes.width


def _outside_of(child: Side, sibling: Side, outside: Outside) -> Outside:
    inherited = (sum(1 << i for i, j in enumerate(child.bubble) if seen >> j & 1) for seen in outside)
    return frozenset({*inherited, *sibling.neighbors} - {0})


def _mask_bytes(bits: int) -> int:
    """The size of a Python integer, with a reference to it."""
    return 48 + bits // 7
