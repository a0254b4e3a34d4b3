"""Shards in flight, and their outcomes on the way into a checkpoint."""

from collections.abc import Mapping
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Generic

from cliquecolor.cluster.checkpoint import Checkpoint, Key
from cliquecolor.cluster.job import Job, S, T, Workers
from cliquecolor.core.limits import Limits


class Window(Generic[S, T]):
    def __init__(
        self, job: Job[S, T], workers: Workers, checkpoint: Checkpoint | None, limits: Limits
    ) -> None:
        self.running: dict[Future[T], tuple[Key, S]] = {}
        self._job = job
        self._start = workers.hire(job, limits)
        self._checkpoint = checkpoint
        self._ended: SimpleQueue[Future[T]] = SimpleQueue()

    def add(self, shards: Mapping[Key, S]) -> list[Future[T]]:
        """Start a bundle of shards, but for those whose outcome the checkpoint has."""
        futures: dict[Key, Future[T]] = {}
        for key, shard in shards.items():
            record = self._checkpoint and self._checkpoint.recall(key, shard.fingerprint())
            if record and (outcome := self._job.load(record)) is not None:
                futures[key] = Future()
                futures[key].set_result(outcome)
        if fresh := {key: shard for key, shard in shards.items() if key not in futures}:
            for (key, shard), future in zip(fresh.items(), self._start(list(fresh.values())), strict=True):
                futures[key], self.running[future] = future, (key, shard)
        for future in futures.values():
            future.add_done_callback(self._ended.put)
        return [futures[key] for key in shards]

    def ended(self) -> list[Future[T]]:
        """Record those that have ended since the last call, and give them."""
        futures = [self._ended.get() for _ in range(self._ended.qsize())]
        for future in futures:
            if (started := self.running.pop(future, None)) and self._checkpoint and not future.exception():
                (key, shard), record = started, self._job.dump(future.result())
                if record:
                    self._checkpoint.record(key, shard.fingerprint(), record)
        return futures

    def cancel(self) -> None:
        for future in self.running:
            future.cancel()
