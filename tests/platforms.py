"""What the tests must do in another way on Windows."""

import contextlib
import os
import signal
import subprocess
import sys

import pytest

WINDOWS = sys.platform == "win32"

# Windows sends Ctrl-C only to a whole console. So the command raises the signal itself, on a new thread too.
_AWAITING_A_CUE = """
import os, signal, threading, time
from cliquecolor.__main__ import main
def interrupt():
    while not os.path.exists("ctrl-c"):
        time.sleep(0.02)
    signal.raise_signal(signal.SIGINT)
threading.Thread(target=interrupt).start()
main()
"""


@contextlib.contextmanager
def interruptible(folder, *arguments):
    """The running command, and a function that presses Ctrl-C."""
    program, pipe = ["-c", _AWAITING_A_CUE] if WINDOWS else ["-m", "cliquecolor"], subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, *program, *arguments], cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe
    ) as process:
        interrupt = (folder / "ctrl-c").touch if WINDOWS else lambda: process.send_signal(signal.SIGINT)
        try:
            yield process, interrupt
            process.wait(60)
        finally:
            process.kill()


def not_on_windows(reason):
    return pytest.mark.skipif(WINDOWS, reason=f"Windows {reason}")


def symlink(target, name):
    try:
        os.symlink(target, name, target_is_directory=os.path.isdir(target))
    except OSError:
        if not WINDOWS:
            raise
    if WINDOWS and not os.path.islink(name):
        pytest.skip("a symbolic link needs a privilege on Windows, and Wine makes none")
