"""Local search for a coloring: recolor a vertex of a monochromatic clique, until there is none.

A move may not be undone at once, as in tabu search, and cliques that stay violated gain weight, as in the
breakout method. The weights also show where the cliques are hardest to satisfy.
"""

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, Int64s, owners
from cliquecolor.core.bits import random_state
from cliquecolor.core.jit import fast
from cliquecolor.core.limits import Limits
from cliquecolor.search import local_kernels as kernels
from cliquecolor.search.constraints import Constraints, Referee
from cliquecolor.search.incidence import incidence
from cliquecolor.search.ladder import Verdict

NAME = "local-search"

_SECONDS_PER_STEP = 8e-9
_MOST_COLORS = 256


def fits(constraints: Constraints, limits: Limits) -> bool:
    """Whether the tables, which have a column for each color, are small enough."""
    domains, cliques = constraints.domains, constraints.cliques
    k = domains.k if domains.symmetric else len(np.unique(domains.colors))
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
            np.arange(1, domains.k + 1, dtype=np.int32) if domains.symmetric else np.unique(domains.colors)
        )
        self._random = random_state(seed)
        self.cliques = constraints.cliques
        hint = np.zeros(domains.n, np.int32) if hint is None else hint
        wanted = np.where(hint, np.searchsorted(self._palette, hint), -1).astype(np.int32)
        self._state = self._start(wanted, np.zeros(0, np.int32))

    @property
    def colors(self) -> Int32s:
        """The current coloring, which may leave cliques monochromatic."""
        return self._palette[self._state.color]

    @property
    def weights(self) -> Int32s:
        return self._state.weight

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        while seconds > 0:
            steps = int(seconds / _SECONDS_PER_STEP)
            seconds = _SECONDS_PER_STEP * fast(kernels.walk, steps)(self._state, steps, self._limits.flag)
            self._limits.check()
            if self._state.tally[kernels.VIOLATED]:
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
        self._state = self._start(self._state.color, weights)

    def _start(self, wanted: Int32s, weights: Array) -> kernels.State:
        cliques, n, k = self.cliques, self._domains.n, len(self._palette)
        self.incidence = incidence(n, cliques)
        weight = np.full(len(cliques), kernels.WEIGHT, np.int32)
        weight[: len(weights)] = weights
        state = kernels.State(
            k,
            *self.incidence,
            weight=weight,
            color=np.full(n, -1, np.int32),
            missing=np.empty(len(cliques) * k, np.int32),
            cost=self._barred(),
            free_at=np.zeros(n * k, np.int64),
            violated=np.empty(len(cliques), np.int32),
            place=np.empty(len(cliques), np.int32),
            tally=np.zeros(3, np.int64),
            random=self._random,
        )
        order = np.argsort(
            -np.diff(self.incidence.first) - len(cliques) * (wanted >= 0), kind="stable"
        ).astype(np.int32)
        fast(kernels.start, 20 * len(cliques.members) + 10 * n * k)(state, wanted, order)
        return state

    def _barred(self) -> Int64s:
        domains, k = self._domains, len(self._palette)
        if domains.symmetric:
            return np.zeros(domains.n * k, np.int64)
        cost = np.full((domains.n, k), kernels.BARRED, np.int64)
        cost[owners(domains.starts), np.searchsorted(self._palette, domains.colors)] = 0
        return cost.ravel()
