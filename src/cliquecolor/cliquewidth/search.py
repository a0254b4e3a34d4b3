"""Filling the tables for one k, with beams that widen until the answer is certain, and the traceback.

Every signature in a table belongs to a real coloring, so any that reaches the root is an answer. A table
that runs empty proves that there is none only if no table below it was truncated. Otherwise the beam is
widened below that node, and just the truncated tables there are filled again.
"""

import math
from functools import cache

import numpy as np

from cliquecolor.cliquewidth.dominance import Types
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.skeletons import Plan, Skeleton
from cliquecolor.cliquewidth.tables import Table, merge_tables, signature_bytes
from cliquecolor.core.arrays import Int32s

_FIRST_BEAM = 4
_WIDENING = 4


class Search:
    """Call `advance` until it returns True. Then `coloring` is a coloring with k colors, or None."""

    def __init__(self, plan: Plan, k: int, meter: Meter, beam: int = _FIRST_BEAM) -> None:
        self.coloring: Int32s | None = None
        self._first_beam = beam
        self._plan, self._k, self._meter = plan, k, meter
        self._n = len(plan.leaves)
        leaves = {leaf: Table(((*[0] * (k - 1), leaf),), [], False) for leaf in set(plan.leaves)}
        self._tables = dict(enumerate(map(leaves.__getitem__, plan.leaves)))
        # For each node, the narrowest beam that truncated a table at or below it; 0 until it has a table.
        self._beams = [math.inf] * self._n + [0.0] * len(plan.merges)
        self._pending = [(len(self._beams) - 1, beam)] if plan.merges else []
        self._shared_merge = cache(self._merge)  # repeated parts of a graph share their first tables
        self._own_bytes: dict[int, int] = {}  # of each later table, which goes when it is replaced
        self._held = 0

    def advance(self) -> bool:
        """Work until the answer is known, which gives True, or else for one table with a widened beam."""
        while self._pending:
            t, beam = self._pending[-1]
            children = self._plan.merges[t - self._n]
            if too_narrow := [(child, beam) for child in children if self._beams[child] < beam]:
                self._pending += too_narrow
                continue
            if self._fill(t, beam):
                self._pending.pop()
            elif self._beams[t] == math.inf:
                return True
            else:
                self._pending[-1] = t, beam * _WIDENING
            if beam > self._first_beam:
                return False
        self.coloring = self._trace_back()
        return True

    def close(self) -> None:
        """Give back the memory of the tables."""
        self._meter.release(self._held)
        self._tables.clear()
        self._shared_merge.cache_clear()

    def _fill(self, t: int, beam: int) -> bool:
        """Fill the table of t, and say whether there is anything in it."""
        self._meter.limits.report(f"{self._k} colors, beam {beam}", len(self._tables) - self._n, self._n - 1)
        self._meter.spend(5)
        r, s = self._plan.merges[t - self._n]
        operands = self._plan.skeletons[t - self._n], self._tables[r].signatures, self._tables[s].signatures
        if beam == self._first_beam:
            table = self._shared_merge(*operands, beam)
        else:
            table = self._merge(*operands, beam)
            self._hold(-self._own_bytes.get(t, 0))
            self._own_bytes[t] = self._bytes(table, operands[0])
        self._tables[t] = table
        self._beams[t] = min(self._beams[r], self._beams[s], beam if table.truncated else math.inf)
        return bool(table.signatures)

    def _merge(self, skeleton: Skeleton, r: tuple[Types, ...], s: tuple[Types, ...], beam: int) -> Table:
        table = merge_tables(skeleton, r, s, beam, self._meter)
        self._hold(self._bytes(table, skeleton))
        return table

    def _bytes(self, table: Table, skeleton: Skeleton) -> int:
        return 500 + len(table.signatures) * signature_bytes(self._k, skeleton)

    def _hold(self, size: int) -> None:
        self._meter.hold(size)
        self._held += size

    def _trace_back(self) -> Int32s:
        colors = np.zeros(self._n, np.int32)
        # A node, the signature chosen for it, and the color of the class at each place of that.
        pending = [(len(self._beams) - 1, 0, list(range(1, self._k + 1)))]
        while pending:
            t, signature, palette = pending.pop()
            if t < self._n:
                colors[t] = palette[-1]
                continue
            origins = self._tables[t].origins[signature]
            for child, origin in zip(self._plan.merges[t - self._n], origins, strict=True):
                by_place = sorted(zip(origin.places, palette, strict=True))
                pending.append((child, origin.signature, [color for _, color in by_place]))
        return colors
