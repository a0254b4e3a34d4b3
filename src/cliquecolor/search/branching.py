"""Two colors by plain branching with unit propagation, for few vertices in very many cliques.

A SAT solver spends most of its time on such formulas walking its watch lists, and what it learns helps
little. Here a bit stands for each clique, so coloring a vertex updates 64 cliques at a stroke. The vertex to
branch on is the one that brings the most cliques close to forcing a color, whichever color it takes.
"""

from collections.abc import Sequence

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.tasks import Choice, Conquest
from cliquecolor.search.planes import Planes
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.symmetry.least import Symmetry

NAME = "branching"

_MOST_VERTICES = 1024
_CROWDED = 20  # cliques through the average vertex
_SECONDS_PER_STEP = 6e-10
_SYMMETRY_SECONDS = 0.08


def could_suit(constraints: Constraints) -> bool:
    """Whether it suits, once all the cliques are listed and turn out to be neither too few nor too many."""
    domains = constraints.domains
    return domains.symmetric and domains.k == 2 and domains.n <= _MOST_VERTICES


def suits(constraints: Constraints, limits: Limits) -> bool:
    domains, cliques, family = constraints
    if family or not could_suit(constraints) or _bytes(constraints) > limits.memory // 4:
        return False
    # What SAT learns pays where there is structure, and that comes with pairs.
    return len(cliques.members) >= _CROWDED * domains.n or bool(cliques.sizes.min(initial=3) > 2)


def conquest(constraints: Constraints, limits: Limits, seed: int) -> Conquest:
    symmetry = Symmetry.find(constraints, _SYMMETRY_SECONDS, limits, by_orbits=True)
    budget = 0.02 + 1e-6 * len(constraints.cliques)
    return Conquest(NAME, Brancher, constraints, symmetry, seed, _bytes(constraints), budget)


def _bytes(constraints: Constraints) -> int:
    return (3 * constraints.domains.n // 2 + 100) * (len(constraints.cliques) + 8192)


class Brancher:
    def __init__(self, job: Conquest, limits: Limits) -> None:
        self._planes = fastest(Planes)(job.constraints.domains.n, job.constraints.cliques)
        self._limits = limits

    @property
    def work(self) -> float:
        return _SECONDS_PER_STEP * self._planes.steps

    @property
    def traced(self) -> int:
        return self._planes.traced

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        return self._planes.branch(cube)

    def decide(self, cube: Sequence[Choice], seconds: float, trace: Int32s | None = None) -> Verdict | None:
        found = self._planes.search(cube, int(seconds / _SECONDS_PER_STEP), self._limits.flag, trace)
        self._limits.check()
        return None if found is None else Verdict(self._planes.colors if found else None, NAME)

    def close(self) -> None:
        pass
