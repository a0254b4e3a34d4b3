"""Pruning profiles by what lies outside their node.

Each outside vertex is adjacent to some of a node's classes, and to all of each. For a profile (Q, P), let O
be the outside vertices adjacent to all of Q: only they can extend the clique.

- If O and P are both empty, the clique is maximal in G already.
- If a class in P is adjacent to all of O, the clique can never become maximal.
- Otherwise Q may as well hold every class adjacent to all of O, and P none that is adjacent to none of O.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from cliquecolor.cliquewidth.bit_matrix import Columns, set_bits
from cliquecolor.cliquewidth.meter import Meter, mask_bytes
from cliquecolor.cliquewidth.profiles import Profile, complete_to, merge_profile
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.equivalence import find_classes
from cliquecolor.decompositions.branch.operators import ClassSet, Operator, Side, members, operators

Outside: TypeAlias = frozenset[ClassSet]  # for each outside vertex with a neighbor inside, its classes

MAXIMAL = Profile(-1, 0)  # stands for every clique that is maximal in G


class Node(NamedTuple):
    """All that merging at an inner node depends on. Equal nodes share their results."""

    operator: Operator
    outside: Outside


def find_nodes(graph: Graph, branch: BranchDecomposition, meter: Meter) -> tuple[list[Node], int]:
    """The inner nodes, in the order of `branch.merges`, and the module-width."""
    n, merges = graph.n, branch.merges.tolist()
    meter.hold(600 * n)  # for the lists with an entry for each node, here and later
    meter.spend(20 * n + graph.m // 50)
    # Each pair of classes of a node costs a step at some time, so the budget caps the width.
    affordable = int(math.sqrt(2 * min(meter.remaining, n * n))) + 2
    classes = find_classes(graph, branch.merges, meter.limits, affordable)
    meter.spend(math.comb(classes.width, 2))
    distinct: dict[Operator, Operator] = {}
    found = []
    for operator in operators(graph, branch.merges, classes):
        rows, columns = len(operator.r.bubble), len(operator.s.bubble)
        meter.spend(rows * columns)
        if operator not in distinct:
            meter.hold(400 + rows * 2 * mask_bytes(columns) + columns * 2 * mask_bytes(rows))
        found.append(distinct.setdefault(operator, operator))

    @cache
    def descend(operator: Operator, outside: Outside) -> tuple[Node, Outside, Outside]:
        width = len(operator.r.bubble) + len(operator.s.bubble)
        meter.spend(len(outside) * width // 8)
        meter.hold(800 + (len(outside) + width) * 4 * mask_bytes(width))
        below = _outside_of(operator.r, operator.s, outside), _outside_of(operator.s, operator.r, outside)
        return Node(operator, outside), *below

    nodes = []
    outsides: dict[int, Outside] = {2 * n - 2: frozenset()}
    for i in reversed(range(len(merges))):
        meter.spend(2)
        node, outsides[merges[i][0]], outsides[merges[i][1]] = descend(found[i], outsides.pop(n + i))
        nodes.append(node)
    return nodes[::-1], classes.width


def _outside_of(child: Side, sibling: Side, outside: Outside) -> Outside:
    inherited = (sum(1 << i for i, j in enumerate(child.bubble) if seen >> j & 1) for seen in outside)
    return frozenset({*inherited, *sibling.neighbors} - {0})


class Pruner:
    """Applies the rules above at one node."""

    def __init__(self, outside: Outside) -> None:
        self._outside = outside
        self._seen_by: dict[ClassSet, tuple[ClassSet, ClassSet]] = {}

    def prune(self, profile: Profile) -> Profile | None:
        """A profile that behaves like this one and stands for others too, or None if it is harmless."""
        inside = profile.inside
        if inside not in self._seen_by:
            by_all, by_some = -1, 0
            for seen in self._outside:
                if seen & inside == inside:
                    by_all &= seen
                    by_some |= seen
            self._seen_by[inside] = by_all, by_some
        by_all, by_some = self._seen_by[inside]
        return None if profile.complete & by_all else Profile(by_all, profile.complete & by_some)


def profile_bytes(profile: Profile) -> int:
    return 200 + mask_bytes(profile.inside.bit_length()) + mask_bytes(profile.complete.bit_length())


def pruned_merges(
    node: Node, r: Sequence[Profile], s: Sequence[Profile], meter: Meter
) -> Iterator[tuple[int, int, Profile]]:
    """Each (i, j, p) such that r[i] and s[j] merge into p, unless p is harmless. EMPTY makes it a lift."""
    t, prune = node.operator, Pruner(node.outside).prune
    width = len(t.s.bubble)
    steps = 3 + (len(t.r.bubble) + width + len(node.outside)) // 40
    meets = Columns([q.inside for q in s], width)
    for i, p in enumerate(r):
        partners = (1 << len(s)) - 1  # those that form a biclique with p
        for stranger in members(~complete_to(t.r.neighbors, p.inside) & ((1 << width) - 1)):
            partners &= ~meets[stranger]
        meter.spend(4 + steps * partners.bit_count())
        for j in set_bits(partners):
            merged = merge_profile(t, p, s[j]) if p.inside or s[j].inside else None
            if merged and (pruned := prune(merged)):
                yield i, j, pruned
