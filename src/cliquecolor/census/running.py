"""The run of a census: a bounded number of shards in flight, and their outcomes taken in order."""

import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from cliquecolor.census.checkpoint import Checkpoint
from cliquecolor.census.outcome import Outcome, Query, Shard
from cliquecolor.census.workers import Workers, cluster_workers, local_workers
from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits

_SHARDS_PER_SLOT = 4  # so that one slow shard does not leave the other workers idle
_POLL_SECONDS = 0.1
_RECOUNT_SECONDS = 2.0  # workers join and leave


class _Window:
    """The shards that were started and are not yet delivered."""

    def __init__(
        self,
        workers: Workers,
        deliver: Callable[[Outcome], None],
        checkpoint: Checkpoint | None,
        limits: Limits,
    ) -> None:
        self._workers, self._deliver, self._checkpoint, self._limits = workers, deliver, checkpoint, limits
        self._queue: deque[Future[Outcome]] = deque()
        self._running: dict[Future[Outcome], tuple[int, Shard]] = {}
        self._slots, self._counted = workers.slots(), time.monotonic()

    def add(self, index: int, shard: Shard) -> None:
        """Start a shard, or recall it, and return once there is room for another."""
        known = self._checkpoint.recall(index, shard.fingerprint()) if self._checkpoint else None
        if known is None:
            future = self._workers.submit(shard)
            self._running[future] = index, shard
        else:
            future = Future()
            future.set_result(known)
        self._queue.append(future)
        self._advance(0)
        while len(self._queue) >= self._size():
            self._advance(_POLL_SECONDS)

    def drain(self) -> None:
        while self._queue:
            self._advance(_POLL_SECONDS)

    def _size(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            self._slots, self._counted = self._workers.slots(), time.monotonic()
        return _SHARDS_PER_SLOT * self._slots

    def _advance(self, patience: float) -> None:
        wait(self._running, patience, FIRST_COMPLETED)
        self._limits.check()
        for future in [future for future in self._running if future.done()]:
            index, shard = self._running.pop(future)
            if self._checkpoint and not future.exception() and not future.result().bad_line:
                self._checkpoint.record(index, shard.fingerprint(), future.result())
        while self._queue and self._queue[0] not in self._running:
            outcome = self._queue.popleft().result()
            self._deliver(outcome)
            if outcome.bad_line:
                raise outcome.bad_line


def run_census(
    shards: Iterable[Shard],
    query: Query,
    deliver: Callable[[Outcome], None],
    limits: Limits,
    scheduler: str | None = None,
    checkpoint: Checkpoint | None = None,
) -> None:
    """Classify the shards, and hand `deliver` the outcome of each, once and in their order."""
    Limits(query.timeout)  # refuses a bad timeout now, and not at the first hard graph
    if query.at_least is not None and query.at_least < 0:
        raise InputError(f"the least number of colors must be zero or more, not {query.at_least}")
    place = local_workers(query, limits) if scheduler is None else cluster_workers(scheduler, query, limits)
    with place as workers:
        window = _Window(workers, deliver, checkpoint, limits)
        for index, shard in enumerate(shards):
            window.add(index, shard)
        if checkpoint:
            checkpoint.check_all_recalled()
        window.drain()
