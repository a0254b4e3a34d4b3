"""SAT solvers in child processes, of which only a few live at a time."""

import contextlib
import marshal
import signal
import subprocess
import sys

from cliquecolor.core import processes
from cliquecolor.core.errors import InternalError, MemoryLimitError, option
from cliquecolor.core.limits import Limits, format_size
from cliquecolor.search.sat import worker as sat_worker
from cliquecolor.search.sat.worker import Reply

MOST_CHILDREN = 2  # one for each bound

# C++ aborts when an allocation fails, C may use the null pointer, and the system kills when it runs short.
_OUT_OF_MEMORY = (sat_worker.OUT_OF_MEMORY, 127, -signal.SIGABRT, -signal.SIGSEGV, -9)
_OUT_OF_MEMORY_ON_WINDOWS = (0xC0000409, 0xE06D7363, 0xC0000005)  # abort, an exception of C++, a bad address


def shortage(memory: int) -> MemoryLimitError:
    cause = f"the SAT solver needs more than its {format_size(memory)} of the limit"
    return MemoryLimitError(f"{cause}; raise {option('memory')}")


class Child:
    """A `sat_worker.Session` in a process of its own, which dies with the thread that made it."""

    def __init__(self, variables: int, memory: int, prove: bool = False) -> None:
        self._memory = memory
        arguments = map(str, (variables, memory, prove, *sys.path))
        command = [processes.interpreter(), "-P", "-S", sat_worker.__file__, *arguments]
        self._process = processes.start(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.closed = False

    def solve(self, clauses: bytes, conflicts: int, limits: Limits) -> Reply:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        with limits.on_stop(self._process.kill), processes.unless_dead(), contextlib.suppress(EOFError):
            marshal.dump((clauses, conflicts), requests)
            requests.flush()
            return Reply(*marshal.load(replies))
        limits.check()
        if (code := self._process.wait()) in _OUT_OF_MEMORY + _OUT_OF_MEMORY_ON_WINDOWS:
            raise shortage(self._memory)
        raise InternalError(f"the SAT solver's process ended with code {code}")

    def close(self) -> None:
        self.closed = True
        with processes.unless_dead(), self._process:
            self._process.kill()


class Children:
    """Keeps the solvers within `memory` together, by closing the one that has been idle longest."""

    def __init__(self, memory: int) -> None:
        self.memory = memory // MOST_CHILDREN  # for each
        self._living: list[Child] = []

    def wake(self, child: Child | None, variables: int, prove: bool = False) -> Child:
        """The same child if it still lives, or else a new one that knows no clauses."""
        others = [other for other in self._living if other is not child and not other.closed]
        while len(others) >= MOST_CHILDREN:
            others.pop(0).close()
        if child is None or child.closed:
            child = Child(variables, self.memory, prove)
        self._living = [*others, child]
        return child

    def close(self) -> None:
        for child in self._living:
            child.close()
