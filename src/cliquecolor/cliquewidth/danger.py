"""Ranking the profiles at each node by danger, from the root down.

A profile p is no more dangerous than p' if, however the rest of the graph is colored, a color class with p'
has a monochromatic maximal clique whenever one with p has. That holds if for each profile q of the sibling,
the merge of p and q is no more dangerous than the merge of p' and q, the lift of p', or the lift of q. This
covers the rule that of two profiles with the same Q, the one with the smaller P is the more dangerous.

Equally dangerous profiles share a rank. Rank 0 is harmless, and the last rank is fatal: a maximal clique.
A pruned type is a bit mask with the ranks of its profiles and all less dangerous ones, less rank 0. So
types that differ only in what cannot matter are equal, and a less dangerous type is a subset.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from cliquecolor.cliquewidth.bit_matrix import Columns, set_bits
from cliquecolor.cliquewidth.meter import Meter, mask_bytes
from cliquecolor.cliquewidth.transitions import LARGE, NO_CLIQUE

PrunedType: TypeAlias = int

HARMLESS = 0


class Ranking(NamedTuple):
    rank: tuple[int, ...]  # of each profile
    below: tuple[PrunedType, ...]  # for each rank, the type of a color class with just such a clique
    distance: tuple[int, ...]  # for each rank, the fewest outside vertices that make such a clique maximal

    @property
    def fatal(self) -> int:
        return len(self.below) - 1

    def worst(self, pruned: PrunedType) -> list[int]:
        """The ranks in a type that are below no other in it, and the rank of the empty clique."""
        ranks, below = [HARMLESS], self.below
        while pruned:
            rank = pruned.bit_length() - 1
            ranks.append(rank)
            pruned &= ~below[rank]
        return ranks


ROOT = Ranking(
    (1, 0), (0, 0b10), (LARGE, 0)
)  # where no clique is left but the maximal ones and the empty one


def rank_profiles(
    merges: Iterable[tuple[int, int, int]],
    count: int,
    sibling_sizes: tuple[int, ...],
    parent: Ranking,
    meter: Meter,
) -> Ranking:
    """Rank the `count` profiles of a child, from the triples (its profile, the sibling's, the parent's).

    The merges that give a harmless profile must have been left out.
    """
    ranks = len(parent.below)
    meter.require((3 * count + 5 * ranks) * mask_bytes(max(count, ranks)))
    sources: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))  # by q and by result
    sibling_lift: dict[int, PrunedType] = {}
    for p, q, x in merges:
        if p == NO_CLIQUE:
            sibling_lift[q] = parent.below[parent.rank[x]]
        else:
            sources[q][parent.rank[x]].append(p)

    above = Columns(parent.below, ranks)
    by_lift = _AtLeast(sources[NO_CLIQUE], above, meter)
    everything = (1 << count) - 1
    worse, distance = [everything] * count, [LARGE] * count  # worse[p]: those at least as dangerous as p
    for q, results in sources.items():
        by_merge = by_lift if q == NO_CLIQUE else _AtLeast(results, above, meter)
        for result, profiles in results.items():
            if not sibling_lift.get(q, 0) >> result & 1:
                at_least = by_merge[result] | by_lift[result]
                steps = sibling_sizes[q] + parent.distance[result]
                for p in profiles:
                    worse[p] &= at_least
                    distance[p] = min(distance[p], steps)
    return _ranking(worse, distance, meter)


class _AtLeast(dict[int, int]):
    """For a rank of the parent, the profiles whose merge with one fixed profile is at least as dangerous."""

    def __init__(self, results: dict[int, list[int]], above: Columns, meter: Meter) -> None:
        self._sources = {result: sum(1 << p for p in profiles) for result, profiles in results.items()}
        self._results = sum(1 << result for result in results)
        self._above, self._meter = above, meter

    def __missing__(self, rank: int) -> int:
        profiles, results = 0, self._above[rank] & self._results
        self._meter.spend(3 + results.bit_count() // 3)
        for result in set_bits(results):
            profiles |= self._sources[result]
        self[rank] = profiles
        return profiles


def _ranking(worse: list[int], distance: list[int], meter: Meter) -> Ranking:
    distinct = sorted(dict.fromkeys(worse), key=int.bit_count, reverse=True)
    meter.spend(10 + len(distinct) * (2 + len(distinct) // 100))
    meter.hold(500 + 16 * len(worse) + len(distinct) * mask_bytes(len(distinct)))
    number = {profiles: rank for rank, profiles in enumerate(distinct)}
    rank = tuple(number[profiles] for profiles in worse)
    examples = dict(zip(rank, range(len(rank)), strict=True))
    better = Columns(distinct, len(worse))
    below = tuple(better[examples[i]] & ~(1 << HARMLESS) for i in range(len(distinct)))
    return Ranking(rank, below, tuple(distance[examples[i]] for i in range(len(distinct))))
