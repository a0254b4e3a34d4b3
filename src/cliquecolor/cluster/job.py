"""What is shared out, to whom, and how its outcomes get into a checkpoint."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, Generic, Protocol, TypeVar, cast

from cliquecolor.cluster.checkpoint import Checkpoint, Key, Record
from cliquecolor.core.limits import Limits

S = TypeVar("S")
S_contra = TypeVar("S_contra", contravariant=True)
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Job(Protocol[S_contra, T_co]):
    """What all shards have in common, and what is done with each. Both can be sent to another machine."""

    def run(self, shard: S_contra, limits: Limits) -> T_co: ...


class Recorded(Protocol[T]):
    """A job that a checkpoint can keep. A shard's `fingerprint()` is the same again only if its work is."""

    def dump(self, outcome: T) -> Record | None:
        """An outcome as a checkpoint keeps it. None if it is not to be kept."""

    def load(self, record: Record) -> T | None:
        """None if the shard is to be done again."""


class Workers(Protocol):
    def slots(self) -> int:
        """How many shards can run at once, as of now."""

    def hire(self, job: Job[S, T], limits: Limits) -> Callable[[list[S]], list[Future[T]]]:
        """A function that starts a bundle of shards of this job. They may end, fail or be canceled as one."""


class Window(Generic[S, T]):
    """The shards that are in flight."""

    def __init__(
        self, job: Job[S, T], workers: Workers, checkpoint: Checkpoint | None, limits: Limits
    ) -> None:
        self.running: dict[Future[T], tuple[Key, Any]] = {}
        self._job = cast(Recorded[T], job)  # if there is a checkpoint
        self._start = workers.hire(job, limits)
        self._checkpoint = checkpoint
        self._ended: SimpleQueue[Future[T]] = SimpleQueue()

    def add(self, shards: Mapping[Key, Any]) -> list[Future[T]]:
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
