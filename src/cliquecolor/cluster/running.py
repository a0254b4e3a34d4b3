"""The run of a job: a bounded number of shards in flight, and their outcomes taken in order."""

import contextlib
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait

from cliquecolor.cluster import dask
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.cluster.job import Job, S, T, Window, Workers
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.limits import Limits

_SHARDS_PER_SLOT = 4  # so that one slow shard does not leave the other workers idle
_POLL_SECONDS = 0.1


def in_order(
    shards: Iterable[S],
    job: Job[S, T],
    limits: Limits,
    scheduler: object = None,
    checkpoint: Checkpoint | None = None,
) -> Generator[T, None, None]:
    """The outcome of each shard, once and in their order. Closing this ends the work."""
    with contextlib.ExitStack() as stack:
        if scheduler is None:  # the kernels and geng run outside the GIL
            workers: Workers = stack.enter_context(contextlib.closing(Threads(limits.threads)))
            each = limits.share(memory=max(limits.memory // limits.threads, 1))
            stack.callback(each.stop)
        else:
            workers, each = stack.enter_context(dask.connect(scheduler)), limits
        window = Window(job, workers, checkpoint, each)
        queue: deque[Future[T]] = deque()

        def advance(patience: float) -> Iterator[T]:
            wait(window.running, patience, FIRST_COMPLETED)
            limits.check()
            window.ended()
            while queue and queue[0] not in window.running:
                yield queue.popleft().result()

        for index, shard in enumerate(shards):
            queue += window.add({index: shard})
            yield from advance(0)
            while len(queue) >= _SHARDS_PER_SLOT * workers.slots():
                yield from advance(_POLL_SECONDS)
        if checkpoint:
            checkpoint.check_all_recalled()
        while queue:
            yield from advance(_POLL_SECONDS)
