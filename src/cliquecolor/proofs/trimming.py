"""Cutting a solver's refutation down to what it needs.

The checker is written in Python and checks every lemma. So the lemmas that lead nowhere are dropped, and each
clause is deleted right after its last use. The cliques that play no part come to light in the same pass.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, Bools, Int32s, Int64s, offsets, runs, scrambled
from cliquecolor.core.errors import InternalError
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.backward import last_uses
from cliquecolor.proofs.certificate import Formula

BYTES_PER_BYTE = 48  # the memory that trimming takes for each byte of binary DRAT

_DELETION = ord("d")


class Steps(NamedTuple):
    """Clauses to add or delete. Step i is `literals[starts[i]:starts[i + 1]]`, numbered as in binary DRAT."""

    starts: Int64s
    literals: Int32s
    deletes: Bools

    def select(self, steps: Array) -> "Steps":
        sizes = np.diff(self.starts)[steps]
        return Steps(offsets(sizes), self.literals[runs(self.starts[steps], sizes)], self.deletes[steps])


class Trimmed(NamedTuple):
    core: Steps  # the clauses of the formula that are needed
    refutation: Steps


def trim(formula: Formula, binary_drat: bytes, limits: Limits) -> Trimmed:
    """Trim a refutation by unit propagation of a formula that has no empty clause."""
    steps = _read(formula, binary_drat)
    added = steps.select(np.flatnonzero(~steps.deletes))
    originals = int(np.count_nonzero(formula.clauses == 0))
    limits.report("trimming the refutation")
    last_use = last_uses(
        added.starts, added.literals, _deaths(steps), originals, formula.variables, limits.flag
    )
    limits.check()
    if last_use is None:
        raise InternalError("the solver's refutation does not hold")
    needed = np.flatnonzero(last_use)
    lemmas = needed[needed >= originals]
    # A checker may keep what follows from unit clauses, so it ignores their deletion.
    spent = needed[(np.diff(added.starts)[needed] > 1) & (last_use[needed] < lemmas[-1])]
    order = np.argsort(np.concatenate((lemmas, last_use[spent])), kind="stable")
    refutation = added.select(np.concatenate((lemmas, spent))[order])._replace(deletes=order >= len(lemmas))
    return Trimmed(added.select(needed[needed < originals]), refutation)


def _read(formula: Formula, binary_drat: bytes) -> Steps:
    """The formula's clauses and the refutation's steps, up to its first empty clause."""
    data = np.frombuffer(binary_drat + b"a\0", np.uint8)  # a solver may leave out the empty clause
    # A number is written seven bits a byte, lowest first, and the top bit is set in all bytes but its last.
    ends = np.flatnonzero(data < 128)
    numbers = data[ends].astype(np.int32)
    longer = np.arange(len(ends))
    for back in range(1, 5):
        longer = longer[data[ends[longer] - back] >= 128]
        numbers[longer] = numbers[longer] << 7 | data[ends[longer] - back] & 127
    kinds = np.append(0, np.flatnonzero(numbers == 0)[:-1] + 1)
    dimacs = formula.clauses
    literals = np.concatenate((2 * np.abs(dimacs) + (dimacs < 0), np.delete(numbers, kinds)), dtype=np.int32)
    sizes = np.diff(np.flatnonzero(literals == 0), prepend=-1) - 1
    deletes = np.append(np.zeros(len(sizes) - len(kinds), bool), numbers[kinds] == _DELETION)
    count = np.flatnonzero((sizes == 0) & ~deletes)[0] + 1
    starts = offsets(sizes[:count])
    return Steps(starts, literals[literals != 0][: starts[-1]], deletes[:count])


def _deaths(steps: Steps) -> Int32s:
    """For each added clause, how many had been added when it was deleted.

    Clauses are matched by a hash. A collision could only make the trimming fail, never a check pass.
    """
    codes = scrambled(int(steps.literals.max()) + 1, 0)
    keys = np.diff(offsets(codes[steps.literals])[steps.starts])
    deaths = np.full(np.count_nonzero(~steps.deletes), len(keys), np.int32)
    alive: dict[int, list[int]] = {}
    added = 0
    for key, deletes in zip(keys.tolist(), steps.deletes.tolist(), strict=True):
        if not deletes:
            alive.setdefault(key, []).append(added)
            added += 1
        elif key in alive:
            deaths[alive[key].pop()] = added
            if not alive[key]:
                del alive[key]
    return deaths
