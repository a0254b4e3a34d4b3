"""Where shards are classified: on this machine's threads, or on a Dask cluster that the user started."""

import contextlib
import pickle
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple

import cliquecolor
from cliquecolor.census.outcome import Outcome, Query, Shard
from cliquecolor.core.errors import InputError, InputWarning, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.release import source_digest

_CONNECT_SECONDS = 10
_WATCH_SECONDS = 0.3


class Workers(NamedTuple):
    submit: Callable[[Shard], Future[Outcome]]
    slots: Callable[[], int]  # how many shards can run at once, as of now


@contextlib.contextmanager
def local_workers(query: Query, limits: Limits) -> Iterator[Workers]:
    """Threads, which share the memory limit equally. The kernel and geng both run outside the GIL."""
    threads = limits.threads
    with limits.share(memory=max(limits.memory // threads, 1)) as each:
        pool = ThreadPoolExecutor(threads)
        try:
            yield Workers(lambda shard: pool.submit(shard.classify, query, each), lambda: threads)
        finally:
            each.stop()
            pool.shutdown(wait=False, cancel_futures=True)


@contextlib.contextmanager
def cluster_workers(address: str, query: Query, limits: Limits) -> Iterator[Workers]:
    """The workers of a scheduler, which hands the shards of a worker that dies to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'cliquecolor[cluster]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers there ({error})", address) from None

    def slots() -> int:
        return max(sum(client.nthreads().values()), 1)

    def submit(shard: Shard) -> Future[Outcome]:
        task = pickle.dumps(partial(_classify, shard, query, limits.memory))
        future: Future[Outcome] = executor.submit(guarded, task)
        return future

    try:
        executor, guarded = client.get_executor(pure=False), _guard()
        for outcome in client.run(guarded, on_error="return").values():
            if isinstance(outcome, ImportError):
                raise outcome
        if not client.nthreads():
            warnings.warn(f"{address} has no workers yet; waiting for one", InputWarning, stacklevel=1)
        yield Workers(submit, slots)
    except ImportError as error:
        raise InputError(str(error), address) from None
    except distributed.KilledWorker:
        raise LimitError(f"{address}: worker after worker died on one shard; give them more memory") from None
    except (CancelledError, distributed.comm.CommClosedError, distributed.client.ClosedClientError):
        raise InputError("the connection to the scheduler was lost", address) from None
    finally:
        client.close()


def _guard() -> Callable[..., Any]:
    """A function that runs a pickled task on a worker, or raises ImportError unless that has our very code.

    Being local, it travels whole, and so works where another release is installed, or none.
    """
    version, digest = cliquecolor.__version__, source_digest()

    def guarded(task: bytes | None = None, dask_worker: Any = None) -> Any:
        import distributed

        try:
            import cliquecolor as theirs
        except ImportError:
            fault = "has no cliquecolor"
        else:
            fault = "" if theirs.__version__ == version else f"has cliquecolor {theirs.__version__}"
        if not fault:
            try:
                from cliquecolor.core.release import source_digest as their_digest

                same = their_digest() == digest
            except ImportError:
                same = False
            fault = "" if same else f"has cliquecolor {version} with other code"
        if fault:
            worker = dask_worker or distributed.get_worker()
            name = worker.address if worker.name == worker.address else f"{worker.name} ({worker.address})"
            raise ImportError(f"the worker {name} {fault}; install the same {version} there as here")
        return task and pickle.loads(task)()

    return guarded


def _classify(shard: Shard, query: Query, memory: int) -> Outcome:
    from distributed import get_worker

    worker = get_worker()
    limits = Limits(memory=max(memory // worker.state.nthreads, 1), threads=1)
    finished = threading.Event()
    task = worker.state.tasks[worker.get_current_task()]
    threading.Thread(target=_stop_if_canceled, args=(task, limits, finished), daemon=True).start()
    try:
        return shard.classify(query, limits)
    finally:
        finished.set()


def _stop_if_canceled(task: Any, limits: Limits, finished: threading.Event) -> None:
    """Dask lets a running task run on when its client has left, and one shard can take hours."""
    while not finished.wait(_WATCH_SECONDS):
        if task.state == "cancelled":
            limits.stop()
            return
