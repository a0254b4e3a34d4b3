"""A refutation for other checkers: its formula as DIMACS, and its hinted steps as LRAT."""

from typing import IO

import numpy as np

from cliquecolor.core.arrays import Int32s, owners
from cliquecolor.formats.text.literals import spell
from cliquecolor.proofs.lrat import Resolver
from cliquecolor.proofs.steps import count


def write_cnf(variables: int, formula: Int32s, file: IO[bytes]) -> None:
    """Checkers refuse a repeated literal, and an empty clause. For that, a new variable is true and false."""
    starts = np.append(0, np.flatnonzero(formula == 0) + 1)
    firsts = np.unique(owners(starts).astype(np.int64) << 32 | formula.view(np.uint32), return_index=True)[1]
    clauses = formula[np.sort(firsts)]
    empty = np.flatnonzero((clauses == 0) & (np.roll(clauses, 1) == 0))
    if len(empty):
        variables += 1
        clauses = np.append(np.insert(clauses, empty, variables), np.array([-variables, 0], np.int32))
    file.write(b"p cnf %d %d\n" % (variables, count(clauses)))
    file.write(spell(clauses))


class LratWriter:
    """It listens to the checking of a refutation."""

    def __init__(self, variables: int, formula: Int32s, file: IO[bytes]) -> None:
        sizes = np.diff(np.flatnonzero(formula == 0), prepend=-1)
        self._file, self._resolver = file, Resolver(variables, formula)
        self._is_over = bool((sizes == 1).any())
        if self._is_over:
            file.write(b"%d 0 %d %d 0\n" % (len(sizes) + 2, len(sizes) + 1, sizes.argmin() + 1))

    def hear(self, steps: Int32s) -> None:
        if self._is_over:
            return
        rows, spent = self._resolver.lines(steps)
        text = np.frombuffer(bytearray(spell(rows)), np.uint8)
        text[np.flatnonzero(text == ord("\n"))[::2]] = ord(" ")
        self._file.write(text.tobytes())
        self._is_over = self._resolver.refuted
        if spent and not self._is_over:
            self._file.write(b"%d d %b" % (self._resolver.last, spell(np.array([*spent, 0], np.int32))))
