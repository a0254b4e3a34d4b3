"""The one walk up the tree, which deciding, counting, listing and sampling all use.

Runs of small steps stay in compiled code. A large step comes back to Python to be shared among threads.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.bits import stopped
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.core.limits import Limits
from cliquecolor.treewidth.bit_tables import Words, make_words, sweep_bits
from cliquecolor.treewidth.blocks import Scratch, make_scratch, prepare, vertex_digits
from cliquecolor.treewidth.cliques import Cliques, find_cliques
from cliquecolor.treewidth.count_tables import Numbers, entry_limbs, make_numbers, sweep_counts
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.layout import Tables, table_cells
from cliquecolor.treewidth.oracle import build_oracle, oracle_words
from cliquecolor.treewidth.plan import JOIN, Plan
from cliquecolor.treewidth.schedule import Schedule, cut_into_pieces, stack_slots

_THREADED = 1 << 18  # cell operations from which a step repays waking the threads
_STRETCH = 1 << 25  # cell operations between two reports of progress
_STEP = 400  # the fixed cost of a step, in cell operations
_ORACLE, _SWEEP = 1, 2  # the two phases of a step


class Use(NamedTuple):
    """What the tables are for."""

    counting: bool
    way_back: str  # "none", "search" within pieces, table "by table", or with "all" the tables at once


DECIDE = Use(False, "search")
ENUMERATE = Use(False, "all")
COUNT = Use(True, "none")
SAMPLE = Use(True, "by table")


class Sizes(NamedTuple):
    cells: Array
    limbs: Int64s  # items of the arena in a cell
    work: Array  # cell operations
    itemsize: int

    @property
    def seconds(self) -> float:
        return float(self.work.sum()) * 2e-9


def measure(plan: Plan, domains: Domains, counting: bool) -> Sizes:
    """The size and the cost of each step."""
    cells = table_cells(plan, domains, 1 if counting else 64)
    limbs = entry_limbs(plan, domains) if counting else np.ones(len(cells), np.int64)
    terms = np.where(plan.vertex == JOIN, 1, domains.radix[plan.vertex])
    sources = np.maximum(np.diff(plan.child_starts), 1)
    work = _STEP + terms * (cells * sources * (4 + limbs / 2 if counting else 1) + 20)
    return Sizes(cells, limbs, work, 4 if counting else 8)


def least_memory(plan: Plan, sizes: Sizes) -> float:
    """The bytes that the tables alive at one time take."""
    return stack_slots(plan.consumer, sizes.cells * sizes.limbs)[1] * sizes.itemsize


class Walk:
    """The tables of one plan. Making this checks that they fit, before any is allocated."""

    def __init__(self, graph: Graph, plan: Plan, domains: Domains, use: Use, limits: Limits) -> None:
        self.plan, self.domains, self.limits = plan, domains, limits
        self._graph, self._use = graph, use
        steps, capacity = len(plan.vertex), 1 if use.counting else 64
        sizes = measure(plan, domains, use.counting)
        self.work = sizes.work
        self._require(least_memory(plan, sizes))

        self.cliques = find_cliques(graph, plan, limits)
        words = oracle_words(plan, domains, capacity, self.cliques.near)
        self.schedule = Schedule(plan.consumer, sizes.cells * sizes.limbs, self._pieces(use, sizes))
        self.fixed_bytes = fixed = 8 * words + self.cliques.masks.nbytes
        self._require(
            fixed + sizes.itemsize * (self.schedule.most if use.way_back == "all" else self.schedule.least)
        )
        room = int(min(self.schedule.most, (limits.memory - fixed) // sizes.itemsize))

        arena = np.empty(room, np.uint32 if use.counting else np.int64)
        self.tables = Tables(arena, np.zeros(steps, np.int64), capacity)
        self._oracle = np.empty(words, np.int64)
        threads = limits.threads if self.work.max(initial=0) >= _THREADED else 1
        self._scratch = [make_scratch(domains) for _ in range(threads)]
        self._words = [None if use.counting else make_words() for _ in range(threads)]
        self.numbers = [make_numbers(sizes.limbs) if use.counting else None for _ in range(threads)]
        self._advance = fast(_advance, 4 * float(self.work.sum() - 0.9 * _STEP * steps))
        self.alive = True  # until a table turns out empty
        self._complete = False

    def stretches(self) -> Iterator[tuple[int, int]]:
        """Compute the tables, and yield ranges of steps, last first, whose kept tables are in memory.

        If the problem has no coloring, nothing is yielded and `alive` is False.
        """
        if self._complete:
            yield 0, len(self.work)
            return
        with ThreadPoolExecutor(len(self._scratch)) as pool:
            stage = "filling tables"
            for first, last, traced, where in self.schedule.passes(len(self.tables.arena)):
                self.tables.where[first:last] = where
                self.alive = self._compute(int(first), int(last), stage, pool)
                if not self.alive:
                    return
                if traced < last:
                    self._complete = traced == 0 and last == len(self.work)
                    stage = "tracing back"
                    yield int(traced), int(last)

    def _pieces(self, use: Use, sizes: Sizes) -> Int64s:
        steps = len(sizes.cells)
        if use.way_back == "search":
            choices = np.where(self.plan.vertex == JOIN, 1, self.domains.radix[self.plan.vertex])
            return cut_into_pieces(sizes.cells, choices, np.diff(self.cliques.starts))
        return np.array([0, steps]) if use.way_back == "none" else np.arange(steps + 1)

    def _require(self, size: float) -> None:
        width = np.diff(self.plan.scope_starts)[self.plan.vertex != JOIN].max(initial=0)
        require_tables(self._graph, size, width, self._use, self.limits)

    def _compute(self, first: int, last: int, stage: str, pool: Executor) -> bool:
        work = self.work[first:last]
        done = np.append(0, np.cumsum(work))
        shared = (work >= _THREADED) & (len(self._scratch) > 1)
        breaks = np.flatnonzero(shared[1:] | shared[:-1] | (np.diff(done[1:] // _STRETCH) > 0)) + 1
        start = 0
        for stop in [*breaks.tolist(), len(work)]:
            self.limits.report(stage, done[start], done[-1])
            if shared[start]:
                alive = self._share(first + start, pool)
            else:
                alive = self._call(0, (first + start, first + stop, -1), (_ORACLE | _SWEEP, 0, 1))
            self.limits.check()
            if not alive:
                return False
            start = stop
        return True

    def _share(self, t: int, pool: Executor) -> bool:
        threads, alive = len(self._scratch), False
        for digit in range(vertex_digits(self.plan, self.domains, t)):
            steps = (t, t + 1, digit)
            self._call(0, steps, (_ORACLE, 0, 1))
            others = [pool.submit(self._call, i, steps, (_SWEEP, i, threads)) for i in range(1, threads)]
            alive |= self._call(0, steps, (_SWEEP, 0, threads))
            alive |= any([other.result() for other in others])  # noqa: C419  (all must have finished)
        return alive

    def _call(self, thread: int, steps: tuple[int, int, int], share: tuple[int, int, int]) -> bool:
        return self._advance(
            self.plan,
            self.domains,
            self.cliques,
            self.tables,
            self._words[thread],
            self.numbers[thread],
            self._oracle,
            self._scratch[thread],
            steps,
            share,
            self.limits.flag,
        )


def require_tables(graph: Graph, size: float, width: int, use: Use, limits: Limits) -> None:
    """Refuse tables of this many bytes if they do not fit."""
    what = f"the tables need {{}} at width {width}"
    limits.require(
        math.ceil(size),
        what,
        graph.source,
        "use --method auto" if use is DECIDE else "give a narrower decomposition",
    )


@bare_kernel
def _advance(
    plan: Plan,
    domains: Domains,
    cliques: Cliques,
    tables: Tables,
    words: Words | None,
    numbers: Numbers | None,
    oracle: Int64s,
    scratch: Scratch,
    steps: tuple[int, int, int],
    share: tuple[int, int, int],
    flag: Int64s,
) -> bool:
    """Compute a range of steps, and return False at the first whose bit table is empty.

    `steps` is the first, the end, and the one digit of the vertex to take, or -1 for all. `share` is the
    phases to carry out, and which part, of how many, of the blocks.
    """
    (first, last, only), (phases, part, parts) = steps, share
    for t in range(first, last):
        alive = False
        for digit in range(max(only, 0), vertex_digits(plan, domains, t) if only < 0 else only + 1):
            step = prepare(plan, domains, cliques.near, tables.capacity, t, digit, scratch)
            if phases & _ORACLE:
                build_oracle(cliques, step, scratch, oracle)
            if phases & _SWEEP:
                begin, end = step.blocks * part // parts, step.blocks * (part + 1) // parts
                if words is not None:  # Numba compiles no branch whose argument is None
                    alive |= sweep_bits(plan, tables, words, oracle, step, scratch, begin, end, flag)
                if numbers is not None:
                    sweep_counts(plan, tables, numbers, oracle, step, scratch, begin, end, flag)
                    alive = True
            if stopped(flag):
                return False
        if not alive:
            return False
    return True
