"""The ways a call can fail. Each has its own exit code on the command line."""

import errno
import sys


class CliqueColorError(Exception):
    """The base of every error that this package raises on purpose."""


class InputError(CliqueColorError, ValueError):
    """The input or an option is wrong. The message says where, and why."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        place = ":".join(str(part) for part in (source, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.source = source
        self.line = line


class InvalidDecompositionError(InputError):
    """A decomposition is well formed, but is not one of this graph."""


class LimitError(CliqueColorError):
    """A limit came before the answer."""


class TimeLimitError(LimitError, TimeoutError):
    """The time ran out, or the work was called off."""


class MemoryLimitError(LimitError):
    """The work would need more memory than it may use."""


class InternalError(CliqueColorError):
    """A fault of ours, such as a coloring that fails our own check."""


class InputWarning(UserWarning):
    """The input was read, but not all of it as written."""


def is_broken_pipe(error: BaseException | None) -> bool:
    """Whether a write failed because the reader is gone. Windows reports that as an invalid argument."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.filename is None:
        return error.errno in (errno.EPIPE, errno.EINVAL)
    return isinstance(error, BrokenPipeError)
