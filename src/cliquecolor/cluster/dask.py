"""The workers of a Dask cluster that the user started."""

import contextlib
import pickle
import threading
import time
import warnings
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, InvalidStateError
from functools import partial
from typing import Any

import cliquecolor
from cliquecolor.cluster.job import Job, S, T, Workers
from cliquecolor.core import errors
from cliquecolor.core.arguments import require_type
from cliquecolor.core.errors import InputError, InputWarning, LimitError, UnfitWorkerError, option
from cliquecolor.core.limits import Limits
from cliquecolor.core.release import source_digest

_TO_CONNECT = 10  # seconds
_WATCH_SECONDS = 0.3
_RECOUNT_SECONDS = 2.0  # workers join and leave
_USABLE = 0.8  # of a worker's limit; beyond it Dask pauses the worker, and soon kills it
_WORKER_BYTES = 150 << 20  # that Python, Dask and our code take of that

_jobs: dict[int, Any] = {}  # on a worker, by the identity of the bytes that each came in


class _Cluster:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)
        self._slots, self._counted = 1, -_RECOUNT_SECONDS

    def slots(self) -> int:
        if time.monotonic() >= self._counted + _RECOUNT_SECONDS:
            self._slots, self._counted = max(sum(self._client.nthreads().values()), 1), time.monotonic()
        return self._slots

    def hire(self, job: Job[S, T], limits: Limits) -> Callable[[list[S]], list[Future[T]]]:
        guarded, sent = _guard(), self._send(job)

        def submit(shards: list[S]) -> Any:
            nonlocal sent
            if sent.status == "error":  # Dask blames this task too for the workers that died
                sent = self._send(job)
            task = partial(_run, shards, limits.memory, errors.on_command_line)
            return self._executor.submit(guarded, pickle.dumps(task), sent)

        return lambda shards: _Bundle(partial(submit, shards), len(shards)).members

    def _send(self, job: Job[S, T]) -> Any:
        """As a task, the job travels once, and is not lost with the worker that holds it."""
        from distributed.protocol.pickle import dumps  # it takes a user's lambda too

        with warnings.catch_warnings(action="ignore"):  # that it is large
            return self._client.submit(memoryview, dumps(job), pure=False)


class _Bundle:
    """A task, with a future for each of its shards. It starts anew when Dask gives it up for dead workers."""

    def __init__(self, submit: Callable[[], Future[list[Any]]], size: int) -> None:
        self.members: list[Future[Any]] = [Future() for _ in range(size)]
        self._submit = submit
        self._start()
        for member in self.members:
            member.add_done_callback(lambda _: self._task.cancel())

    def _start(self) -> None:
        self._task = self._submit()
        self._task.add_done_callback(self._pass_on)

    def _pass_on(self, task: Future[list[Any]]) -> None:
        from distributed import KilledWorker

        try:
            if isinstance(task.exception(), KilledWorker) and not any(map(Future.done, self.members)):
                warnings.warn("several workers died on one task; it starts again", InputWarning, stacklevel=1)
                self._start()
            else:
                for member, outcome in zip(self.members, task.result(), strict=True):
                    member.set_result(outcome)
        except BaseException as error:
            for member in self.members:
                with contextlib.suppress(InvalidStateError):  # it was canceled
                    member.set_exception(error)


@contextlib.contextmanager
def connect(scheduler: Any) -> Iterator[Workers]:
    """The workers of a scheduler, which hands the shards of a worker that dies to the others.

    It is given by its address or by a client. We use a client of our own, whose tasks end with it.
    """
    try:
        import distributed
    except ImportError:
        raise InputError(f"{option('scheduler')} needs Dask: pip install 'cliquecolor[cluster]'") from None
    require_type(scheduler, str | distributed.Client | distributed.deploy.Cluster, "an address or a client")
    address, security = scheduler, None
    if isinstance(scheduler, distributed.Client):
        if scheduler.scheduler is None:
            raise InputError("the Dask client is closed")
        address, security = scheduler.scheduler.address, scheduler.security
    try:
        client = distributed.Client(address, timeout=_TO_CONNECT, set_as_default=False, security=security)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"no Dask scheduler answers there ({error})", address) from None
    try:
        for outcome in client.run(_guard(), on_error="return").values():
            if isinstance(outcome, ImportError):
                raise InputError(str(outcome), address)
        if not client.nthreads():
            warnings.warn(f"{address} has no workers yet; waiting for one", InputWarning, stacklevel=1)
        yield _Cluster(client)
    except ImportError as error:
        raise UnfitWorkerError(str(error), address) from None
    except Exception as error:
        # Dask tells of a lost scheduler in many ways, depending on what it was doing.
        is_cut_off = isinstance(error, CancelledError | distributed.comm.CommClosedError)
        if (is_cut_off or client.status != "running") and not isinstance(error, errors.CliqueColorError):
            raise LimitError(f"{address}: the connection to the scheduler was lost") from None
        raise
    finally:
        client.close()


def _guard() -> Callable[..., Any]:
    """A function that runs a pickled task on a worker, or raises ImportError unless that has our very code.

    Being local, it travels whole, and so works where another release is installed, or none.
    """
    version, digest = cliquecolor.__version__, source_digest()

    def guarded(task: bytes | None = None, job: Any = None, dask_worker: Any = None) -> Any:
        import distributed

        found, is_same = "no cliquecolor", False
        with contextlib.suppress(ImportError):
            from cliquecolor import __version__ as theirs

            found = f"cliquecolor {theirs}{' with other code' * (theirs == version)}"
            from cliquecolor.core.release import source_digest as their_digest

            is_same = (theirs, their_digest()) == (version, digest)
        if not is_same:
            worker = dask_worker or distributed.get_worker()
            name = worker.address if worker.name == worker.address else f"{worker.name} ({worker.address})"
            raise ImportError(f"the worker {name} has {found}; install the same {version} there as here")
        return task and pickle.loads(task)(job)

    return guarded


def _run(shards: list[S], memory: int, on_command_line: bool, sent: memoryview) -> list[Any]:
    from distributed import get_worker

    errors.on_command_line = on_command_line
    worker, job = get_worker(), _unpacked(sent)
    own = worker.memory_manager.memory_limit
    room = min(memory, int(_USABLE * own) - _WORKER_BYTES) if own else memory
    limits = Limits(memory=max(room // worker.state.nthreads, 1), threads=1)
    if room < memory:
        limits.more_memory = f"give the worker {worker.name} more memory"
    finished = threading.Event()
    task = worker.state.tasks[worker.get_current_task()]
    threading.Thread(target=_stop_if_canceled, args=(task, limits, finished), daemon=True).start()
    try:
        return [job.run(shard, limits) for shard in shards]
    finally:
        finished.set()


def _unpacked(sent: memoryview) -> Any:
    """The job, with what it has set up for earlier bundles. It lasts for as long as Dask keeps its bytes."""
    if id(sent) not in _jobs:
        _jobs[id(sent)] = pickle.loads(sent)
        weakref.finalize(sent, _jobs.pop, id(sent), None)
    return _jobs[id(sent)]


def _stop_if_canceled(task: Any, limits: Limits, finished: threading.Event) -> None:
    """Dask lets a running task run on when its client has left, and one shard can take hours."""
    while not finished.wait(_WATCH_SECONDS):
        if task.state == "cancelled":
            limits.stop()
            return
