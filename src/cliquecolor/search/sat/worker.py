"""CaDiCaL behind one call, and the program that serves that call from a child process.

CaDiCaL holds the GIL and cannot be interrupted. In a process of its own it has its own core and its own cap
on memory, and can be killed. To start quickly, this file runs as a script and imports nothing of ours.
"""

import contextlib
import errno
import marshal
import os
import signal
import sys
from array import array
from typing import NamedTuple

UNKNOWN, SATISFIABLE, UNSATISFIABLE = range(3)
OUT_OF_MEMORY = 3  # an exit code

_PR_SET_PDEATHSIG = 1
_PROBE = 4096  # bytes
_SLACK = 16 << 20  # bytes of address space that are reserved and never used


class Reply(NamedTuple):
    status: int
    conflicts: int  # spent on this call
    model: bytes  # a byte for each variable, if the status is SATISFIABLE
    proof: bytes  # on request, the binary DRAT written since the last reply
    errno: int = 0  # why some of that is lost


class Session:
    """An incremental solver."""

    def __init__(self, variables: int, prove: bool = False) -> None:
        from pysat.solvers import Cadical195

        self._variables = variables
        self._conflicts = self._errno = 0
        try:
            self._solver = Cadical195(with_proof=prove)
        except OSError as error:
            self._solver, self._errno = Cadical195(), error.errno or errno.EIO
        if prove:  # it would take eliminated clauses back for later calls, and DRAT cannot
            self._solver.configure({"elim": 0})

    def solve(self, clauses: bytes, conflicts: int) -> Reply:
        """Add clauses, each ended by a zero, and search for at most so many conflicts.

        Literals after the last zero are assumed, for this call alone.
        """
        solver, clause = self._solver, []
        for literal in array("i", clauses):
            if literal:
                clause.append(literal)
            else:
                solver.add_clause(clause)
                clause.clear()
        solver.conf_budget(conflicts)
        answer = solver.solve_limited(clause)
        before, self._conflicts = self._conflicts, solver.accum_stats()["conflicts"]
        status = UNKNOWN if answer is None else SATISFIABLE if answer else UNSATISFIABLE
        model = bytes(literal > 0 for literal in solver.get_model()) if answer else b""
        model, proof = model.ljust(self._variables * bool(answer), b"\0")[: self._variables], self._proof()
        return Reply(status, self._conflicts - before, model, proof, self._errno)

    def _proof(self) -> bytes:
        """PySAT's `get_proof` would turn all of it into text each time, byte by byte.

        The solver ignores a write that fails. So the file has to take a little more, and is then emptied.
        """
        import pysolvers  # type: ignore[import-not-found]

        if not (file := self._solver.prfile):
            return b""
        pysolvers.flushpr(self._solver.prfp)
        with open(file.fileno(), "r+b", buffering=0, closefd=False) as log:
            log.seek(0)
            proof = log.readall()
            try:
                log.write(bytes(_PROBE))
                log.write(bytes(_PROBE))
            except OSError as error:
                self._errno = error.errno or errno.EIO
            log.seek(0)
            log.truncate()
        return b"" if self._errno else proof

    def close(self) -> None:
        self._solver.delete()


def _confine(memory: int) -> None:
    """Die with the parent, and take no more than `memory` bytes beyond those in use.

    Only Linux offers both. Elsewhere the child ends after its current call, when it finds the pipe closed.
    """
    if sys.platform == "linux":
        with contextlib.suppress(ImportError, OSError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        with contextlib.suppress(OSError, ValueError, OverflowError):
            import resource

            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            with open("/proc/self/statm") as sizes:
                cap = int(sizes.read().split()[0]) * resource.getpagesize() + memory + _SLACK
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


def _serve(variables: int, memory: int, prove: bool) -> None:
    requests, replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that nothing the solver prints can pass for a reply
    session = Session(variables, prove)
    _confine(memory)
    while requests.peek(1):
        marshal.dump(tuple(session.solve(*marshal.load(requests))), replies)
        replies.flush()


if __name__ == "__main__":
    sys.path[:] = sys.argv[4:]
    try:
        _serve(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3] == "True")
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
