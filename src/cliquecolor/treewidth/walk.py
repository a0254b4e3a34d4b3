"""The one walk up the tree, which deciding, counting, listing and sampling all use.

Runs of small steps stay in compiled code. A large step comes back to Python to be shared among threads.
"""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.builds import fastest
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import option
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.treewidth.cliques import find_cliques
from cliquecolor.treewidth.layout import Layout, Tables
from cliquecolor.treewidth.plan import JOIN, Plan, place_cliques
from cliquecolor.treewidth.schedule import Schedule
from cliquecolor.treewidth.steps import cut_into_pieces, stack_slots, subtree_sums
from cliquecolor.treewidth.sweep import Sweep

_STRETCH = 1 << 25  # cell operations between two reports of progress
_PLACING_BYTES = 48  # for each member of a listed clique, while it is placed
_WAY_BACK_BYTES = 70  # for each step
_KEPT_LIMBS = 256  # of a cell. Counts grow with the graph, so to keep them all takes memory in its square
_STEP = 400  # the fixed cost of a step, in cell operations


class Use(NamedTuple):
    """What the tables are for."""

    counting: bool
    way_back: str  # "none", "search" within pieces, table "by table", or with "all" the tables at once


DECIDE = Use(False, "search")
ENUMERATE = Use(False, "all")
COUNT = Use(True, "none")
SAMPLE = Use(True, "by table")


class Sizes(NamedTuple):
    choices: Int64s  # the colors of each step's vertex
    cells: Array
    limbs: Int64s  # items of the arena in a cell
    work: Array  # cell operations
    itemsize: int
    least_memory: float  # the bytes that the tables alive at one time take

    @property
    def seconds(self) -> float:
        return float(self.work.sum()) * costs.TABLE_STEP


def measure(plan: Plan, domains: Domains, counting: bool) -> Sizes:
    """The size and the cost of each step."""
    choices = np.where(plan.vertex == JOIN, 1, domains.sizes[plan.vertex])
    cells = Layout(plan, domains, counting).cells()
    limbs, itemsize = (_limbs(plan, choices), 4) if counting else (np.ones(len(cells), np.int64), 8)
    least_memory = stack_slots(plan.consumer, cells * limbs)[1] * itemsize
    work = cells * np.maximum(np.diff(plan.child_starts), 1)  # a cell reads each child
    if counting:
        work *= 4 + limbs / 2
    return Sizes(choices, cells, limbs, _STEP + choices * (work + 20), itemsize, least_memory)


def _limbs(plan: Plan, choices: Int64s) -> Int64s:
    """Enough to count all the colorings of the vertices forgotten so far."""
    return (subtree_sums(plan.consumer, np.log2(choices)) * (1 + 1e-6) // 32).astype(np.int64) + 1


class Walk:
    """The tables of one plan. Making this checks that they fit, before any is allocated.

    They heed the given cliques, or else all maximal cliques of the graph.
    """

    def __init__(
        self,
        graph: Graph,
        plan: Plan,
        domains: Domains,
        use: Use,
        limits: Limits,
        cliques: Cliques | None = None,
    ) -> None:
        self.plan, self.domains, self.limits = plan, domains, limits
        self._graph, self._use = graph, use
        sizes = measure(plan, domains, use.counting)
        self.work, self._cells, self._limbs = sizes.work, sizes.cells, sizes.limbs
        overhead = plan.overhead + _WAY_BACK_BYTES * len(self.work) * (use.way_back != "none")
        placing = 0 if cliques is None else _PLACING_BYTES * len(cliques.members)
        self._require(overhead + max(sizes.least_memory, placing))

        placed = find_cliques(graph, plan, limits) if cliques is None else place_cliques(plan, cliques)
        near, starts, masks = placed
        words = 1 << Layout(plan, domains, use.counting).oracle_dimensions(near)
        self.schedule = Schedule(plan.consumer, sizes.cells * sizes.limbs, _pieces(use, sizes, starts))
        fixed = overhead + 8 * words + masks.nbytes
        cells = self.schedule.most if use.way_back == "all" else self.schedule.least
        self._require(fixed + sizes.itemsize * cells)
        enough = min(self.schedule.most, cells + _KEPT_LIMBS * sizes.cells.sum())
        room = int(min(enough, (limits.memory - fixed) // sizes.itemsize))

        self.arena = np.empty(room, np.uint32 if use.counting else np.uint64)
        self._where = np.zeros(len(self.work), np.int64)
        self.tables = Tables(plan, domains, placed, self.arena, self._where, sizes.limbs, limits.flag)
        oracle = np.empty(words, np.uint64)
        threads = limits.threads if self.work.max(initial=0) >= tuning.THREADED_CELLS else 1
        self._sweeps = [fastest(Sweep)(self.tables, oracle) for _ in range(threads)]
        self.alive = True  # until a table turns out empty
        self._complete = False

    @property
    def last_step(self) -> int:
        """That was computed: unless the walk is alive, the one whose table is empty."""
        return self._sweeps[0].last_step

    def total(self) -> int:
        """Run a counting walk. Each component has a root, whose table has one entry."""
        list(self.stretches())
        counts: Counter[int] = Counter()
        for root in np.flatnonzero(np.diff(self.plan.scope_starts) == 0).tolist():
            limbs = self.arena[self._where[root] :][: self._limbs[root]]
            counts[int.from_bytes(limbs.astype("<u4").tobytes(), "little")] += 1
        return math.prod(pow(colorings, times) for colorings, times in counts.items())

    def survivors(self) -> Iterator[int]:
        """Run a walk of bits with no way back, even past an empty table. Yields the set bits of each."""
        self._where[:] = next(self.schedule.passes(len(self.arena))).where
        with closing(Threads(len(self._sweeps))) as pool:
            for t, cells in enumerate(self._cells):
                self._compute(t, t + 1, f"table {t + 1} of {len(self.work)}", pool)
                yield int(np.bitwise_count(self.arena[self._where[t] :][: int(cells)]).sum())

    def stretches(self) -> Iterator[tuple[int, int]]:
        """Compute the tables, and yield ranges of steps, last first, whose kept tables are in memory.

        If the problem has no coloring, nothing is yielded and `alive` is False.
        """
        if self._complete:
            yield 0, len(self.work)
            return
        with closing(Threads(len(self._sweeps))) as pool:
            stage = "filling tables"
            for first, last, traced, where in self.schedule.passes(len(self.arena)):
                self._where[first:last] = where
                self.alive = self._compute(int(first), int(last), stage, pool)
                if not self.alive:
                    return
                if traced < last:
                    self._complete = traced == 0 and last == len(self.work)
                    stage = "tracing back"
                    yield int(traced), int(last)

    def _require(self, size: float) -> None:
        width = np.diff(self.plan.scope_starts)[self.plan.vertex != JOIN].max(initial=0)
        require_tables(self._graph, size, width, self._use, self.limits)

    def _compute(self, first: int, last: int, stage: str, pool: Threads) -> bool:
        work = self.work[first:last]
        done = np.zeros(len(work) + 1)
        np.cumsum(work, out=done[1:])
        shared = (work >= tuning.THREADED_CELLS) & (len(self._sweeps) > 1)
        start = 0
        while start < len(work):
            stop = min(max(int(done.searchsorted(done[start] + _STRETCH)), start + 1), len(work))
            if shared[start:stop].any():  # such a step goes alone
                stop = start + max(int(shared[start:stop].argmax()), 1)
            self.limits.report(stage, done[start], done[-1])
            if shared[start]:
                alive = self._share(first + start, pool)
            else:
                alive = self._sweeps[0].run(first + start, first + stop)
            self.limits.check()
            if not alive:
                return False
            start = stop
        return True

    def _share(self, t: int, pool: Threads) -> bool:
        def share(part: int, _: int) -> bool:
            return self._sweeps[part].share(t, digit, part, len(self._sweeps))

        alive = False
        for digit in range(self._sweeps[0].digits(t)):
            self._sweeps[0].build_oracle(t, digit)
            alive |= any(pool.spread(share, 0, len(self._sweeps), 1))
        return alive


def _pieces(use: Use, sizes: Sizes, clique_starts: Int64s) -> Int64s:
    if use.way_back == "search":
        return cut_into_pieces(sizes.cells, sizes.choices, np.diff(clique_starts))
    return np.array([0, len(sizes.cells)]) if use.way_back == "none" else np.arange(len(sizes.cells) + 1)


def require_tables(graph: Graph, size: float, width: int, use: Use, limits: Limits) -> None:
    """Refuse tables of this many bytes if they do not fit."""
    what = f"the tables need {{}} at width {width}"
    advice = f"use {option('method', 'auto')}" if use is DECIDE else "give a narrower decomposition"
    limits.require(math.ceil(size), what, graph.source, advice)
