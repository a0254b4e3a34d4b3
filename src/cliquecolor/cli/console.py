"""What the commands share on the way out: exit codes, messages, JSON and the progress bar."""

import contextlib
import enum
import importlib
import json
import logging
import sys
import threading
from collections.abc import Iterator
from typing import Any, NamedTuple

import click

from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits

FAILED = "cliquecolor.failed"  # in the `meta` of Click's context, once an output has
_BAR_DELAY = 0.7  # seconds; a quick run shows no bar, and does not pay for importing Rich


class Exit(enum.IntEnum):
    DONE = 0
    NO = 1
    BAD_INPUT = 2
    LIMIT = 3
    FAULT = 70
    INTERRUPTED = 130


def complain(message: str) -> None:
    """Write a line to standard error, after what has been printed so far."""
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    with contextlib.suppress(OSError):
        print(message, file=sys.stderr)


def note_failure(error: InputError) -> None:
    """Tell of an output that failed. The command goes on, and exits with 2 in the end."""
    complain(str(error))
    click.get_current_context().meta[FAILED] = True


@contextlib.contextmanager
def separately() -> Iterator[None]:
    """For writing one output, whose failure does not stop the others."""
    try:
        yield
    except InputError as error:
        note_failure(error)


def print_json(value: object) -> None:
    print(json.dumps(value))


def explain(verbose: bool) -> None:
    """With -v, send the package's account of its choices to standard error."""
    if verbose:
        logging.basicConfig(format="%(relativeCreated)7.0f ms  %(message)s")
        logging.getLogger("cliquecolor").setLevel(logging.INFO)


def silence_dask() -> None:
    """Dask logs tracebacks for faults that we report in a line. It sets its loggers up on import."""
    with contextlib.suppress(ImportError):
        importlib.import_module("distributed")
    for name in ["tornado", "asyncio", *logging.root.manager.loggerDict]:
        if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
            logger = logging.getLogger(name)
            logger.handlers, logger.propagate = [logging.NullHandler()], False


class _ProgressBar:
    """A bar on standard error that appears once a run has lasted a moment."""

    def __init__(self) -> None:
        self._state: tuple[str, float, float | None] = ("working", 0, None)
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)
        self._thread.start()

    def update(self, stage: str, done: float, total: float | None) -> None:
        self._state = (stage, done, total)

    def close(self) -> None:
        self._closed.set()
        self._thread.join()

    def _show(self) -> None:
        if self._closed.wait(_BAR_DELAY):
            return
        from rich import console, progress

        columns: list[Any] = [
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
        ]
        terminal = console.Console(stderr=True)
        with progress.Progress(*columns, console=terminal, transient=True, redirect_stdout=False) as bar:
            bar.add_task("")
            task = bar.tasks[0]
            while not self._closed.wait(0.1):
                task.description, task.completed, task.total = self._state


class Budget(NamedTuple):
    """The options for the limits. Their time starts when they are taken."""

    timeout: float | None = None
    memory: str | None = None
    threads: int | None = None

    @contextlib.contextmanager
    def limits(self, streaming: bool = False) -> Iterator[Limits]:
        """With a progress bar, if standard error is a terminal.

        A command that is `streaming` its results to the terminal gets no bar, which would garble them.
        """
        if not sys.stderr.isatty() or (streaming and sys.stdout.isatty()):
            yield Limits(*self)
            return
        with contextlib.closing(_ProgressBar()) as bar:
            yield Limits(*self, bar.update)
