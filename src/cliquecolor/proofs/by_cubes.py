"""Refutations by cube-and-conquer. Each refuted node of the tree gives the lemma that negates its choices."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from functools import partial

import numpy as np

from cliquecolor.cluster.threads import Threads
from cliquecolor.cluster.window import Window
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.by_sat import Refuter
from cliquecolor.proofs.hints import DELETE
from cliquecolor.proofs.parts import COMPARED, Attempt, Certificate, Part
from cliquecolor.proofs.steps import Spool, batches, flat
from cliquecolor.search import branching
from cliquecolor.search.cubes.frontier import Frontier
from cliquecolor.search.cubes.tasks import Choice, Conquest
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sat import cubes
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE
from cliquecolor.search.symmetry.least import Symmetry

_TRACE = 1 << 22  # branches below one cube
_CONFLICT_SECONDS = 2e-5
_START_SECONDS = 0.1  # of a solver's process


def attempt(part: Part, by_branching: bool, threads: Threads, limits: Limits) -> Attempt:
    job = (branching if by_branching else cubes).conquest(part.constraints, limits, 0)
    symmetry = part.affordable(job.symmetry)
    tree = _Tree(part, symmetry)
    # A cube is passed over only where unit propagation in the formula can tell why.
    job = job._replace(
        symmetry=symmetry._replace(images=symmetry.images[: None if by_branching else 1, :COMPARED])
    )
    frontier, own = Frontier(job.least_budget), limits.share(memory=limits.memory // (2 * limits.threads))
    window = Window(
        job._replace(solver=partial(_Branching if by_branching else _Sat, tree)), threads, None, own
    )
    with contextlib.ExitStack() as stack:
        stack.callback(own.stop)
        while frontier.ready:
            while len(window) < len(frontier.ready) and len(window.running) < 2 * limits.threads:
                window.add(0, frontier.ready[len(window)])
            wait(window.running, 0.1, FIRST_COMPLETED)
            limits.report("looking for a proof", frontier.refuted, 1)
            for outcome in window.take():
                if outcome.colors is not None:
                    return None
                frontier.take(outcome)
            yield
    return Certificate(tree.obstruction, tree.refutation())


class _Tree:
    """The cubes so far, as the threads come to them."""

    def __init__(self, part: Part, symmetry: Symmetry) -> None:
        self.obstruction, self._position = part.obstruction(symmetry)
        self.formula = flat(self.obstruction.clauses())
        self.nodes: dict[tuple[Choice, ...], list[int]] = {
            (): []
        }  # with the batches that refute each, if any
        self._spool = Spool()

    def lemma(self, cube: Iterable[Choice]) -> list[int]:
        """In a model a vertex may have several colors. A choice stands for the highest of them."""
        has, colors, lemma = self.obstruction.has, self.obstruction.colors, []
        for v, color in cube:
            u = self._position[v]
            lemma += [
                -has(u, color),
                *(has(u, c) for c in colors(u) if c > color and not self.obstruction.binary),
            ]
        return lemma

    def refute(self, cube: Sequence[Choice], steps: Iterable[list[int]]) -> None:
        """The steps derive the cube's lemma, and delete all others."""
        self.nodes[tuple(cube)] = list(map(self._spool.add, batches(steps)))

    def refutation(self) -> Iterator[Int32s]:
        standing: list[tuple[Choice, ...]] = []
        for cube in sorted(self.nodes, key=lambda cube: (*cube, (DELETE, 0))):  # each after all below it
            yield from map(self._spool.__getitem__, self.nodes[cube])
            steps = [] if self.nodes[cube] else [self.lemma(cube)]
            while cube and standing and standing[-1][: len(cube)] == cube:
                steps.append([DELETE, *self.lemma(standing.pop())])
            standing.append(cube)
            yield flat(steps)

    def choices(
        self, job: Conquest, cube: Sequence[Choice], choices: list[Choice] | None
    ) -> list[Choice] | None:
        """Note how a cube is cut, with the parts that symmetry will pass over."""
        for choice in job.choices(cube, choices) or ():
            self.nodes.setdefault((*cube, choice), [])
        return choices


class _Branching(branching.Brancher):
    def __init__(self, tree: _Tree, job: Conquest, limits: Limits) -> None:
        super().__init__(job, limits)
        self._tree, self._job, self._trace = tree, job, np.empty(_TRACE, np.int32)
        self._negated = [
            0,
            *tree.lemma((v, color) for v in range(job.constraints.domains.n) for color in (1, 2)),
        ]

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        return self._tree.choices(self._job, cube, super().branch(cube))

    def decide(self, cube: Sequence[Choice], seconds: float, trace: Int32s | None = None) -> Verdict | None:
        if (verdict := super().decide(cube, seconds, self._trace)) and verdict.colors is None:
            self._tree.refute(cube, self._steps(self._tree.lemma(cube)))
        return verdict

    def _steps(self, path: list[int]) -> Iterator[list[int]]:
        """Only a first branch needs a lemma, which then forces the second."""
        below: list[list[list[int]]] = [[]]  # for each first branch on the path, the deletions at its end
        for event in [*self._trace[: self.traced].tolist(), 0]:
            if event:
                path.append(self._negated[event])
                below.append([])
                continue
            yield path
            yield from below.pop() if path else ()
            if below:
                below[-1].append([DELETE, *path])
                path.pop()


class _Sat:
    def __init__(self, tree: _Tree, job: Conquest, limits: Limits) -> None:
        self._tree, self._job, self._limits = tree, job, limits
        self.work = 0.0

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        return self._tree.choices(self._job, cube, cubes.look_ahead(self._job.constraints, cube))

    def decide(self, cube: Sequence[Choice], seconds: float) -> Verdict | None:
        tree, limits, lemma = self._tree, self._limits, self._tree.lemma(cube)
        formula = np.concatenate((flat([-literal] for literal in lemma), tree.formula))
        with contextlib.closing(
            Refuter(tree.obstruction.variables, formula, limits.memory, limits)
        ) as solver:
            reply = solver.run(int(seconds / _CONFLICT_SECONDS) + 100)
            self.work += _START_SECONDS + reply.conflicts * _CONFLICT_SECONDS
            if reply.status != UNSATISFIABLE:
                return None if reply.status == UNKNOWN else Verdict(np.zeros(0, np.int32), cubes.NAME)
            tree.refute(cube, solver.trimmed().steps(lemma))
        return Verdict(None, cubes.NAME)

    def close(self) -> None:
        pass
