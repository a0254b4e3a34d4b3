"""The race on a part that cannot be simplified: a free thread goes to the engine that is furthest behind.

A refutation ends it at once. Among colorings, that of the earliest round counts, and within a round that of
the first engine in the table. So the winner depends neither on the clock nor on the number of threads.
"""

import logging
import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.portfolio.context import Part
from cliquecolor.portfolio.runners import Engine, Runner
from cliquecolor.search.rounds import Verdict

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1


class Race:
    """A search."""

    def __init__(self, engines: Sequence[Engine[Any]], part: Part) -> None:
        self._limits, self._threads = part.context.limits.share(), part.context.threads
        self._round = part.first_round
        part = part._replace(context=part.context._replace(limits=self._limits))
        self._runners = [engine.runner(engine, part) for engine in engines]
        self._shortage: MemoryLimitError | None = None

    def __call__(self) -> Verdict | None:
        if verdict := self._play_round():
            self._limits.stop()
            while self._runners:
                self._runners.pop().cancel()
        self._round += 1
        return verdict

    def _play_round(self) -> Verdict | None:
        while True:
            self._threads.changed.clear()
            self._limits.check()
            for runner in self._runners:
                self._guarded(runner, runner.collect)
                if runner.verdict and runner.verdict.colors is None:
                    return runner.verdict
            queue = sorted(self._runners, key=attrgetter("round"))
            if queue[0].round > self._round:
                return (
                    None if any(r.engine.exact and r.round < math.inf for r in queue) else self._last_resort()
                )
            if queue[0].verdict:
                return queue[0].verdict
            for runner in queue[:1] if queue[0].engine.alone else queue:
                self._guarded(runner, partial(runner.start, self._round))
            if not queue[0].engine.alone:
                self._threads.changed.wait(_POLL_SECONDS)

    def _guarded(self, runner: Runner[Any], action: Callable[[], None]) -> None:
        try:
            if runner.round < math.inf and not runner.verdict:
                action()
        except MemoryLimitError as error:
            log.info("going on without one engine: %s", error)
            self._shortage = self._shortage or error
            runner.cancel()

    def _last_resort(self) -> Verdict:
        """With the exact searches out of memory, the tables may take any time."""
        for runner in self._runners:
            if verdict := runner.finish():
                return verdict
        assert self._shortage
        raise self._shortage
