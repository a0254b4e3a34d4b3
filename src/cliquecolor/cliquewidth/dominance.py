"""Choosing among signatures.

One signature dominates another if their classes can be matched so that each of its types is no more
dangerous than its match. Whatever completes the other to a clique coloring then completes it too, so the
other can go. Among the rest, a beam prefers those whose cliques are furthest from being maximal.
"""

from functools import cache
from typing import TypeAlias

from cliquecolor.cliquewidth.bit_matrix import Columns, set_bits
from cliquecolor.cliquewidth.danger import PrunedType, Ranking
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.transitions import LARGE

Types: TypeAlias = tuple[PrunedType, ...]  # a signature, as its k types in ascending order


def least_dangerous(
    signatures: list[Types], ranking: Ranking, beam: int, meter: Meter
) -> tuple[list[Types], bool]:
    """At most `beam` of the signatures, best first, and whether they fail to dominate all the others."""
    if len(signatures) <= 1:
        return signatures, False
    k = len(signatures[0])
    weight = [2 ** (LARGE - distance) for distance in ranking.distance]

    @cache
    def danger(pruned: PrunedType) -> int:
        worst = ranking.worst(pruned)
        meter.spend(2 + len(worst) // 4)
        return sum(map(weight.__getitem__, worst))

    signatures = sorted(signatures, key=lambda signature: sum(map(danger, signature)))
    having = [Columns([signature[c] for signature in signatures], len(weight)) for c in range(k)]
    kept, unseen = 0, (1 << len(signatures)) - 1
    for _ in range(beam):
        if not unseen:
            break
        first = unseen & -unseen
        meter.spend(k * k * (3 + len(signatures) // 2000))
        needs = [ranking.worst(pruned)[1:] for pruned in signatures[first.bit_length() - 1]]
        dominated = _dominated(needs, having, unseen | kept)
        kept, unseen = kept & ~dominated | first, unseen & ~dominated
    return [signatures[i] for i in set_bits(kept)], bool(unseen)


def _dominated(needs: list[list[int]], having: list[Columns], among: int) -> int:
    """The signatures whose classes can be matched with the lists in `needs`, each having all of its list."""
    matched = {0: among}  # for each set of places, who can match the lists so far with just those
    for ranks in needs:
        extended: dict[int, int] = {}
        for c, columns in enumerate(having):
            able = among
            for rank in ranks:
                able &= columns[rank]
            for places, signatures in matched.items():
                if not places >> c & 1 and signatures & able:
                    extended[places | 1 << c] = extended.get(places | 1 << c, 0) | signatures & able
        matched = extended
    return matched[(1 << len(having)) - 1]
