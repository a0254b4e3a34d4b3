"""The run of a census: a bounded number of shards in flight, and their outcomes taken in order."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from cliquecolor.census.outcome import Outcome, Query, Shard
from cliquecolor.cluster import dask
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.cluster.job import Window, Workers
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.limits import Limits

_SHARDS_PER_SLOT = 4  # so that one slow shard does not leave the other workers idle
_POLL_SECONDS = 0.1


def run_census(
    shards: Iterable[Shard],
    query: Query,
    deliver: Callable[[Outcome], None],
    limits: Limits,
    scheduler: object = None,
    checkpoint: Checkpoint | None = None,
) -> None:
    """Classify the shards, and hand `deliver` the outcome of each, once and in their order."""
    Limits(query.timeout)  # refuses a bad timeout now, and not at the first hard graph
    with contextlib.ExitStack() as stack:
        if scheduler is None:  # the kernel and geng both run outside the GIL
            workers: Workers = stack.enter_context(contextlib.closing(Threads(limits.threads)))
            each = limits.share(memory=max(limits.memory // limits.threads, 1))
            stack.callback(each.stop)
        else:
            workers, each = stack.enter_context(dask.connect(scheduler)), limits
        window = Window(query, workers, checkpoint, each)
        queue: deque[Future[Outcome]] = deque()

        def advance(patience: float) -> None:
            wait(window.running, patience, FIRST_COMPLETED)
            limits.check()
            window.ended()
            while queue and queue[0] not in window.running:
                deliver(outcome := queue.popleft().result())
                if outcome.bad_line:
                    raise outcome.bad_line

        for index, shard in enumerate(shards):
            queue += window.add({index: shard})
            advance(0)
            while len(queue) >= _SHARDS_PER_SLOT * workers.slots():
                advance(_POLL_SECONDS)
        if checkpoint:
            checkpoint.check_all_recalled()
        while queue:
            advance(_POLL_SECONDS)
