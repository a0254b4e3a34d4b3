"""Child processes and pipes, which Windows treats in its own way."""

import contextlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence

from cliquecolor.core.errors import InputError, is_broken_pipe

_CREATE_NEW_PROCESS_GROUP = 0x200


def start(command: Sequence[str], stdin: int, stderr: int) -> "subprocess.Popen[bytes]":
    """Start a child whose output we read. Ctrl-C does not reach it: that would look like its failure."""
    on_windows = sys.platform == "win32"
    try:
        return subprocess.Popen(
            command,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=stderr,
            start_new_session=not on_windows,
            creationflags=_CREATE_NEW_PROCESS_GROUP if on_windows else 0,
        )
    except OSError as error:
        raise InputError(f"cannot start the program: {error.strerror}", command[0]) from None


def interpreter() -> str:
    """This Python. Where it is embedded, `sys.executable` is empty, and it is sought in its installation."""
    name = "python" if sys.platform == "win32" else "python{}.{}".format(*sys.version_info)
    folders = os.pathsep.join((os.path.join(sys.base_exec_prefix, "bin"), sys.base_exec_prefix))
    if path := sys.executable or shutil.which(name, path=folders):
        return path
    raise InputError("the SAT solver runs in a Python process, but `sys.executable` is empty; set it")


@contextlib.contextmanager
def unless_dead() -> Iterator[None]:
    """Leave the block quietly if it writes to a child that has died."""
    try:
        yield
    except OSError as error:
        if not is_broken_pipe(error):
            raise
