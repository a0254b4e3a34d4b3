"""The ways a call can fail. Each has its own exit code on the command line."""

import contextlib
import errno
import re
import sys
from collections.abc import Hashable, Iterator

_OPTION = re.compile(
    r"(?<![\w'\"-])--(?:(method|format|cliques(?= maxim| \d)) (\w+)"
    r"|(timeout|memory|lists|singletons|decomposition|scheduler|checkpoint|start|cliques|hereditary)\b)"
)
_on_command_line = False


@contextlib.contextmanager
def naming_flags() -> Iterator[None]:
    """Messages are written with the flags of the command line, and name Python's keywords outside this."""
    global _on_command_line
    _on_command_line = True
    try:
        yield
    finally:
        _on_command_line = False


def _addressed(message: str) -> str:
    if _on_command_line:
        return message
    return _OPTION.sub(_keyword, message)


def _keyword(flag: re.Match[str]) -> str:
    name, value, alone = flag.groups()
    return f"`{alone}`" if alone else f"{name}={value}" if value.isdigit() else f'{name}="{value}"'


class CliqueColorError(Exception):
    """The base of every error that this package raises on purpose."""

    def __init__(self, message: object = "") -> None:
        self._message = str(message)  # an error of a Dask worker may end on a command line
        super().__init__(_addressed(self._message))

    def __str__(self) -> str:
        return _addressed(self._message)


class InputError(CliqueColorError, ValueError):
    """The input or an option is wrong. The message says where, and why."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        place = ":".join(str(part) for part in (source, line) if part is not None)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = _addressed(cause)
        self.source = source
        self.line = line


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
