"""Finding the hints for the checker. Steps come in batches of DIMACS literals, with a zero after each."""

from collections.abc import Iterable, Iterator

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.judge import require_formula
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.hints import Hinter
from cliquecolor.proofs.replay import MOST_VERTICES, Replay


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


class Replayer:
    """It finds the hints for trees, on one thread. The formula has so many `clauses`."""

    def __init__(self, obstruction: Obstruction, clauses: int, limits: Limits) -> None:
        n, cliques = len(obstruction.names), Cliques.from_lists(obstruction.cliques)
        if not obstruction.binary or n > MOST_VERTICES or cliques.sizes.min(initial=2) < 2:
            raise RejectedError(f"trees are for two colors, up to {MOST_VERTICES} vertices and no singletons")
        limits.require(self.size(obstruction), "replaying a tree needs {}")
        self._replay, self._limits = fastest(Replay)(n, cliques, clauses), limits

    @staticmethod
    def size(obstruction: Obstruction) -> int:
        n = len(obstruction.names)
        return (3 * n // 2 + 200) * (len(obstruction.cliques) + 8192) + 2 * n * n

    def hinted(self, number: int, tree: Int32s) -> Iterator[Int32s]:
        holds = self._replay.begin(tree)
        while holds and not self._replay.ended:
            batch = self._replay.hints(self._limits.flag)
            self._limits.check()
            if holds := batch is not None:
                yield batch
        if not holds:
            raise RejectedError(f"tree {number} fails: unit propagation does not refute its cube along it")
