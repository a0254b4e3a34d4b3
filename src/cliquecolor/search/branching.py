"""Two colors by plain branching with unit propagation, for few vertices in very many cliques.

A SAT solver spends most of its time on such formulas walking its watch lists, and what it learns helps
little. Here a bit stands for each clique, so coloring a vertex updates 64 cliques at a stroke. The vertex to
branch on is the one that brings the most cliques close to forcing a color, whichever color it takes.
"""

from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Verdict
from cliquecolor.search.planes import Planes

NAME = "branching"

_MOST_VERTICES = 1024
_CROWDED = 20  # cliques through the average vertex
_LARGEST = 15  # vertices in a clique, as four bits can count; larger ones are left to a check at the end
_SECONDS_PER_STEP = 1.2e-9


def suits(constraints: Constraints, limits: Limits) -> bool:
    domains, cliques, graph, _ = constraints
    crowded = len(cliques.members) >= _CROWDED * domains.n
    fits = crowded and domains.n * (len(cliques) + 4 * domains.n) <= limits.memory // 8
    return graph is None and domains.symmetric and domains.k == 2 and domains.n <= _MOST_VERTICES and fits


class Branching:
    """A search that goes on where its last round ended."""

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        self._all, self._limits = constraints.cliques, limits
        self._planes = fastest(Planes)(constraints.domains.n, self._all.select(self._all.sizes <= _LARGEST))
        self._given_up = False

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        over = not self._given_up and self._planes.search(int(seconds / _SECONDS_PER_STEP), self._limits.flag)
        self._limits.check()
        if not over:
            return None
        if not self._planes.colored:
            return Verdict(None, NAME)
        self._given_up = bool(self._all.monochromatic(self._planes.colors).any())
        return None if self._given_up else Verdict(self._planes.colors, NAME)
