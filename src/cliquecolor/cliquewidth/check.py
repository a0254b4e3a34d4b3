"""Checking a coloring by the types of its color classes, in polynomial time for a fixed module-width.

This takes from the solver only the merging of profiles: no ranks, no signatures and no traceback.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import TypeAlias

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import MAXIMAL, Node, find_nodes, profile_bytes, pruned_merges
from cliquecolor.cliquewidth.profiles import EMPTY, VERTEX, Profile
from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition

Profiles: TypeAlias = tuple[Profile, ...]  # a type, after EMPTY

_NOTHING: Profiles = (EMPTY,)


def monochromatic_clique(
    graph: Graph, branch: BranchDecomposition, colors: Array, limits: Limits, budget: float | None = None
) -> list[int] | None:
    """A maximal clique of two or more vertices of one color, if there is one."""
    meter = Meter(limits, budget, graph.source)
    return Checker(graph, branch, find_nodes(graph, branch, meter)[0], meter).monochromatic_clique(colors)


class Checker:
    def __init__(self, graph: Graph, branch: BranchDecomposition, nodes: list[Node], meter: Meter) -> None:
        self._graph, self._merges, self._nodes, self._meter = graph, branch.merges.tolist(), nodes, meter
        self._merge_type = cache(self._pruned_merge_type)

    def monochromatic_clique(self, colors: Array) -> list[int] | None:
        # An isolated vertex is in no clique that counts.
        vertices = self._graph.degrees.nonzero()[0]
        colored = dict(zip(vertices.tolist(), colors[vertices].tolist(), strict=True))
        for _, color, profiles in self._types(colored):
            if MAXIMAL in profiles:
                return self._witness({v: color for v in colored if colored[v] == color})
        return None

    def _types(self, colored: Mapping[int, int]) -> Iterator[tuple[int, int, Profiles]]:
        """Each (inner node, color, type of that color's class), from the leaves up, unless it is empty."""
        n = self._graph.n
        waiting: dict[int, dict[int, Profiles]] = {
            v: {color: (EMPTY, VERTEX)} for v, color in colored.items()
        }
        for t, (node, (r, s)) in enumerate(zip(self._nodes, self._merges, strict=True), n):
            self._meter.limits.report("checking the coloring", t - n, n)
            left, right = waiting.pop(r, {}), waiting.pop(s, {})
            self._meter.spend(2 + len(left) + len(right))
            waiting[t] = {}
            for color in left | right:
                profiles = self._merge_type(node, left.get(color, _NOTHING), right.get(color, _NOTHING))
                if profiles != _NOTHING:
                    waiting[t][color] = profiles
                    yield t, color, profiles

    def _pruned_merge_type(self, node: Node, r: Profiles, s: Profiles) -> Profiles:
        found = {EMPTY: None}
        for _, _, profile in pruned_merges(node, r, s, self._meter):
            if profile not in found:
                found[profile] = None
                self._meter.hold(profile_bytes(profile))
        self._meter.hold(300)
        return tuple(found)

    def _witness(self, colored: Mapping[int, int]) -> list[int]:
        """A maximal clique within one color class that is known to hold one."""
        n = self._graph.n
        types: dict[int, Profiles] = dict.fromkeys(colored, (EMPTY, VERTEX))
        for top, _, profiles in self._types(colored):
            types[top] = profiles
            if MAXIMAL in profiles:
                break
        clique, pending = [], [(top, MAXIMAL)]
        while pending:
            t, wanted = pending.pop()
            if t < n:
                clique.append(t)
                continue
            r, s = self._merges[t - n]
            left, right = types.get(r, _NOTHING), types.get(s, _NOTHING)
            merges = pruned_merges(self._nodes[t - n], left, right, self._meter)
            i, j = next((i, j) for i, j, profile in merges if profile == wanted)
            pending += [(child, part) for child, part in ((r, left[i]), (s, right[j])) if part != EMPTY]
        return sorted(clique)
