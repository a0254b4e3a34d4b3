"""Refuting a k by the small maximal cliques alone, whose tables are far smaller."""

import contextlib
import math
import threading
from collections.abc import Generator
from typing import Self

from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.cliquewidth.search import Search
from cliquecolor.cliquewidth.skeletons import Planner
from cliquecolor.core import tuning
from cliquecolor.core.errors import LimitError, OverBudgetError

_SIZES = range(3, 7)  # each is tried once the one before has a coloring


class Relaxations:
    """They take turns with the caller, or run `aside` on a thread with a quarter of the memory.

    A refutation from that thread ends the caller's `with` block, even in the middle of a table.
    """

    def __init__(self, planner: Planner, largest: int, k: int, meter: Meter, aside: bool) -> None:
        self._planner, self._k, self._meter = planner, k, meter
        self._sizes = [size for size in _SIZES if size < largest]
        self._room = meter.limits.memory // 4 if aside and self._sizes else 0
        self._own = Meter(meter.limits.share(memory=self._room)) if self._room else meter
        self._steps, self._thread = self._work(), threading.Thread(target=self._run, daemon=True)
        self._spent, self.refuted = 0, False

    def __enter__(self) -> Self:
        return self

    def refute(self, work: int) -> bool:
        """Whether they have refuted k, once they have been given so much work in all."""
        if not self._room:
            while self._spent < work:
                before, going = self._meter.spent, next(self._steps, False)
                self._spent = self._spent + self._meter.spent - before if going else work
        elif work > 0 and self._thread.ident is None:
            self._meter.hold(self._room)
            self._thread.start()
        return self.refuted

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        if self._thread.ident is not None:
            self._own.limits.stop()
            self._thread.join()
            self._meter.budget = math.inf
            self._meter.hold(-self._room)
        self._steps.close()
        return self.refuted and kind is OverBudgetError

    def _run(self) -> None:
        with contextlib.suppress(LimitError, MemoryError):
            all(self._steps)
        if self.refuted:
            self._meter.budget = 0

    def _work(self) -> Generator[bool, None, None]:
        for size in self._sizes:
            plan = self._planner.plan(self._own, size)
            search = Search(plan, self._k, self._own, widening=tuning.RELAXED_WIDENING)
            while not search.advance():
                yield True
            if search.coloring is None:
                self.refuted = True
                return
