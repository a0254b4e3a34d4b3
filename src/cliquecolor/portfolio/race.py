"""The one loop. Round after round, each row of the table that is due gets its share of the round.

Of several verdicts, that of the earliest round counts, and within a round that of the first row. So the
winner depends neither on the clock nor on the number of threads.
"""

import logging
import math
from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from cliquecolor.cluster.threads import Threads
from cliquecolor.core import tuning
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.runners import Row, Rule, Runner, Table
from cliquecolor.search.rounds import Verdict, length

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1


class Race:
    """A `Step` that decides a part. It raises `MemoryLimitError` once nothing is left that could."""

    def __init__(self, part: Part) -> None:
        self._limits = part.context.limits.share()
        self._part = part._replace(context=part.context._replace(limits=self._limits))
        self._rows: dict[Row[Any], Runner[Any] | None] = dict.fromkeys(part.context.table)
        self._round, self._spent, self._allowed = 0, 0.0, 0.0
        self._shortage: MemoryLimitError | None = None

    def __call__(self, seconds: float) -> Verdict | None:
        self._allowed += seconds
        while self._spent + length(self._round) / 2 < self._allowed:
            self._limits.check()
            if winner := self._play_round():
                log.debug("decided by %s", winner.row.name)
                self._limits.stop()
                self._retire(list(self._rows))
                return winner.verdict
            self._spent += length(self._round)
            self._round += 1
        return None

    def _play_round(self) -> Runner[Any] | None:
        """Rules, tables and the rows of a short round play here in turn. The others share the threads."""
        threads, shared = self._part.context.threads, []
        for place, row in enumerate(rows := list(self._rows)):
            if not (runner := self._runner(row)):
                continue
            if threads and runner.needs_threads(self._round):
                shared.append(runner)
            elif self._guarded(runner, partial(runner.play, self._round)):
                return runner
            elif isinstance(runner, Rule) and runner.applies:  # its parts take the place of this one
                self._retire(rows[place + 1 :])
                break
            elif runner.round == math.inf:
                del self._rows[row]
        winner = self._share(shared, threads) if threads and shared else None
        return winner or (self._last_resort() if self._shortage else None)

    def _runner(self, row: Row[Any]) -> Runner[Any] | None:
        """None until the row is due."""
        if not self._rows[row] and row.is_due(self._part, self._spent):
            self._rows[row] = row.runner(row, self._part, self._round)
        return self._rows[row]

    def _share(self, runners: list[Runner[Any]], threads: Threads) -> Runner[Any] | None:
        """A free thread goes to the runner that is furthest behind."""
        while True:
            threads.changed.clear()
            self._limits.check()
            for runner in runners:
                verdict = self._guarded(runner, runner.collect)
                if verdict and verdict.colors is None and self._cannot_wait(runner):
                    return runner
            queue = sorted(runners, key=attrgetter("round"))
            if queue[0].round > self._round:
                return None
            if queue[0].verdict:
                return queue[0]
            for runner in queue:
                self._guarded(runner, partial(runner.start, self._round))
            threads.changed.wait(_POLL_SECONDS)

    def _cannot_wait(self, runner: Runner[Any]) -> bool:
        """Whether a refutation goes before its turn. A cluster may be years of rounds ahead."""
        return self._part.context.is_hurried or runner.round > self._round + tuning.REFUTATION_PATIENCE

    def _guarded(self, runner: Runner[Any], action: Callable[[], None]) -> Verdict | None:
        try:
            if runner.round < math.inf and not runner.verdict:
                action()
        except MemoryLimitError as error:
            log.info("going on without %s: %s", runner.row.name, error)
            self._shortage = self._shortage or error
            runner.cancel()
        return runner.verdict

    def _retire(self, rows: list[Row[Any]]) -> None:
        for row in rows:
            if runner := self._rows.pop(row):
                runner.cancel()

    def _last_resort(self) -> Runner[Any] | None:
        """With the exact searches out of memory, the tables may take any time, and local search some more."""
        living = {row: runner for row, runner in self._rows.items() if not runner or runner.round < math.inf}
        if any(row.exact or (isinstance(runner, Rule)) for row, runner in living.items()):
            return None
        for row in [row for row in living if row.runner is Table]:
            runner = self._rows[row] = self._rows[row] or row.runner(row, self._part, self._round)
            if self._guarded(runner, runner.finish):
                return runner
        if self._spent < tuning.LAST_SEARCH_PER_MEMBER * self._part.size:
            return None
        assert self._shortage
        raise self._shortage
