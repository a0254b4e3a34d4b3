"""The merge skeleton of each node, on pruned types. It serves every k, both to color and to count."""

import logging
import math
from functools import cache, partial
from typing import NamedTuple

from cliquecolor.cliquewidth.danger import HARMLESS, ROOT, PrunedType, Ranking, rank_profiles
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import Node
from cliquecolor.cliquewidth.transitions import ISOLATED_LEAF, LEAF, SINGLE_VERTEX, Transitions
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition

log = logging.getLogger(__name__)


class HalfSkeleton:
    """The merge types at a node, as seen from one child."""

    def __init__(
        self, merges: list[tuple[int, int, int]], own: Ranking, other: Ranking, parent: Ranking
    ) -> None:
        self.ranking = own
        self._merges: list[dict[int, PrunedType]] = [{} for _ in own.below]  # by own rank and the other's
        for p, q, x in merges:
            row, merged = self._merges[own.rank[p]], parent.below[parent.rank[x]]
            known = row.setdefault(other.rank[q], merged)  # the parent's own mask, and no copy of it
            if known is not merged and (union := known | merged) != known:
                row[other.rank[q]] = merged if union == merged else union

    def row(self, pruned: PrunedType) -> dict[int, PrunedType]:
        """What each rank of the other child adds to the merge type with this type."""
        row = self._merges[HARMLESS].copy()
        for rank in self.ranking.worst(pruned)[1:]:
            for other, merged in self._merges[rank].items():
                row[other] = row.get(other, 0) | merged
        return row


def merge_along(row: dict[int, PrunedType], worst: list[int]) -> PrunedType:
    """The merge type, from the row of one type and the worst ranks of the other."""
    merged = 0
    for rank in worst:
        merged |= row.get(rank, 0)
    return merged


class Skeleton:
    """The merge types at a node, and the rankings of its children that follow from its own."""

    def __init__(self, transitions: Transitions, ranking: Ranking, largest: float, meter: Meter) -> None:
        sizes_r, sizes_s = transitions.sizes
        meter.spend(20 + 3 * len(transitions.merges))
        meter.hold(1500 + 250 * (len(sizes_r) + len(sizes_s)) + 100 * len(transitions.merges))
        scratch = 300 * len(transitions.merges)
        meter.hold(scratch)
        forward = []
        self.largest = 0  # the size of clique from which on no merge would be left out
        for p, q, x in transitions.merges:
            size = sizes_r[p] + sizes_s[q] + ranking.distance[ranking.rank[x]]
            if ranking.rank[x] != HARMLESS and size <= largest:
                forward.append((p, q, x))
                self.largest = max(self.largest, size)
        backward = [(q, p, x) for p, q, x in forward]
        r = rank_profiles(forward, len(sizes_r), sizes_s, ranking, meter)
        s = rank_profiles(backward, len(sizes_s), sizes_r, ranking, meter)
        self.ranking = ranking
        self.r, self.s = HalfSkeleton(forward, r, s, ranking), HalfSkeleton(backward, s, r, ranking)
        meter.release(scratch)


class Plan(NamedTuple):
    merges: list[list[int]]  # the children of each inner node
    skeletons: list[Skeleton]  # of each inner node
    leaves: list[PrunedType]  # the type of each single vertex


def make_plan(
    graph: Graph, branch: BranchDecomposition, nodes: list[Node], meter: Meter, largest: float = math.inf
) -> Plan:
    """One pass up to find the profiles, and one pass down to rank them.

    With `largest`, the merges that only maximal cliques of more vertices need are left out. That is a
    relaxation: a coloring by such a plan may be wrong, but if there is none, the graph has none.
    """
    n, merges, degrees = graph.n, branch.merges.tolist(), graph.degrees.tolist()
    meter.hold(200 * n)
    reached = [LEAF if degree else ISOLATED_LEAF for degree in degrees]
    transitions_at = cache(partial(Transitions, meter=meter))
    transitions = []
    for i, (r, s) in enumerate(merges):
        meter.limits.report("finding profiles", i, n)
        transitions.append(transitions_at(nodes[i], reached[r], reached[s]))
        reached.append(transitions[i].reached)

    rankings = [ROOT] * len(reached)
    skeleton_at = cache(partial(Skeleton, largest=largest, meter=meter))
    skeletons = []
    for i in reversed(range(len(merges))):
        meter.limits.report("ranking profiles", n - i, n)
        skeleton = skeleton_at(transitions[i], rankings[n + i])
        rankings[merges[i][0]], rankings[merges[i][1]] = skeleton.r.ranking, skeleton.s.ranking
        skeletons.append(skeleton)
    log.info("cliquewidth: at most %d profiles matter at a node", max(r.fatal for r in rankings) - 1)
    leaves = [r.below[r.rank[SINGLE_VERTEX]] if d else 0 for r, d in zip(rankings, degrees, strict=False)]
    return Plan(merges, skeletons[::-1], leaves)
