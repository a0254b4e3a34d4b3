"""Local search for a coloring: recolor a vertex of a monochromatic clique, until there is none.

A move may not be undone at once, as in tabu search, and cliques that stay violated gain weight, as in the
breakout method. The weights also show where the cliques are hardest to satisfy.
"""

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s, distinct, owners
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints, Referee
from cliquecolor.search.moves import Walker
from cliquecolor.search.rounds import Verdict

NAME = "local-search"

_SECONDS_PER_STEP = 8e-9
_MOST_COLORS = 256


def fits(constraints: Constraints, limits: Limits) -> bool:
    """Whether the tables, which have a column for each color, are small enough."""
    domains, cliques = constraints.domains, constraints.cliques
    k = domains.k if domains.symmetric else len(distinct(domains.colors))
    return k <= _MOST_COLORS and _bytes(domains.n, cliques, k) <= limits.memory // 4


def _bytes(n: int, cliques: Cliques, k: int) -> int:
    return 16 * n * (k + 2) + 4 * len(cliques) * (k + 5) + 8 * len(cliques.members)


class LocalSearch:
    """A walk over the colorings, which goes on where its last round ended.

    No domain may be empty. It starts from the colors in `hint`, and colors greedily where that has a zero.
    """

    def __init__(
        self, constraints: Constraints, limits: Limits, seed: int, hint: Int32s | None = None
    ) -> None:
        domains = self._domains = constraints.domains
        self._limits = limits
        self._referee = Referee(constraints, limits)
        self._palette = (
            np.arange(1, domains.k + 1, dtype=np.int32) if domains.symmetric else distinct(domains.colors)
        )
        self.cliques = constraints.cliques
        hint = np.zeros(domains.n, np.int32) if hint is None else hint
        wanted = np.where(hint, np.searchsorted(self._palette, hint), -1).astype(np.int32)
        self._walker = self._start(wanted, np.zeros(0, np.int32), seed % 2**64)

    @property
    def colors(self) -> Int32s:
        """The current coloring, which may leave cliques monochromatic."""
        return self._palette[self._walker.colors]

    @property
    def weights(self) -> Int32s:
        return self._walker.weights

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        while seconds > 0:
            seconds = _SECONDS_PER_STEP * self._walker.walk(
                int(seconds / _SECONDS_PER_STEP), self._limits.flag
            )
            self._limits.check()
            if self._walker.violations:
                return None
            violated, checking = self._referee.violated(self.colors)
            if violated is None:
                return None
            if not len(violated):
                return Verdict(self.colors, NAME)
            self._learn(violated)
            seconds -= checking + 2e-8 * len(self.cliques.members)
        return None

    def _learn(self, violated: Cliques) -> None:
        weights = self.weights
        if _bytes(self._domains.n, self.cliques, len(self._palette)) > self._limits.memory // 4:
            keep = np.arange(len(weights)) >= len(weights) // 2  # the older half can be found again
            self.cliques, weights = self.cliques.select(keep), weights[keep]
        self.cliques = Cliques.concatenate([self.cliques, violated])
        self._walker = self._start(self._walker.colors, weights, self._walker.random)

    def _start(self, wanted: Int32s, weights: Int32s, random: int) -> Walker:
        domains = self._domains
        self.incidence = self.cliques.incidence(domains.n)
        allowed = np.full((domains.n, len(self._palette)), domains.symmetric)
        if not domains.symmetric:
            allowed[owners(domains.starts), np.searchsorted(self._palette, domains.colors)] = True
        urgency = np.diff(self.incidence.first) + len(self.cliques) * (wanted >= 0)
        order = np.argsort(-urgency, kind="stable").astype(np.int32)
        return Walker(self.incidence, allowed, order, wanted, weights, random)
