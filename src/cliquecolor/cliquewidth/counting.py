"""Counting clique colorings: each signature carries its share of them.

Profiles are ranked as for deciding, since that only unites colorings with the same completions. No signature
dominates another here, and there is no beam.
"""

import math
from contextlib import closing

from cliquecolor.cliquewidth.merging import Counter
from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.skeletons import Plan
from cliquecolor.cliquewidth.tables import Table, leaf_tables
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import tuning


class Counts:
    """The tables for k colors, and their `total`. Unless it is to `keep` them all, only the last is left."""

    def __init__(self, plan: Plan, k: int, meter: Meter, keep: bool = False) -> None:
        self.plan, self.k, self.meter = plan, k, meter
        self.n, self.total = len(plan.leaves), 0
        self.tables = leaf_tables(plan.leaves, k, meter)
        self._sizes = [1] * self.n
        with closing(Threads(meter.limits.threads)) as threads:
            for t, (r, s) in enumerate(plan.merges, self.n):
                meter.limits.report("counting", t - self.n, self.n)
                self._sizes.append(self._sizes[r] + self._sizes[s])
                self.tables[t] = self._merge(t, threads)
                if not self.tables[t].signatures:
                    return
                if not keep:
                    del self.tables[r], self.tables[s]
        self.total = self.tables[2 * self.n - 2].values[0]

    def counter(self, t: int, types: Rows | None = None) -> Counter:
        r, s = self.plan.merges[t - self.n]
        words = int(self._sizes[t] * math.log2(self.k) + 33) // 64 + 1
        skeleton = self.plan.skeletons[t - self.n]
        return Counter(skeleton, self.tables[r], self.tables[s], self.k, self.meter, words, types)

    def _merge(self, t: int, threads: Threads) -> Table:
        rows, partners = sorted(len(self.tables[child].signatures) for child in self.plan.merges[t - self.n])
        least = max(tuning.THREADED_PAIRS / partners, tuning.THREADED_ROWS)
        self.meter.spend(40_000 + 200 * partners)
        counter, *others = threads.spread(lambda *span: self.counter(t).count(*span), 0, rows, least)
        for other in others:
            counter.absorb(other)
        return Table(counter.types, counter.signatures, counter.shares)
