"""The merge skeleton of each node, on pruned types. It serves every k, both to color and to count."""

import logging
from functools import cache, partial
from typing import NamedTuple

from cliquecolor.cliquewidth.danger import HARMLESS, ROOT, PrunedType, Ranking, rank_profiles
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import Node
from cliquecolor.cliquewidth.transitions import ISOLATED_LEAF, LEAF, NO_CLIQUE, SINGLE_VERTEX, Transitions

log = logging.getLogger(__name__)


class HalfSkeleton:
    """The merge types at a node, as seen from one child."""

    def __init__(
        self, merges: list[tuple[int, int, int]], own: Ranking, other: Ranking, parent: Ranking
    ) -> None:
        self.ranking, self._others = own, len(other.below)
        self._merges: list[dict[int, PrunedType]] = [{} for _ in own.below]  # by own rank and the other's
        for p, q, x in merges:
            # A harmless clique shares its rank with the empty one, but must not stand in for it.
            if (own.rank[p] != HARMLESS or p == NO_CLIQUE) and (other.rank[q] != HARMLESS or q == NO_CLIQUE):
                row = self._merges[own.rank[p]]
                row[other.rank[q]] = row.get(other.rank[q], 0) | parent.below[parent.rank[x]]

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
    def __init__(self, transitions: Transitions, ranking: Ranking, meter: Meter) -> None:
        forward, (sizes_r, sizes_s) = transitions.merges, transitions.sizes
        meter.spend(20 + 3 * len(forward))
        meter.hold(1500 + 250 * (len(sizes_r) + len(sizes_s)) + 200 * len(forward))
        backward = [(q, p, x) for p, q, x in forward]
        r = rank_profiles(forward, len(sizes_r), sizes_s, ranking, meter)
        s = rank_profiles(backward, len(sizes_s), sizes_r, ranking, meter)
        self.ranking = ranking
        self.r, self.s = HalfSkeleton(forward, r, s, ranking), HalfSkeleton(backward, s, r, ranking)


class Plan(NamedTuple):
    merges: list[list[int]]  # the children of each inner node
    skeletons: list[Skeleton]  # of each inner node
    leaves: list[PrunedType]  # the type of each single vertex


def make_plan(nodes: list[Node], merges: list[list[int]], degrees: list[int], meter: Meter) -> Plan:
    """One pass up to find the profiles, and one pass down to rank them."""
    n = len(degrees)
    reached = [LEAF if degree else ISOLATED_LEAF for degree in degrees]
    transitions_at = cache(partial(Transitions, meter=meter))
    transitions = []
    for i, (r, s) in enumerate(merges):
        meter.limits.report("finding profiles", i, n)
        transitions.append(transitions_at(nodes[i], reached[r], reached[s]))
        reached.append(transitions[i].reached)

    rankings = [ROOT] * len(reached)
    skeleton_at = cache(partial(Skeleton, meter=meter))
    skeletons = []
    for i in reversed(range(len(merges))):
        meter.limits.report("ranking profiles", n - i, n)
        skeleton = skeleton_at(transitions[i], rankings[n + i])
        rankings[merges[i][0]], rankings[merges[i][1]] = skeleton.r.ranking, skeleton.s.ranking
        skeletons.append(skeleton)
    log.info("cliquewidth: at most %d profiles matter at a node", max(r.fatal for r in rankings) - 1)
    leaves = [r.below[r.rank[SINGLE_VERTEX]] if d else 0 for r, d in zip(rankings, degrees, strict=False)]
    return Plan(merges, skeletons[::-1], leaves)
