"""Shards in flight, whose outcomes are taken in order, whichever worker is first."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from typing import Generic

from cliquecolor.cluster.checkpoint import Checkpoint, Key
from cliquecolor.cluster.job import Job, S, T, Workers
from cliquecolor.core.limits import Limits


class Window(Generic[S, T]):
    """The shards that were started and are not yet taken."""

    def __init__(
        self, job: Job[S, T], workers: Workers, checkpoint: Checkpoint | None, limits: Limits
    ) -> None:
        self.running: dict[Future[T], tuple[Key, S]] = {}
        self._job = job
        self._start = workers.hire(job, limits)
        self._checkpoint = checkpoint
        self._queue: deque[Future[T]] = deque()

    def __len__(self) -> int:
        return len(self._queue)

    def add(self, key: Key, shard: S) -> Future[T]:
        """Start a shard, unless the checkpoint has its outcome."""
        record = self._checkpoint.recall(key, shard.fingerprint()) if self._checkpoint else None
        if record is None:
            future = self._start(shard)
            self.running[future] = key, shard
        else:
            future = Future()
            future.set_result(self._job.load(record))
        self._queue.append(future)
        return future

    def take(self) -> Iterator[T]:
        """Record the outcomes that have come in, and give those whose turn it is."""
        for future in [future for future in self.running if future.done()]:
            key, shard = self.running.pop(future)
            if self._checkpoint and not future.exception() and (record := self._job.dump(future.result())):
                self._checkpoint.record(key, shard.fingerprint(), record)
        while self._queue and self._queue[0] not in self.running:
            yield self._queue.popleft().result()

    def cancel(self) -> None:
        for future in self.running:
            future.cancel()
