"""Child processes and pipes, which Windows treats in its own way."""

import contextlib
import subprocess
import sys
from collections.abc import Iterator, Sequence

from cliquecolor.core.errors import is_broken_pipe

_CREATE_NEW_PROCESS_GROUP = 0x200


def start(command: Sequence[str], stdin: int, stderr: int) -> "subprocess.Popen[bytes]":
    """Start a child whose output we read. Ctrl-C does not reach it: that would look like its failure."""
    on_windows = sys.platform == "win32"
    return subprocess.Popen(
        command,
        stdin=stdin,
        stdout=subprocess.PIPE,
        stderr=stderr,
        start_new_session=not on_windows,
        creationflags=_CREATE_NEW_PROCESS_GROUP if on_windows else 0,
    )


@contextlib.contextmanager
def unless_dead() -> Iterator[None]:
    """Leave the block quietly if it writes to a child that has died."""
    try:
        yield
    except OSError as error:
        if not is_broken_pipe(error):
            raise
