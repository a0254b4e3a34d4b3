"""Finding the hints for the checker. Steps come in batches of DIMACS literals, with a zero after each."""

from collections.abc import Iterable, Iterator

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.judge import require_formula
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.hints import Hinter


def count(steps: Int32s) -> int:
    return int(np.count_nonzero(steps == 0))


def hinted(variables: int, formula: Int32s, steps: Iterable[Int32s], limits: Limits) -> Iterator[Int32s]:
    """The same refutation with hints, as the checker takes it."""
    require_formula(variables, len(formula) + 16 * count(formula), limits)
    hinter, done = Hinter(variables, formula), 0
    for batch in steps:
        start = 0
        while start < len(batch):
            found, start, failed = hinter.hints(batch, start, limits.flag)
            limits.check()
            require_formula(variables, hinter.held, limits)
            if failed:
                line = done + count(batch[:start]) + 1
                cause = "unit propagation does not confirm the clause"
                raise RejectedError(f"the refutation fails at its line {line}: {cause}")
            yield found
        done += count(batch)
