"""Two colors by plain branching with unit propagation, for few vertices in very many cliques.

A SAT solver spends most of its time on such formulas walking its watch lists, and what it learns helps
little. Here a bit stands for each clique, so coloring a vertex updates 64 cliques at a stroke. The vertex to
branch on is the one that brings the most cliques close to forcing a color, whichever color it takes.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.builds import fastest
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.grounds import Choice, Grounds
from cliquecolor.search.cubes.tasks import Conquest, Idle
from cliquecolor.search.planes import Planes
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.symmetry.least import Symmetry

NAME = "branching"

_TRACE = 1 << 23  # branches below one cube; with more it is cut


def could_suit(constraints: Constraints) -> bool:
    """Whether it suits, once all the cliques are listed and turn out to be neither too few nor too many."""
    return constraints.domains.binary and constraints.domains.n <= tuning.BRANCHING_VERTICES


def suits(constraints: Constraints, limits: Limits) -> bool:
    domains, cliques, _ = constraints
    if not fits(constraints, limits):
        return False
    # What SAT learns pays where there is structure, and that comes with pairs.
    has_pairs = bool((cliques.sizes <= 2).any())
    return not has_pairs or len(cliques.members) >= tuning.BRANCHING_CROWDED * domains.n


def conquest(constraints: Constraints, limits: Limits, seed: int) -> Conquest:
    symmetry = Symmetry.find(constraints, tuning.BRANCHING_SYMMETRY, limits, by_orbits=True)
    memory, budget = _bytes(constraints), costs.branching_task(len(constraints.cliques))
    solver = partial(_brancher, Idle())
    return Conquest(NAME, solver, constraints, symmetry, seed, memory, budget, is_light=True)


class Brief:
    """With no cubes and no search for symmetry, for what takes less time than those. A round starts over."""

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        self._constraints, self._brancher = constraints, Brancher(constraints, limits)
        self._longest = 0.0

    def step(self, seconds: float) -> Verdict | None:
        domains, cliques, _ = self._constraints
        if self._longest and not self._longest < seconds <= tuning.LATER:
            return None
        self._longest, first = seconds, int(np.bincount(cliques.members).argmax())
        verdict = self._brancher.decide([(first, 1)], seconds)
        if not verdict or not domains.traced:
            return verdict
        evidence = Evidence(domains, cliques, trees=self._brancher.grounds().trees, order=[first], ordered=1)
        return verdict._replace(why=lambda _: evidence)


def _brancher(idle: Idle[Planes], job: Conquest, limits: Limits) -> Brancher:
    """Laying out the cliques takes a sixth of a short task."""
    return Brancher(job.constraints, limits, idle)


def fits(constraints: Constraints, limits: Limits) -> bool:
    return not constraints.family and could_suit(constraints) and _bytes(constraints) <= limits.memory // 4


def _bytes(constraints: Constraints) -> int:
    return (3 * constraints.domains.n // 2 + 100) * (len(constraints.cliques) + 8192)


class Brancher:
    def __init__(self, constraints: Constraints, limits: Limits, idle: Idle[Planes] | None = None) -> None:
        self._idle, self._limits = Idle[Planes]() if idle is None else idle, limits
        self._planes = self._idle.take(lambda: fastest(Planes)(constraints.domains.n, constraints.cliques))
        self._trace = np.empty(_TRACE, np.int16) if constraints.domains.traced else None
        self._trees: list[Array] = []

    @property
    def work(self) -> float:
        return costs.BRANCHING_STEP * self._planes.steps

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        return self._planes.branch(cube)

    def decide(self, cube: Sequence[Choice], seconds: float) -> Verdict | None:
        planes = self._planes
        found = planes.search(cube, int(seconds / costs.BRANCHING_STEP), self._limits.flag, self._trace)
        self._limits.check()
        if found is False and self._trace is not None:
            literals = np.array([*(v + 1 if color == 2 else -v - 1 for v, color in cube), 0], np.int16)
            self._trees.append(np.concatenate((literals, self._trace[: planes.traced], literals[-1:])))
        return None if found is None else Verdict(planes.colors if found else None, NAME)

    def grounds(self) -> Grounds:
        return Grounds(trees=self._trees)

    def close(self) -> None:
        self._planes.forget()
        self._idle.append(self._planes)
