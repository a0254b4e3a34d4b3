"""What a worker does with some cubes. A cube gives a few vertices their colors.

A task has a budget of counted work and a solver of its own, so its outcome is the same wherever it runs.
"""

from __future__ import annotations

import contextlib
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from cliquecolor.cluster.checkpoint import Record
from cliquecolor.core import tuning
from cliquecolor.core.arrays import digest, scrambled
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.grounds import Choice, Grounds
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.symmetry.least import Symmetry

T = TypeVar("T")


class Cube(NamedTuple):
    choices: tuple[Choice, ...]
    share: float  # of the whole tree, were all branches alike

    @classmethod
    def load(cls, records: list[Any]) -> list[Cube]:
        return [cls(tuple(map(tuple, choices)), share) for choices, share in records]


WHOLE = Cube((), 1.0)


class Task(NamedTuple):
    cubes: list[Cube]
    cut: bool  # they are too hard as they are
    budget: float  # seconds

    @classmethod
    def load(cls, records: list[Any]) -> list[Task]:
        return [cls(Cube.load(cubes), cut, budget) for cubes, cut, budget in records]

    @property
    def share(self) -> float:
        return sum(cube.share for cube in self.cubes)

    def fingerprint(self) -> str:
        return digest([cube.choices for cube in self.cubes], self.cut, self.budget)[:32]


class Outcome(NamedTuple):
    colors: list[int] | None  # a coloring, which ends the task
    tasks: list[Task]  # for the cubes that it leaves
    work: float  # seconds, as counted
    recalled: bool = False  # from a checkpoint
    grounds: Grounds | None = None  # if a proof is wanted
    colorings: int = 0  # in the cubes that it has ended, if they are counted


class Idle(list[T]):
    """Kernels that serve again, since setting them up takes time. They do not travel to a worker."""

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Idle, ()

    def take(self, make: Callable[[], T]) -> T:
        try:
            return self.pop()
        except IndexError:
            return make()


class Solver(Protocol):
    @property
    def work(self) -> float:
        """The seconds that it has taken so far, as counted."""

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        """The choices that cut a cube: none if it is refuted, and None if it is as good as colored."""

    def decide(self, cube: Sequence[Choice], seconds: float) -> Verdict | None: ...

    def grounds(self) -> Grounds:
        """For the cubes that it has refuted, if a proof is wanted."""

    def close(self) -> None: ...


class Conquest(NamedTuple):
    """The job that the tasks on one part have in common."""

    name: str
    solver: Callable[[Conquest, Limits], Solver]
    constraints: Constraints
    symmetry: Symmetry
    seed: int
    memory: int  # for one task
    least_budget: float  # that repays setting a solver up
    is_light: bool = False  # its solvers serve again, so that one more task costs little

    def fingerprint(self) -> str:
        domains, cliques, family = self.constraints
        lazy = [family.graph.indptr, family.graph.indices, family.ignored] if family else []
        kind = [family.kind] if family and not family.maximal else []
        known = (domains.sizes, domains.colors, cliques.starts, cliques.members, self.symmetry.images)
        proof = ["proof"] if domains.traced else []
        return digest(self.name, self.symmetry.renames, *known, *lazy, *kind, *proof)[:32]

    def task(self, cubes: list[Cube], cut: bool) -> Task:
        """Below the second cut the budget doubles with each, so that a long run leaves few records.

        If it grew faster, a large cluster would wait for the last tasks.
        """
        growth = (tuning.FAN**2 * sum(cube.share for cube in cubes) + 1e-30) ** -0.25
        grown = growth * min(self.least_budget, tuning.LIGHT_TASK if self.is_light else tuning.LONGEST_TASK)
        return Task(cubes, cut, max(min(grown, tuning.LONGEST_TASK), self.least_budget))

    def run(self, shard: Task, limits: Limits) -> Outcome:
        limits.require(self.memory, "a cube needs {}")
        with contextlib.closing(self.solver(self, limits)) as solver:
            nodes: list[Sequence[Choice]] = []
            cubes = deque(self._cut(shard.cubes[0], solver, nodes, limits) if shard.cut else shard.cubes)
            hard: list[Cube] = []
            refuted, start = 0, solver.work
            tries = not (self.is_light and shard.cut and tuning.UNTRIED_TOP < shard.share < 1)
            while tries and cubes and not hard and solver.work - start < shard.budget:
                cube = cubes.popleft()
                if not (verdict := solver.decide(cube.choices, tuning.CUBE_PATIENCE * shard.budget)):
                    hard.append(cube)
                elif verdict.colors is None:
                    refuted += 1
                else:
                    return Outcome(verdict.colors.tolist(), [], solver.work)
            # The untried cubes are likely to be as hard as those that were tried.
            untried, size, are_hard = list(cubes), max(refuted, 1), tries and not refuted
            tasks = [self.task([cube], True) for cube in hard]
            tasks += (self.task(untried[i : i + size], are_hard) for i in range(0, len(untried), size))
            grounds = replace(solver.grounds(), nodes=nodes) if self.constraints.domains.traced else None
            return Outcome(None, tasks, solver.work, grounds=grounds)

    def dump(self, outcome: Outcome) -> Record | None:
        record = {"colors": outcome.colors, "tasks": outcome.tasks, "work": outcome.work}
        if not (grounds := outcome.grounds):
            return record
        return None if grounds.failure else record | {"grounds": grounds.dump()}

    def load(self, record: Record) -> Outcome:
        grounds = Grounds.load(record["grounds"]) if "grounds" in record else None
        return Outcome(record["colors"], Task.load(record["tasks"]), record["work"], True, grounds)

    def _cut(self, whole: Cube, solver: Solver, nodes: list[Sequence[Choice]], limits: Limits) -> list[Cube]:
        """Cubes that hold the least coloring if `whole` does. Shuffled, the first ones foretell the rest.

        Each cube that it comes by is added to `nodes`.
        """
        cubes = deque([whole])
        leaves: list[Cube] = []
        while cubes and len(cubes) + len(leaves) < tuning.FAN:
            limits.check()
            cube = cubes.popleft()
            if (choices := self._choices(cube.choices, solver.branch(cube.choices))) is None:
                leaves.append(cube)
                continue
            nodes += (every := [(*cube.choices, choice) for choice in choices])
            parts = list(filter(self.symmetry.allows, every))
            cubes.extend(Cube(part, cube.share / len(parts)) for part in parts)
        leaves += cubes
        total = sum(cube.share for cube in leaves) or 1
        order = np.argsort(scrambled(len(leaves), self.seed + sum(v * c for v, c in whole.choices)))
        return [Cube(leaves[i].choices, leaves[i].share / total * whole.share) for i in order]

    def _choices(self, cube: Sequence[Choice], choices: list[Choice] | None) -> list[Choice] | None:
        """Those of a solver, once the vertices that lead the order of symmetry have their colors."""
        lead = self.symmetry.order[: self.symmetry.lead]
        if not choices or len(cube) >= len(lead):
            return choices
        v = lead[len(cube)]
        return [(v, color) for color in self.constraints.domains.restrict(np.array([v])).colors.tolist()]
