"""How a row of the table gets its rounds: here, on a thread, or as cubes on many."""

from __future__ import annotations

import logging
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Generic, TypeVar

import numpy as np

from cliquecolor.cluster.job import Window
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import costs, tuning
from cliquecolor.core.limits import format_seconds
from cliquecolor.portfolio.piece import Part
from cliquecolor.search.cubes.frontier import Frontier, Node
from cliquecolor.search.cubes.grounds import Gathered
from cliquecolor.search.cubes.migration import tasks_left
from cliquecolor.search.cubes.tasks import WHOLE, Conquest, Outcome, Task
from cliquecolor.search.rounds import Step, Verdict, length

log = logging.getLogger(__name__)

W = TypeVar("W")


@dataclass(frozen=True, eq=False)
class Row(Generic[W]):
    name: str
    runner: Callable[[Row[W], Part, int], Runner[W]]
    make: Callable[[Part], W | None]  # None if it does not suit the part
    is_due: Callable[[Part, float], bool] = lambda part, spent: True  # after so many seconds of the race
    share: float = 1  # of a round's length
    head_start: float = 0  # seconds more in its first round
    ahead: bool = False  # it may run some rounds ahead, on threads that would idle
    exact: bool = False  # given time, it decides any part that it suits


class Runner(ABC, Generic[W]):
    """A row at work on one part."""

    def __init__(self, row: Row[W], part: Part, round: int) -> None:
        self.row = row
        self.round: float = round  # that it is in; infinite once it is out
        self.verdict: Verdict | None = None  # found in that round
        self._part = part

    def needs_threads(self, now: int) -> bool:
        """If so it is driven by `start` and `collect`, and else by `play`."""
        return False

    @abstractmethod
    def play(self, now: int) -> None:
        """Play this round, here."""

    def start(self, now: int) -> None:
        """Start as much work as there are free workers for. The race is in round `now`."""

    def collect(self) -> None:
        """Take in the work that has ended."""

    def finish(self) -> None:
        """Take any time, if that is sure to come to an end."""

    def cancel(self) -> None:
        self.round = math.inf


class Alone(Runner[Step]):
    """It has all the threads to itself, or needs just a moment."""

    _step: Step | None = None

    def play(self, now: int) -> None:
        self._end_round(self._play(self.row.share * length(now)))

    def cancel(self) -> None:
        super().cancel()
        self._step = None  # which frees its memory

    def _play(self, seconds: float) -> Verdict | None:
        seconds += 0 if self._step else self.row.head_start
        # No `cached_property`: in Python 3.11, its lock would make each set-up wait for all the others.
        step = self._step = self._step or (self.row.make(self._part) if self.round < math.inf else None)
        return step(seconds) if step else None

    def _end_round(self, verdict: Verdict | None) -> None:
        self.verdict = verdict
        if not verdict:
            self.round += 1 if self._step else math.inf


class Rule(Alone):
    """If it applies, the rows below it leave the race, even if its parts then run out of memory."""

    applies = False

    def _play(self, seconds: float) -> Verdict | None:
        try:
            return super()._play(seconds)
        finally:
            self.applies = self._step is not None


class Table(Alone):
    """Its cost is known, and that of a search is not. So it may take a multiple of all the time so far."""

    def play(self, now: int) -> None:
        self._end_round(self._play(tuning.HEAD_START + self.row.share * sum(map(length, range(now)))))

    def finish(self) -> None:
        self.verdict = self._play(math.inf)


class Threaded(Alone):
    _running: Future[Verdict | None] | None = None

    def needs_threads(self, now: int) -> bool:
        return length(now) >= tuning.THREADED_ROUND

    def start(self, now: int) -> None:
        threads = self._part.context.threads
        assert threads
        lead = tuning.AHEAD if self.row.ahead and not threads.spreading else 0
        if not (self._running or self.round > now + lead or threads.is_busy()):
            self._running = threads.submit(partial(self._play, self.row.share * length(int(self.round))))

    def collect(self) -> None:
        if self._running and self._running.done():
            ended, self._running = self._running, None
            self._end_round(ended.result())


class Cubes(Runner[Conquest]):
    """It earns credit in each round, and a task belongs to the round in which that covers its budget.

    Spare workers go on to later tasks, whose verdict has to wait for its round.
    """

    _window: Window[Task, Outcome] | None = None

    def needs_threads(self, now: int) -> bool:
        return True

    def play(self, now: int) -> None:
        """Without threads there are no cubes."""
        self.cancel()

    @cached_property
    def _threads(self) -> Threads:
        assert self._part.context.threads
        return self._part.context.threads

    def start(self, now: int) -> None:
        if not self._has_room():
            return
        if self._window is None:
            self._begin()
            self._threads.changed.set()
        cluster = self._part.context.cluster
        while self._window and self._frontier.unstarted and self._has_room():
            if cluster:
                nodes = self._frontier.bundle(cluster.slots(), costs.SENDING)
            else:
                nodes = [self._frontier.start()]
            names = [f"{self._key}/{node.task.fingerprint()}" for node in nodes]
            futures = self._window.add({name: node.task for name, node in zip(names, nodes, strict=True)})
            for future, node in zip(futures, nodes, strict=True):
                self._nodes[future] = node
                future.add_done_callback(self._threads.note_end)
            self._bundles.update([future for future in futures if future in self._window.running][-1:])
            if futures[0] not in self._window.running:
                break  # what it leaves may be in the checkpoint too

    def collect(self) -> None:
        if not self._window:
            return
        frontier = self._frontier
        for future in self._window.ended():
            self._bundles.discard(future)
            frontier.end(self._nodes.pop(future), future.result())
        for outcome in frontier.take():
            if outcome.colors is not None:
                self.verdict = Verdict(np.array(outcome.colors, np.int32), self._job.name)
                return
            if outcome.grounds:
                self._gathered.add(outcome.grounds)
            if not frontier.untaken:
                log.info("%d tasks of cubes took %s", frontier.done, format_seconds(frontier.work))
                why = self._gathered.evidence if self._job.constraints.domains.traced else None
                self.verdict = Verdict(None, self._job.name, why=why)
            elif not outcome.recalled:
                self._credit -= outcome.work
                self._fresh += outcome.work
                self._earn()
                self._report()

    def cancel(self) -> None:
        super().cancel()
        if self._window is not None:
            self._window.cancel()

    def _begin(self) -> None:
        context = self._part.context
        if (job := self.row.make(self._part)) is None:
            self.cancel()
            return
        context.limits.require(4 * job.memory, "the cubes need {}")
        self._job, self._frontier = job, Frontier(job.task([WHOLE], True))
        self._gathered = Gathered(job.constraints, job.symmetry)
        self._key = job.fingerprint() if context.checkpoint else ""
        self._window = Window(job, context.cluster or self._threads, context.checkpoint, context.limits)
        self._began, self._logged = time.monotonic(), 1.0
        self._credit, self._fresh = self._allowance(), 0.0
        self._nodes: dict[Future[Outcome], Node] = {}
        self._bundles: set[Future[Outcome]] = set()  # in flight, each by its last task
        left = tasks_left(job, context.checkpoint, self._gathered.add) if context.checkpoint else None
        if left is not None:
            self._frontier.end(self._frontier.start(), Outcome(None, left, 0, recalled=True))
        self._earn()

    def _has_room(self) -> bool:
        context, running = self._part.context, len(self._bundles) if self._window else 0
        if context.cluster:
            return running < tuning.BACKLOG * context.cluster.slots()
        fits = not running or (running + 1) * self._job.memory <= context.limits.memory // 4
        return fits and not self._threads.is_busy()

    def _allowance(self) -> float:
        frontier = self._frontier
        sprint = tuning.SPRINT if frontier.work_left <= tuning.IN_REACH * frontier.work else 1
        return length(int(self.round)) * (sprint * self.row.share + tuning.GROWTH * math.sqrt(frontier.work))

    def _earn(self) -> None:
        while self._credit < self._frontier.untaken[0].task.budget:
            self.round += 1
            self._credit += self._allowance()

    def _report(self) -> None:
        frontier, k = self._frontier, self._part.constraints.domains.k
        if not frontier.refuted:
            return
        elapsed = time.monotonic() - self._began
        left = format_seconds(frontier.work_left * elapsed / max(self._fresh, 1e-6))
        self._part.context.limits.report(f"{k} colors: about {left} left", frontier.refuted, 1)
        if elapsed >= self._logged:
            self._logged = elapsed + min(elapsed, 60)
            log.info("%d colors: %.3g%% of the cubes refuted; about %s left", k, 100 * frontier.refuted, left)
