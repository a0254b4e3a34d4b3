"""The process behind the command `cliquecolor`, and `python -m cliquecolor`."""

import contextlib
import gc
import io
import os
import signal
import sys
from typing import NoReturn, TextIO


def _reopened(descriptor: int, present: bool) -> TextIO:
    """A standard stream that writes the same bytes on every platform, and whose failure stops no work.

    It has a buffer even under PYTHONUNBUFFERED, where Python would drop the rest of a write that a signal or
    a full disk cuts short.
    """
    from cliquecolor.formats.text.output import Outlet

    target = descriptor if present else os.open(os.devnull, os.O_WRONLY)
    if os.isatty(target):  # Python's own class knows the consoles of Windows
        return open(target, "w", 1, "utf-8", "backslashreplace", "\n", closefd=False)
    buffer = io.BufferedWriter(Outlet(target, "w", closefd=False))
    return io.TextIOWrapper(buffer, "utf-8", "backslashreplace", "\n", line_buffering=descriptor == 2)


def _expanded(argument: str) -> list[str]:
    """The shells of Windows leave `*.gr` to the program. `?` and `[` stay, being letters of graph6."""
    if sys.platform == "win32" and "*" in argument:
        import glob

        return sorted(glob.glob(argument.replace("[", "[[]"))) or [argument]
    return [argument]


def main() -> NoReturn:
    # Both shorten the imports, which are most of the time for a small graph.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    # Like Ctrl-C, so that child processes are ended too. Windows has Ctrl-Break in its place.
    signal.signal(getattr(signal, "SIGBREAK", signal.SIGTERM), signal.default_int_handler)
    try:
        sys.stdout, sys.stderr = _reopened(1, bool(sys.stdout)), _reopened(2, bool(sys.stderr))
        from cliquecolor.cli.app import run

        code = run([word for argument in sys.argv[1:] for word in _expanded(argument)])
    except KeyboardInterrupt:
        code = 128 + signal.SIGINT
    except ImportError as error:  # a processor that is refused, or a broken install
        with contextlib.suppress(OSError):
            print(error, file=sys.stderr)
        code = 70  # Exit.FAULT; Python's own 1 would be the answer no
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError):
            stream.flush()
    # Work that a limit left behind may still be running, and a normal exit would wait for its threads.
    os._exit(code)


if __name__ == "__main__":
    main()
