"""The ways a call can fail. Each has its own exit code on the command line."""

import contextlib
import errno
import sys
from collections.abc import Hashable, Iterator

on_command_line = False  # a worker of a cluster sets it as its client has it


@contextlib.contextmanager
def naming_flags() -> Iterator[None]:
    """Within this, messages name the flags of the command line, and not Python's keywords."""
    global on_command_line
    on_command_line = True
    try:
        yield
    finally:
        on_command_line = False


def option(name: str, value: str | None = None) -> str:
    """For a message: an option as its reader would type it."""
    if on_command_line:
        return f"--{name}" if value is None else f"--{name} {value}"
    return f"`{name}`" if value is None else f'{name}="{value}"'


class CliqueColorError(Exception):
    """The base of every error that this package raises on purpose. The message begins with the place."""

    def __init__(self, cause: str = "", source: str | None = None, line: int | None = None) -> None:
        place = ":".join(str(part) for part in (source, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.source = source
        self.line = line


class InputError(CliqueColorError, ValueError):
    """The input or an option is wrong. The message says where, and why."""


class InvalidDecompositionError(InputError):
    """A decomposition is well formed, but is not one of this graph."""


class LimitError(CliqueColorError):
    """A limit came before the answer. If that was a coloring or its size, these are the bounds so far."""

    lower: int | None = None
    upper: int | None = None
    coloring: dict[Hashable, int] | None = None


class TimeLimitError(LimitError, TimeoutError):
    """The time ran out, or the work was called off."""


class MemoryLimitError(LimitError):
    """The work would need more memory than it may use."""


class OverBudgetError(LimitError):
    """A budget of work ran out. Unlike a time limit, this happens at the same point in every run."""


class UnfitWorkerError(LimitError, InputError):
    """A worker of the cluster has other code. That ends a run as a limit does, with what was found so far."""


class InvalidProofError(CliqueColorError):
    """A certificate does not prove its bound. The message says why."""


class InternalError(CliqueColorError):
    """A fault of ours, such as a coloring that fails our own check."""


class InputWarning(UserWarning):
    """The input was read, but not all of it as written."""


def is_broken_pipe(error: BaseException | None) -> bool:
    """Whether a write failed because the reader is gone. Windows reports that as an invalid argument."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.filename is None:
        return error.errno in (errno.EPIPE, errno.EINVAL)
    return isinstance(error, BrokenPipeError)
