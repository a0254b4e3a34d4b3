"""The one verdict on a certificate. Whatever it is handed, it names only a bound that holds."""

import threading
from collections.abc import Iterable, Iterator

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs.checker.claims import check_claims
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.checker.propagation import Checker

_LITERAL_BYTES, _VARIABLE_BYTES = 16, 120  # in the finder of hints and the checker together


def require_formula(variables: int, literals: int, limits: Limits) -> None:
    limits.require(_VARIABLE_BYTES * variables + _LITERAL_BYTES * literals, "the proof's clauses need {}")


class Judge:
    """It checks the claims at once. Unless they are cones, a refutation of their formula has to follow."""

    def __init__(self, problem: Problem, obstruction: Obstruction, limits: Limits) -> None:
        check_claims(problem, obstruction, limits)
        self._obstruction, self._limits = obstruction, limits
        self._clauses = [np.zeros(0, np.int32)]
        self._lemmas: list[Int32s] = []
        self._own = threading.local()
        self._proven = obstruction.heights is not None

    def build_formula(self) -> Iterator[Int32s]:
        """It yields each batch of clauses as it takes it."""
        variables, literals = self._obstruction.variables, 0
        for batch in self._obstruction.batches():
            literals += len(batch)
            require_formula(min(variables, literals), literals, self._limits)
            self._clauses.append(batch)
            yield batch

    def clauses(self, with_lemmas: bool) -> Int32s:
        return np.concatenate(self._clauses + self._lemmas * with_lemmas)

    def take_lemma(self, hinted: Iterable[Int32s]) -> None:
        """Keep the last clause that these steps derive from the formula. Threads may do so at once."""
        if not hasattr(self._own, "checker"):
            self._own.checker = Checker(self._obstruction.variables, self.clauses(with_lemmas=False))
        _follow(self._own.checker, hinted)
        self._lemmas.append(self._own.checker.last)

    def refute(self, hinted: Iterable[Int32s]) -> None:
        """Follow steps from the formula and the lemmas."""
        _follow(checker := Checker(self._obstruction.variables, self.clauses(with_lemmas=True)), hinted)
        self._proven |= checker.refuted

    def lower_bound(self) -> int:
        if not self._proven:
            raise RejectedError("the refutation fails at its end: it never derives the empty clause")
        return self._obstruction.k + 1


def _follow(checker: Checker, hinted: Iterable[Int32s]) -> None:
    if not all(map(checker.follow, hinted)):
        raise RejectedError("the checker does not confirm the hints that were found for it")
