"""Local search on listed cliques: recolor a vertex of a monochromatic clique, until there is none.

No move makes matters worse. Instead, cliques that stay violated gain weight, as in the breakout method, so
the walk makes its own noise, and only where it is stuck.
"""

import numpy as np

from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array, Bools, Int32s, distinct, owners
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.moves import Walker
from cliquecolor.search.rounds import Verdict

NAME = "local-search"


def fits(constraints: Constraints, limits: Limits) -> bool:
    """Whether the cliques are listed, and the tables, with a column for each color, are small enough."""
    domains, cliques, family = constraints
    k = len(palette_of(domains))
    size = 8 * domains.n * (k + 3) + 4 * len(cliques) * (k + 5) + 8 * len(cliques.members)
    return not family and k <= tuning.WALK_COLORS and size <= limits.memory // 4


def palette_of(domains: Domains) -> Int32s:
    return domains.palette if domains.symmetric else distinct(domains.colors)


def columns(domains: Domains) -> tuple[Int32s, Bools]:
    """The colors that occur; and for each vertex a row that says which of them it may take."""
    palette = palette_of(domains)
    allowed = np.full((domains.n, len(palette)), domains.symmetric)
    if not domains.symmetric:
        allowed[owners(domains.starts), np.searchsorted(palette, domains.colors)] = True
    return palette, allowed


class LocalSearch:
    """A walk over the colorings, which goes on where its last round ended.

    No domain may be empty. It starts from the colors in `hint`, and greedily where it cannot take those.
    """

    def __init__(
        self, constraints: Constraints, limits: Limits, seed: int, hint: Int32s | None = None
    ) -> None:
        domains, cliques, _ = constraints
        incidence = cliques.incidence(domains.n)
        self._cliques, self._limits = cliques, limits
        self._palette, allowed = columns(domains)
        hint = np.zeros(domains.n, np.int32) if hint is None else hint
        places = np.searchsorted(self._palette[:-1], hint)
        is_open = (self._palette[places] == hint) & allowed[np.arange(domains.n), places]
        colors, rest = np.where(is_open, places, -1).astype(np.int32), np.flatnonzero(~is_open)
        order = rest[np.argsort(-np.diff(incidence.first)[rest], kind="stable")].astype(np.int32)
        self._walker = Walker(incidence, allowed, colors, order, seed % 2**64)

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        walker = self._walker
        walker.walk(int(seconds / costs.walk_step(walker.violations)), self._limits.flag)
        self._limits.check()
        return None if walker.violations else Verdict(self._palette[walker.color], NAME)

    @property
    def is_close(self) -> bool:
        return self._walker.violations <= 1 + tuning.CLOSE * len(self._walker.color)

    def trouble(self) -> Array:
        """For each vertex, the weight that its cliques have gained of late."""
        weights = np.repeat(self._walker.weight, self._cliques.sizes)
        return np.bincount(self._cliques.members, weights - weights.min(), len(self._walker.color))
