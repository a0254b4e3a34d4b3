"""Cubes for any k and any lists: cut by looking ahead, and decided by SAT under assumptions."""

from collections.abc import Sequence

import numpy as np

from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import owners
from cliquecolor.core.limits import Limits
from cliquecolor.core.spool import Spool
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.grounds import Choice, Grounds
from cliquecolor.search.cubes.tasks import Conquest
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sat import log, solving
from cliquecolor.search.sat.encoding import Encoding, flat
from cliquecolor.search.sat.process import MOST_CHILDREN, Children
from cliquecolor.search.symmetry.least import Symmetry

NAME = "cubes"

_LEAST_BYTES = 48 << 20


def conquest(constraints: Constraints, limits: Limits, seed: int) -> Conquest:
    literals = solving.literals(constraints)
    memory = _LEAST_BYTES * (4 if constraints.family else 1) + 3 * solving.BYTES_PER_LITERAL * literals
    limits.require(memory, "a cube needs {}")
    symmetry = Symmetry.find(constraints, tuning.CUBES_SYMMETRY, limits)
    return Conquest(NAME, _Solver, constraints, symmetry, seed, memory, costs.sat_task(literals))


class _Solver:
    def __init__(self, job: Conquest, limits: Limits) -> None:
        self._constraints = job.constraints
        children = Children(MOST_CHILDREN * job.memory)
        self._search = solving.SatSearch(job.constraints, children, limits, job.seed)
        self._search.break_symmetry(job.symmetry)
        self._steps, self._failure = [flat([])], ""
        self._lemmas: list[list[int]] = []

    @property
    def work(self) -> float:
        return self._search.work

    def decide(self, cube: Sequence[Choice], seconds: float) -> Verdict | None:
        verdict, domains = self._search.step(seconds, cube), self._constraints.domains
        if (steps := self._search.log) is not None:
            self._failure, self._search.log = self._failure or steps.failure or "", Spool()
            self._steps += () if self._failure else steps
            if verdict and verdict.colors is None:
                encoding = Encoding(domains)
                self._lemmas.append([-encoding.choice(v, color) for v, color in cube])
                self._steps.append(flat(self._lemmas[-1:]))
        return verdict

    def grounds(self) -> Grounds:
        """Of all its lemmas, only those for the cubes are left in the end."""
        steps, rest = log.enclosed(np.concatenate(self._steps))
        kept = [steps, flat(self._lemmas), rest] if self._lemmas else []
        cliques = [clique for batch in self._search.cliques[1:] for clique in batch.tolist()]
        return Grounds(steps=kept, cliques=cliques, failure=self._failure or None)

    def close(self) -> None:
        self._search.close()

    def branch(self, cube: Sequence[Choice]) -> list[Choice] | None:
        return look_ahead(self._constraints, cube)


def look_ahead(constraints: Constraints, cube: Sequence[Choice]) -> list[Choice] | None:
    """The colors left to a vertex that has few of them, and is in many cliques that are at risk."""
    domains, cliques, *_ = constraints
    vertex, starts, members = owners(domains.starts), cliques.starts[:-1], cliques.members
    keys, clique = vertex.astype(np.int64) << 32 | domains.colors, owners(cliques.starts)
    colors = np.zeros(domains.n, np.int64)
    for v, color in cube:
        colors[v] = color
    for _ in range(tuning.PROPAGATIONS):
        seen, free = colors[members], colors == 0
        color_of = np.maximum.reduceat(seen, starts)
        at_risk = np.logical_and.reduceat((seen == 0) | (seen == color_of[clique]), starts)
        uncolored = np.add.reduceat(seen == 0, starts)
        if (at_risk & (uncolored == 0)).any():
            return []
        last = (at_risk & (uncolored == 1))[clique] & (seen == 0)
        left = free[vertex] & ~np.isin(keys, members[last].astype(np.int64) << 32 | color_of[clique[last]])
        options = np.bincount(vertex[left], minlength=domains.n)
        if (free & (options == 0)).any():
            return []
        if not (forced := left & (options == 1)[vertex]).any():
            break
        colors[vertex[forced]] = domains.colors[forced]
    if not free.any():
        return None
    risk = np.bincount(members, (at_risk * 0.3**uncolored)[clique], domains.n)
    v = int(np.where(free, risk / np.maximum(options, 1) ** 2, -1).argmax())
    return [(v, color) for color in domains.colors[left & (vertex == v)].tolist()]
