"""This machine's threads as workers."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from itertools import pairwise
from queue import SimpleQueue
from typing import Any

from cliquecolor.cluster.job import Job, S, T
from cliquecolor.core.limits import Limits


class Threads:
    """A pool that tells how busy it is. Unlike an executor's, its threads do not hold up the program's exit.

    They last until it is closed, and so do the child processes that they start.
    """

    def __init__(self, count: int) -> None:
        self.changed = threading.Event()  # set whenever a piece of work ends
        self.spreading: set[int] = set()  # the threads whose work has a use for the idle ones
        self._count = count
        self._started = 0
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = SimpleQueue()
        self._unfinished: set[Future[Any]] = set()

    def slots(self) -> int:
        return self._count

    def is_busy(self) -> bool:
        return len(self._unfinished) >= self._count

    def hire(self, job: Job[S, T], limits: Limits) -> Callable[[list[S]], list[Future[T]]]:
        return lambda shards: [self.submit(partial(job.run, shard, limits)) for shard in shards]

    def submit(self, work: Callable[[], T]) -> Future[T]:
        future: Future[T] = Future()
        self._unfinished.add(future)
        future.add_done_callback(self.note_end)
        return self._put(work, future, len(self._unfinished))

    def spread(self, work: Callable[[int, int], T], first: int, last: int, least: float) -> list[T]:
        """The results for a range in parts of `least` or more. The caller does those that no thread takes."""
        parts = max(min(self._count, int((last - first) / least)), 1)
        self.spreading.update([threading.get_ident()] * (parts > 1))
        cuts = [first + (last - first) * i // parts for i in range(parts + 1)]
        own, *others = (partial(work, *span) for span in pairwise(cuts))
        futures = [self._put(other, Future(), self._count) for other in others]
        return [own(), *(do() if f.cancel() else f.result() for do, f in zip(others, futures, strict=True))]

    def _put(self, work: Callable[[], T], future: Future[T], wanted: int) -> Future[T]:
        if self._started < min(wanted, self._count):
            self._started += 1
            threading.Thread(target=self._serve, name="cliquecolor worker", daemon=True).start()
        self._queue.put((work, future))
        return future

    def close(self) -> None:
        """Drop the work that has not begun. That which has is for its limits to stop."""
        for future in list(self._unfinished):
            future.cancel()
        for _ in range(self._started):
            self._queue.put(None)

    def note_end(self, future: Future[Any]) -> None:
        """Wake whoever waits for a change. Work that is done elsewhere may call this too."""
        self._unfinished.discard(future)
        self.spreading.discard(threading.get_ident())
        self.changed.set()

    def _serve(self) -> None:
        while entry := self._queue.get():
            _fulfill(*entry)
            del entry  # an idle thread must keep no search alive


def _fulfill(work: Callable[[], T], future: Future[T]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)
