"""A search decides one k in rounds, of which the first are tiny.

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

    @property
    def explanation(self) -> Explanation | None:
        return self.pattern.evidence if self.pattern and self.pattern.heights else self.why


Step: TypeAlias = Callable[[float], Verdict | None]  # it goes on for about so many seconds, or to its verdict


def length(round: int) -> float:
    """How long a round is, in seconds of a typical machine."""
    return min(tuning.FIRST_ROUND * 2.0 ** min(round, 60), tuning.LONGEST_ROUND)
