"""What the commands share on the way out: exit codes, messages and JSON; and their limits."""

import contextlib
import enum
import importlib
import json
import logging
import sys
from collections.abc import Iterator
from typing import NamedTuple

import click

from cliquecolor.core.errors import InputError
from cliquecolor.core.limits import Limits

FAILED = "cliquecolor.failed"  # in the `meta` of Click's context, once an output has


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


def explain(_: click.Context, __: click.Parameter, verbose: bool) -> None:
    """With -v, send the package's account of its choices to standard error."""
    if verbose:
        logging.basicConfig(format="%(relativeCreated)7.0f ms  %(message)s")
        logging.getLogger("cliquecolor").setLevel(logging.INFO)


def silence_dask(context: click.Context, _: click.Parameter, scheduler: str | None) -> str | None:
    """Dask logs tracebacks for faults that we report in a line. It sets its loggers up on import."""
    if scheduler is not None and not context.resilient_parsing:
        with contextlib.suppress(ImportError):
            importlib.import_module("distributed")
        for name in ["tornado", "asyncio", *logging.root.manager.loggerDict]:
            if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
                logger = logging.getLogger(name)
                logger.handlers, logger.propagate = [logging.NullHandler()], False
    return scheduler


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
        limits = Limits(*self, sys.stderr.isatty() and not (streaming and sys.stdout.isatty()))
        with limits.watched():
            yield limits
