"""A search decides one k in rounds.

Their length is counted in work and not by the clock, so the same input always gives the same coloring.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from cliquecolor.cliques.evidence import Explanation, Pattern
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s


class Verdict(NamedTuple):
    """On one k. A refutation says nothing of any other, but by a pattern that has passed the checker."""

    colors: Int32s | None  # None if k colors do not suffice
    by: str
    width: int | None = None  # of the decomposition that was used
    why: Explanation | None = None  # of a refutation, if a proof is wanted and it can give one
    pattern: Pattern | None = None  # of a refutation that has one

    def map(self, change: Callable[[Int32s], Int32s]) -> "Verdict":
        """The same verdict, with its coloring, if it has one, changed."""
        return self if self.colors is None else self._replace(colors=change(self.colors))


Search: TypeAlias = Callable[[], Verdict | None]  # each call is a round, until one gives the verdict


def length(round: int) -> float:
    """How long a round is, in seconds of a typical machine."""
    return tuning.ROUNDS[min(round, len(tuning.ROUNDS) - 1)]
