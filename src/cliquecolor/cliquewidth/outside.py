"""The nodes of a decomposition: each with its operator, and with what the vertices outside it see."""

import math
from functools import cache

from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.transitions import Node
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.operators import Operator, find_widths, operators


def find_nodes(graph: Graph, branch: BranchDecomposition, meter: Meter) -> tuple[list[Node], int]:
    """The inner nodes, in the order of `branch.merges`, and the module-width. Equal nodes are one object."""
    n, merges = graph.n, branch.merges.tolist()
    meter.hold(600 * n)  # for the lists with an entry for each node, here and later
    meter.spend(20_000 * n + 20 * graph.m)
    # Each pair of classes of a node costs a microsecond at some time, so the budget caps the width.
    affordable = int(math.sqrt(2 * min(1e6 * meter.budget, n * n))) + 2
    width = int(find_widths(graph, branch.merges, meter.limits, affordable).max(initial=0))
    meter.spend(1000 * math.comb(width, 2))
    distinct: dict[Operator, Operator] = {}
    found = []
    for operator in operators(graph, branch.merges):
        rows, columns = len(operator.r.bubble), len(operator.s.bubble)
        meter.spend(500 * rows * columns)
        if operator not in distinct:
            meter.hold(1500 + 100 * (rows + columns) + rows * columns // 3)
        found.append(distinct.setdefault(operator, operator))

    @cache
    def descend(operator: Operator, outside: Rows) -> tuple[Node, Rows, Rows]:
        node = Node(operator, outside)
        return node, node.outside_of(0), node.outside_of(1)

    nodes, outsides = [], {2 * n - 2: Rows.of(meter, 1, [])}
    for i in reversed(range(len(merges))):
        node, outsides[merges[i][0]], outsides[merges[i][1]] = descend(found[i], outsides.pop(n + i))
        nodes.append(node)
    return nodes[::-1], width
