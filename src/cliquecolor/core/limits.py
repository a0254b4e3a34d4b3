"""Time, memory and threads: what a computation may use, and how it is stopped."""

from __future__ import annotations

import contextlib
import math
import os
import re
import threading
import time
import weakref
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from cliquecolor.core import arguments
from cliquecolor.core.errors import InputError, MemoryLimitError, TimeLimitError, option
from cliquecolor.core.progress import ProgressBar

T = TypeVar("T")
Progress = Callable[[str, float, float | None], None]  # the stage, how much is done, and of how much

DEFAULT_MEMORY = 4 << 30
_GRACE = 0.3  # seconds that stopped work gets to wind up before it is left behind
_NO_MACHINE = 1 << 46  # bytes; from here on, more memory is no advice
_UNITS = "KMGTPE"


def parse_size(size: int | float | str) -> int:
    """Bytes, from a number or from text such as `512M` or `1.5GiB`. The units are powers of 1024."""
    match = re.fullmatch(rf"(\d{{1,30}}(?:\.\d*)?|\.\d+) *(?:([{_UNITS}])I?)?B?", str(size).strip().upper())
    amount = int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0)) if match else 0
    if amount <= 0:
        raise InputError(f"{size!r} is not an amount of memory; write it like 512M or 4G")
    return amount


def format_size(size: float) -> str:
    """Bytes, as people read them."""
    power = (max(int(size), 1).bit_length() - 1) // 10
    if power > len(_UNITS):
        return f"2^{int(size).bit_length() - 1} bytes"
    amount = size / 1024**power
    digits = f"{amount:.3g}" if amount < 100 else f"{amount:.0f}"
    return f"{digits} {_UNITS[power - 1]}iB" if power else f"{digits} bytes"


def format_seconds(seconds: float) -> str:
    """An estimate of time, as people read it."""
    units = (("years", 365 * 86400), ("days", 86400), ("h", 3600), ("min", 60))
    name, size = next(((name, size) for name, size in units if seconds >= 2 * size), ("s", 1))
    amount = seconds / size
    return f"{amount:.0f} {name}" if 10 <= amount < 1e4 else f"{amount:.2g} {name}"


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Limits:
    """The resources of one computation.

    Python loops call `check`; kernels poll `stopped(limits.flag)`, and their caller then calls
    `check`. The flag rises at the deadline only under `run`, which every public function goes through.
    """

    def __init__(
        self,
        timeout: float | None = None,
        memory: int | str | None = None,
        threads: int | None = None,
        progress: Progress | bool = False,
    ) -> None:
        self.started = time.monotonic()
        self.timeout = math.inf if timeout is None else arguments.seconds(timeout, "the timeout")
        self._stated = self.timeout  # by the user, of which a part may have less
        self.memory = DEFAULT_MEMORY if memory is None else parse_size(memory)
        self.more_memory = ""  # how to get it, unless by the option
        self.threads = _cores()
        if threads is not None:
            self.threads = min(arguments.whole(threads, "the number of threads", 1), 4 * self.threads)
        self.flag = np.zeros(1, np.int64)
        bar = ProgressBar() if not callable(progress) and arguments.flag(progress, "progress") else None
        self.watched = bar.shown if bar else contextlib.nullcontext  # a block with the bar; `run` has one
        self._progress = progress if callable(progress) else bar
        self._on_stop: list[Callable[[], object]] = []
        self._parts: set[weakref.ref[Limits]] = set()
        self._whole: Limits | None = None  # kept alive, to pass a stop on

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def remaining(self) -> float:
        return max(self.timeout - self.elapsed, 0.0)

    def check(self) -> None:
        """Raise if the time is up or the work was stopped."""
        if self.flag[0] or self.elapsed >= self.timeout:
            raise self._time_error()

    def checked(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            self.check()
            yield item

    def require(self, size: float, what: str, source: str | None = None, advice: str = "") -> None:
        """Raise unless `size` bytes fit. `what` has a `{}` for the size: "the tables need {}"."""
        if size > self.memory:
            more = self.more_memory or f"raise {option('memory')}"
            remedy = " or ".join(filter(None, (more * (size < _NO_MACHINE), advice)))
            cause = f"{what.format(format_size(size))}, over the limit of {format_size(self.memory)}"
            raise MemoryLimitError(f"{cause}; {remedy}" if remedy else cause, source)

    def report(self, stage: str, done: float = 0, total: float | None = None) -> None:
        """Tell whoever watches how far the work is, and `check`."""
        if self._progress:
            self._progress(stage, done, total)
        self.check()

    def stop(self) -> None:
        """Call the work off, from any thread."""
        self.flag[0] = 1
        for action in list(self._on_stop):
            action()
        for part in filter(None, (part() for part in self._parts.copy())):
            part.stop()

    @contextlib.contextmanager
    def on_stop(self, action: Callable[[], object]) -> Iterator[None]:
        """Within the block, `stop` calls `action`: to kill a child process, for one."""
        self._on_stop.append(action)
        try:
            self.check()
            yield
        finally:
            self._on_stop.remove(action)

    def share(
        self,
        memory: int | None = None,
        threads: int | None = None,
        heading: Callable[[], str] | None = None,
        seconds: float = math.inf,
    ) -> Limits:
        """Limits for a part of the work, which stop with these and can also be stopped alone.

        What `heading` says at the time goes before each report. With `seconds`, it ends after so many.
        """
        timeout = min(self.timeout, self.elapsed + seconds)
        part = Limits(timeout, memory or self.memory, threads or self.threads, self._progress or False)
        if heading and (progress := self._progress):
            part._progress = lambda stage, done, total: progress(f"{heading()}; {stage}", done, total)
        part.started, part._whole, part._stated = self.started, self, self._stated
        part.more_memory, part.watched = self.more_memory, self.watched
        self._parts.add(weakref.ref(part, self._parts.discard))
        self.check()
        return part

    def run(self, work: Callable[[], T]) -> T:
        """Do the work, but come back at the deadline or at Ctrl-C whatever it is in the middle of.

        No library call polls our flag, so the work gets a thread of its own.
        """
        results: list[T] = []
        errors: list[BaseException] = []
        finished = threading.Event()

        def attempt() -> None:
            try:
                results.append(work())
            except MemoryError:
                errors.append(MemoryLimitError(f"the machine ran out of memory; lower {option('memory')}"))
            except BaseException as error:
                errors.append(error)
            finished.set()

        try:
            with self.watched():
                threading.Thread(target=attempt, name="cliquecolor", daemon=True).start()
                # In short waits, because a signal that lands on another thread does not wake this one.
                while not finished.wait(min(self.remaining, 0.1)) and self.remaining:
                    pass
        finally:
            if not finished.is_set():
                self.stop()
                finished.wait(_GRACE)
        if results:
            return results[0]
        raise errors[0] if errors else self._time_error()

    def stream(self, batches: Iterator[T]) -> Iterator[T]:
        """Each is worked out under `run`."""
        while (batch := self.run(lambda: next(batches, None))) is not None:
            yield batch

    def _time_error(self) -> TimeLimitError:
        if self.remaining:
            return TimeLimitError("the work was stopped")
        return TimeLimitError(f"the time limit of {self._stated:g} s came first; raise {option('timeout')}")
