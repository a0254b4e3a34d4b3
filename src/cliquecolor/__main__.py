"""The process behind the command `cliquecolor`, and `python -m cliquecolor`."""

import contextlib
import gc
import os
import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    # Both shorten the imports, which are most of the time for a small graph.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that child processes are ended too
    # Under PYTHONUNBUFFERED, Python would drop the rest of a write that a signal or a full disk cuts short.
    target = 1 if sys.stdout else os.open(os.devnull, os.O_WRONLY)
    sys.stdout = open(target, "w", encoding="utf-8", errors="backslashreplace", closefd=False)  # noqa: SIM115
    try:
        from cliquecolor.cli.app import run

        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = 128 + signal.SIGINT
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    # Work that a limit left behind may still be running, and a normal exit would wait for its threads.
    os._exit(code)


if __name__ == "__main__":
    main()
