"""Checking a coloring by the types of its color classes, in polynomial time for a fixed module-width.

This takes from the solver only the merging of profiles: no ranks, no signatures and no traceback.
"""

from collections.abc import Iterator, Mapping
from functools import cache, partial
from typing import TypeAlias

from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.transitions import MAXIMAL_CLIQUE, NO_CLIQUE, Node, Transitions, leaf_profiles
from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition

Type: TypeAlias = tuple[Rows, Rows]  # its profiles, and their sizes


def monochromatic_clique(
    graph: Graph, branch: BranchDecomposition, colors: Array, limits: Limits
) -> list[int] | None:
    """A maximal clique of two or more vertices of one color, if there is one."""
    meter = Meter(limits, source=graph.source)
    return Checker(graph, branch, find_nodes(graph, branch, meter)[0], meter).monochromatic_clique(colors)


class Checker:
    def __init__(self, graph: Graph, branch: BranchDecomposition, nodes: list[Node], meter: Meter) -> None:
        self._graph, self._merges, self._nodes, self._meter = graph, branch.merges.tolist(), nodes, meter
        self._vertex = leaf_profiles(meter, 1, vertex=True)
        self._nothing = cache(partial(leaf_profiles, meter, vertex=False))

    def monochromatic_clique(self, colors: Array) -> list[int] | None:
        # An isolated vertex is in no clique that counts.
        vertices = self._graph.degrees.nonzero()[0]
        colored = dict(zip(vertices.tolist(), colors[vertices].tolist(), strict=True))
        for _, color, merged in self._merged(colored):
            if merged.parts_of(MAXIMAL_CLIQUE):
                return self._witness({v: color for v in colored if colored[v] == color})
        return None

    def _merged(self, colored: Mapping[int, int]) -> Iterator[tuple[int, int, Transitions]]:
        """From the leaves up, each inner node with each color whose type in a child is not empty."""
        n, merge = self._graph.n, cache(partial(Transitions, meter=self._meter))
        waiting: dict[int, dict[int, Type]] = {v: {color: self._vertex} for v, color in colored.items()}
        for t, (node, (r, s)) in enumerate(zip(self._nodes, self._merges, strict=True), n):
            self._meter.limits.report("checking the coloring", t - n, n)
            left, right = waiting.pop(r, {}), waiting.pop(s, {})
            self._meter.spend(2000 * (1 + len(left) + len(right)))
            empty_r, empty_s = (self._nothing(len(side.bubble) // 64 + 1) for side in node.operator)
            waiting[t] = {}
            for color in left | right:
                merged = merge(node, left.get(color, empty_r), right.get(color, empty_s))
                yield t, color, merged
                if len(merged.profiles) > NO_CLIQUE + 1:
                    waiting[t][color] = merged.profiles, merged.sizes

    def _witness(self, colored: Mapping[int, int]) -> list[int]:
        """A maximal clique within one color class that is known to hold one."""
        n, merged = self._graph.n, {}
        for top, _, merged[top] in self._merged(colored):
            if merged[top].parts_of(MAXIMAL_CLIQUE):
                break
        clique, pending = [], [(top, MAXIMAL_CLIQUE)]
        while pending:
            t, wanted = pending.pop()
            if t < n:
                clique.append(t)
            elif parts := merged[t].parts_of(wanted):
                children = zip(self._merges[t - n], parts, strict=True)
                pending += [(child, part) for child, part in children if part != NO_CLIQUE]
        return sorted(clique)
