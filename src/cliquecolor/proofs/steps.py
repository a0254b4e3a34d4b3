"""Refutations in batches. Each is an array of DIMACS literals, with a zero after each step."""

import os
import tempfile
import threading
import weakref
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.claims import RejectedError
from cliquecolor.proofs.hints import Hinter

BATCH = 1 << 18  # numbers

_IN_MEMORY = 8 << 20
_LITERAL_BYTES, _VARIABLE_BYTES = 16, 120  # in the finder of hints and the checker together


def flat(clauses: Iterable[Iterable[int]]) -> Int32s:
    return np.fromiter(chain.from_iterable((*clause, 0) for clause in clauses), np.int32)


def batches(clauses: Iterable[Iterable[int]]) -> Iterator[Int32s]:
    batch: list[int] = []
    for clause in clauses:
        batch += clause
        batch.append(0)
        if len(batch) >= BATCH:
            yield np.array(batch, np.int32)
            batch.clear()
    yield np.array(batch, np.int32)


def require_formula(variables: int, literals: int, limits: Limits) -> None:
    limits.require(_VARIABLE_BYTES * variables + _LITERAL_BYTES * literals, "the proof's clauses need {}")


def hinted(variables: int, formula: Int32s, steps: Iterable[Int32s], limits: Limits) -> Iterator[Int32s]:
    """The same refutation with hints, as the checker takes it."""
    require_formula(variables, len(formula) + 16 * int(np.count_nonzero(formula == 0)), limits)
    hinter, done = Hinter(variables, formula), 0
    for batch in steps:
        start = 0
        while start < len(batch):
            found, start, failed = hinter.hints(batch, start, limits.flag)
            limits.check()
            require_formula(variables, hinter.held, limits)
            if failed:
                line = done + np.count_nonzero(batch[:start] == 0) + 1
                raise RejectedError(
                    f"the refutation fails at its line {line}: unit propagation does not confirm the clause"
                )
            yield found
        done += int(np.count_nonzero(batch == 0))


class Spool:
    """A list of batches, which moves to a temporary file as it grows. Threads may share it."""

    def __init__(self, first: Iterable[Int32s] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115  (closed with the spool)
        weakref.finalize(self, self._file.close)
        self._spans: list[tuple[int, int]] = []
        self._lock = threading.Lock()
        for batch in first:
            self.add(batch)

    def add(self, batch: Int32s) -> int:
        """Returns its index."""
        with self._lock:
            self._spans.append((self._file.seek(0, os.SEEK_END), self._file.write(batch.tobytes())))
            return len(self._spans) - 1

    def __len__(self) -> int:
        return len(self._spans)

    def __getitem__(self, index: int) -> Int32s:
        with self._lock:
            start, size = self._spans[index]
            self._file.seek(start)
            return np.frombuffer(self._file.read(size), np.int32)

    def __iter__(self) -> Iterator[Int32s]:
        return map(self.__getitem__, range(len(self)))
