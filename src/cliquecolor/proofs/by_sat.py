"""Refutations that CaDiCaL logs."""

import contextlib
import dataclasses
import itertools
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, distinct, owners
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.hints import DELETE
from cliquecolor.proofs.parts import Attempt, Certificate, Part
from cliquecolor.proofs.steps import Spool, batches, flat, require_formula
from cliquecolor.proofs.trimming import Trimmed
from cliquecolor.search.constraints import Constraints, small_cliques
from cliquecolor.search.rounds import length
from cliquecolor.search.sat.process import Child, Children
from cliquecolor.search.sat.solving import SatSearch, literals
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE, Reply
from cliquecolor.search.symmetry.least import Symmetry

_CONFLICTS = 20_000  # in one round
_SYMMETRY_SECONDS = 0.5


class Refuter(Child):
    """A solver that keeps its lemmas. It gets all clauses at once: DRAT cannot take a deletion back."""

    def __init__(self, variables: int, formula: Int32s, memory: int, limits: Limits) -> None:
        super().__init__(variables, memory, prove=True)
        self._variables, self._formula, self._limits = variables, formula, limits
        self._unsent, self._steps = formula.tobytes(), Spool()

    def run(self, conflicts: int) -> Reply:
        reply, self._unsent = self.solve(self._unsent, conflicts, self._limits), b""
        self._steps.add(_read(reply.proof))
        return reply

    def trimmed(self) -> Trimmed:
        """Once it has refuted the formula. A solver may leave out the empty clause."""
        self.close()
        return Trimmed(
            self._variables, self._formula, itertools.chain(self._steps, [flat([[]])]), self._limits
        )


def _read(binary_drat: bytes) -> Int32s:
    """A number has seven bits a byte, lowest first, and the top bit is set in all bytes but its last."""
    data = np.frombuffer(binary_drat, np.uint8)
    ends = np.flatnonzero(data < 128)
    numbers = data[ends].astype(np.int32)
    longer = np.arange(len(ends))
    for back in range(1, 5):
        longer = longer[data[ends[longer] - back] >= 128] if len(data) > back else longer[:0]
        numbers[longer] = numbers[longer] << 7 | data[ends[longer] - back] & 127
    is_kind = np.roll(numbers == 0, 1)
    steps = np.where(is_kind, DELETE, (numbers >> 1) * (1 - 2 * (numbers & 1)))
    return np.array(steps[~is_kind | (numbers == ord("d"))], np.int32)


def attempt(part: Part, limits: Limits) -> Attempt:
    """If a first round is not enough and the part has symmetries, it starts over with them."""
    if not len(used := distinct(part.constraints.cliques.members)):
        return None
    starts, members = part.constraints.cliques.starts, used.searchsorted(part.constraints.cliques.members)
    part = part.restrict(used, Cliques(starts, members.astype(np.int32)))
    require_formula(0, 8 * literals(part.constraints), limits)
    obstruction, symmetry = part.obstruction()[0], None
    with contextlib.ExitStack() as stack:
        while True:
            formula = flat(obstruction.clauses())
            solver = stack.enter_context(
                contextlib.closing(Refuter(obstruction.variables, formula, limits.memory // 4, limits))
            )
            while (status := solver.run(_CONFLICTS).status) == UNKNOWN:
                yield
                if symmetry is None:
                    symmetry = Symmetry.find(part.constraints, _SYMMETRY_SECONDS, limits)
                    if len(symmetry.permutations) > 1:
                        break
            if status != UNKNOWN:
                return _core(obstruction, formula, solver.trimmed()) if status == UNSATISFIABLE else None
            stack.close()
            obstruction = part.obstruction(symmetry and part.affordable(symmetry))[0]


def lazy_attempt(whole: Part, family: Family, limits: Limits) -> Attempt:
    """For cliques that are too many to list: a first search gathers those that matter."""
    constraints = Constraints(
        whole.constraints.domains, small_cliques(family, limits), Family(family.graph, family.kind)
    )
    with (
        contextlib.closing(Children(limits.memory // 2)) as children,
        contextlib.closing(SatSearch(constraints, children, limits, 0)) as search,
    ):
        lengths = map(length, itertools.count())
        while not (verdict := search.step(next(lengths))):
            yield
    if verdict.colors is not None:
        return None
    gathered = Constraints(constraints.domains, Cliques.concatenate(search.cliques))
    return (yield from attempt(Part(gathered, whole.names), limits))


def _core(obstruction: Obstruction, formula: Int32s, trimmed: Trimmed) -> Certificate:
    """The certificate of just the cliques that gave a needed clause, unless permutations need them all."""
    if obstruction.permutations:
        return Certificate(obstruction, batches(trimmed.steps()))
    ends = np.flatnonzero(formula == 0)
    needed = Cliques(np.append(0, ends - np.arange(len(ends))), np.abs(formula[formula != 0])).select(
        trimmed.core
    )
    vertex_of = owners(np.array(obstruction.starts))
    needed = Cliques(needed.starts, vertex_of[needed.members - 1])
    used = set(map(frozenset, needed.tolist()))
    vertices = np.union1d(np.arange(obstruction.ordered), needed.members).tolist()
    position = {v: i for i, v in enumerate(vertices)}
    core = dataclasses.replace(
        obstruction,
        names=[obstruction.names[v] for v in vertices],
        cliques=[
            [position[v] for v in clique] for clique in obstruction.cliques if frozenset(clique) in used
        ],
        lists=obstruction.lists and [obstruction.lists[v] for v in vertices],
    )
    kept = np.isin(vertex_of, vertices)
    return Certificate(core, _renumbered(batches(trimmed.steps()), np.where(kept, np.cumsum(kept), 0)))


def _renumbered(steps: Iterator[Int32s], numbers: Array) -> Iterator[Int32s]:
    """With the variable x as numbers[x - 1]. A zero there drops it: no clause has it."""
    table = np.concatenate(([0], numbers, [DELETE])).astype(np.int32)
    for batch in steps:
        renumbered = table.take(np.abs(batch), mode="clip") * np.sign(batch)
        yield renumbered[(renumbered != 0) | (batch == 0)]
