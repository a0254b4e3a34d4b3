"""Filling the tables for one k, with beams that widen until the answer is certain, and the traceback.

Every signature in a table belongs to a real coloring, so any that reaches the root is an answer. A table
that runs empty proves that there is none only if no table below it was truncated. Otherwise the beam is
widened below that node, and just the truncated tables there are filled again.
"""

import itertools
import math
from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from cliquecolor.cliquewidth.dominance import Sieve
from cliquecolor.cliquewidth.merging import Pool, read_origin
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.cliquewidth.skeletons import Plan, Skeleton
from cliquecolor.cliquewidth.tables import Palette, Table, deal, leaf_tables
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.builds import fastest


def merge_tables(
    skeleton: Skeleton, r: Table, s: Table, beam: int, k: int, meter: Meter
) -> tuple[Table, bool]:
    """At most `beam` signatures of the node, best first, and whether they fail to dominate all the others."""
    pool = Pool(skeleton, r, s, k, meter, tuning.BEAM_POOL * beam)
    truncated = pool.fill(tuning.BREADTH * k * beam)
    sieve = fastest(Sieve)(skeleton.ranking.below, pool, k, meter)
    truncated |= sieve.keep(beam)
    return Table(*sieve.table(pool.origins)), truncated


class Search:
    """Call `advance` until it returns True. Then `coloring` is a coloring with k colors, or None."""

    def __init__(self, plan: Plan, k: int, meter: Meter, widening: int = tuning.WIDENING) -> None:
        self.coloring: Int32s | None = None
        self._widening, beam = widening, tuning.FIRST_BEAM
        self._plan, self._k, self._meter = plan, k, meter
        self._n = len(plan.leaves)
        self._most_ranks = max((len(skeleton.ranking.below) for skeleton in plan.skeletons), default=0)
        self._tables = leaf_tables(plan.leaves, k, meter)
        # For each node, the narrowest beam that truncated a table at or below it; 0 until it has a table.
        self._beams = [math.inf] * self._n + [0.0] * len(plan.merges)
        self._pending = [(len(self._beams) - 1, beam)] if plan.merges else []
        # Repeated parts of a graph share their first tables.
        self._first_merge = cache(partial(merge_tables, beam=beam, k=k, meter=meter))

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
                self._pending[-1] = t, beam * self._widening
            if beam > tuning.FIRST_BEAM:
                return False
        self.coloring = self._trace_back()
        return True

    def whole_tables(self) -> Iterator[Table]:
        """Instead, that of each node in turn, with a beam that nothing fills."""
        for t in range(len(self._beams)):
            if t >= self._n:
                self._fill(t, 1 << 40)
            yield self._tables[t]

    def _fill(self, t: int, beam: int) -> bool:
        """Fill the table of t, and say whether there is anything in it."""
        self._meter.limits.report(f"{self._k} colors, beam {beam}", len(self._tables) - self._n, self._n - 1)
        self._meter.spend(10_000)
        r, s = self._plan.merges[t - self._n]
        operands = self._plan.skeletons[t - self._n], self._tables[r], self._tables[s]
        if beam == tuning.FIRST_BEAM:
            self._tables[t], truncated = self._first_merge(*operands)
        else:
            # Where fewer profiles matter, the signatures that are needed come sooner.
            share = math.sqrt(len(operands[0].ranking.below) / self._most_ranks)
            own_beam = tuning.FIRST_BEAM + int(share * beam)
            self._tables[t], truncated = merge_tables(*operands, own_beam, self._k, self._meter)
        self._beams[t] = min(self._beams[r], self._beams[s], beam if truncated else math.inf)
        return bool(self._tables[t].signatures)

    def _trace_back(self) -> Int32s:
        colors = np.ones(self._n, np.int32)
        pending: list[tuple[int, int, Palette]] = [(len(self._beams) - 1, 0, {})]
        while pending:
            t, signature, palette = pending.pop()
            if t >= self._n:
                *signatures, edges = read_origin(self._tables[t].values, signature)
                palettes = deal(palette, edges, itertools.count(1))
                pending += zip(self._plan.merges[t - self._n], signatures, palettes, strict=True)
            elif palette:
                colors[t] = palette[1][0]
        return colors
