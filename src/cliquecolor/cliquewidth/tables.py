"""The table of a node from those of its children, within a beam.

Here a signature is the sorted tuple of its k pruned types. A table holds signatures from the least dangerous
on. A signature with a fatal type is never built. Sets of signatures are bit masks over a table, so that the
labelings of the merge skeleton are tried for all the signatures of one child at once.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from cliquecolor.cliquewidth.bit_matrix import Columns, set_bits
from cliquecolor.cliquewidth.danger import PrunedType
from cliquecolor.cliquewidth.dominance import Types, least_dangerous
from cliquecolor.cliquewidth.meter import Meter, mask_bytes
from cliquecolor.cliquewidth.skeletons import HalfSkeleton, Skeleton, merge_along

Places: TypeAlias = tuple[int, ...]  # positions in a signature


_BREADTH = 2  # the i-th best signature of a child gives up to this * k * beam / i new ones


class Origin(NamedTuple):
    """The signature of one child that a signature came from, and the place there of each of its classes."""

    signature: int
    places: Places


class Table(NamedTuple):
    signatures: tuple[Types, ...]
    origins: list[tuple[Origin, Origin]]  # in r and in s
    truncated: bool  # whether the beam left out a signature that might be needed


def signature_bytes(k: int, skeleton: Skeleton) -> int:
    return 400 + k * (100 + mask_bytes(skeleton.ranking.fatal))


def merge_tables(
    skeleton: Skeleton, r: tuple[Types, ...], s: tuple[Types, ...], beam: int, meter: Meter
) -> Table:
    """At most `beam` signatures of the node. Unless the table is truncated, they dominate all the others."""
    swap = len(r) > len(s)
    few, many = (s, r) if swap else (r, s)
    own, other = (skeleton.s, skeleton.r) if swap else (skeleton.r, skeleton.s)
    k = len(r[0])
    partners = _Partners(many, own, other, skeleton.ranking.fatal, meter)
    found: dict[Types, tuple[list[PrunedType], int, Places, int]] = {}
    truncated = False
    for i, signature in enumerate(few):
        quota = len(found) + max(_BREADTH * k * beam // (i + 1), 1)
        for merged, places, j in partners.merges(signature):
            key = tuple(sorted(merged))
            if key not in found:
                if len(found) == quota:
                    truncated = True
                    break
                found[key] = merged, i, places, j
                if not len(found) % 256:
                    meter.require(partners.bytes + 2 * len(found) * signature_bytes(k, skeleton))
    partners.forget()
    kept, cut = least_dangerous(list(found), skeleton.ranking, beam, meter)

    origins = []
    for merged, i, places, j in map(found.__getitem__, kept):
        order = tuple(sorted(range(k), key=merged.__getitem__))
        first, second = Origin(i, tuple(places[c] for c in order)), Origin(j, order)
        origins.append((second, first) if swap else (first, second))
    return Table(tuple(kept), origins, truncated or cut)


class _Partners:
    """The signatures of one child, indexed so that those of the other can be merged with all of them."""

    def __init__(
        self, signatures: tuple[Types, ...], own: HalfSkeleton, other: HalfSkeleton, fatal: int, meter: Meter
    ) -> None:
        self._signatures, self._own, self._fatal, self._meter = signatures, own, fatal, meter
        self._ranking, self._worst = other.ranking, cache(self._find_worst)
        self._places = range(len(signatures[0]))
        meter.spend(30 + len(signatures) * len(self._places))
        ranks = len(other.ranking.below)
        self.bytes = len(self._places) * ranks * (mask_bytes(fatal) + 2 * mask_bytes(len(signatures)))
        meter.require(self.bytes)
        # For each place, who has a given rank there, and who has the same type there as one place before.
        self._having = [Columns([x[c] for x in signatures], ranks) for c in self._places]
        self._repeating = [0] + [
            Columns([x[c] == x[c - 1] for x in signatures], 1)[0] for c in self._places[1:]
        ]

    def merges(self, signature: Types) -> Iterator[tuple[list[PrunedType], Places, int]]:
        """Each (types, places, j) such that class places[c] of this signature and class c of partner j
        merge into types[c], and none of those is fatal."""
        rows = [self._own.row(pruned) for pruned in signature]
        labelings: list[tuple[Places, list[dict[int, PrunedType]], int]] = []
        anyone = 0
        for places, partners in self._labelings(signature, rows):
            self._meter.require(len(labelings) * (400 + mask_bytes(len(self._signatures))))
            labelings.append((places, [rows[i] for i in places], partners))
            anyone |= partners
        for j in set_bits(anyone):  # the least dangerous partners first, since the caller may not take all
            worst, partner = list(map(self._worst, self._signatures[j])), 1 << j
            steps = 2 * len(rows) + sum(map(len, worst)) // 10
            for places, arranged, partners in labelings:
                if partners & partner:
                    self._meter.spend(steps)
                    yield list(map(merge_along, arranged, worst)), places, j

    def forget(self) -> None:
        """Free the cache now: it refers back to this object, so it would wait for the garbage collector."""
        self._worst.cache_clear()
        self._having.clear()

    def _find_worst(self, pruned: PrunedType) -> list[int]:
        worst = self._ranking.worst(pruned)
        self.bytes += 200 + 40 * len(worst)
        self._meter.require(self.bytes)
        return worst

    def _labelings(self, signature: Types, rows: list[dict[int, PrunedType]]) -> Iterator[tuple[Places, int]]:
        """Each labeling of the merge skeleton once, with the partners for which it has no fatal edge."""
        fatal = [[rank for rank, merged in row.items() if merged >> self._fatal] for row in rows]
        self._meter.spend(10 + sum(map(len, rows)) // 2)
        pending: list[tuple[Places, int]] = [((), (1 << len(self._signatures)) - 1)]
        while pending:
            places, partners = pending.pop()
            c = len(places)
            if c == len(signature):
                yield places, partners
                continue
            self._meter.spend(len(signature))
            for i in self._places:
                # Classes of one type are interchangeable, on either side, so they are taken in order.
                if i in places or (i and signature[i] == signature[i - 1] and i - 1 not in places):
                    continue
                left = partners & ~self._repeating[c] if c and i < places[-1] else partners
                for rank in fatal[i]:
                    left &= ~self._having[c][rank]
                if left:
                    pending.append(((*places, i), left))
