"""A SAT solver on all the cliques when they are few, otherwise on those that its candidates violate."""

import math
import os
import weakref
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cliquecolor.cliques.evidence import Evidence, Explanation
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Int32s, scrambled
from cliquecolor.core.limits import Limits
from cliquecolor.core.spool import Spool
from cliquecolor.search.constraints import Constraints, Referee
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sat import log
from cliquecolor.search.sat.encoding import Encoding
from cliquecolor.search.sat.process import Child, Children, shortage
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE, Reply, Session
from cliquecolor.search.symmetry.least import Symmetry

NAME = "sat"
BYTES_PER_LITERAL = 40
_VARIABLE_BYTES, _CLAUSE_BYTES = 200, 50  # in the solver, at least


def literals(constraints: Constraints) -> int:
    """About the size of the formula."""
    domains, cliques = constraints.domains, constraints.cliques
    return int(domains.sizes[cliques.members].sum() + domains.sizes.sum())


class SatSearch:
    """One incremental solver at work on one k. It moves to a child process once its rounds get long."""

    def __init__(self, constraints: Constraints, children: Children, limits: Limits, seed: int) -> None:
        self._constraints = constraints
        self._children = children
        self._limits = limits
        self._referee = Referee(constraints, limits)
        self._encoding = Encoding(constraints.domains)
        self._literals = literals(constraints)
        if self._literals > tuning.SMALL_FORMULA and self._least_bytes() > children.memory:
            raise shortage(children.memory)  # writing the clauses would take long, and several times as much
        self.cliques = [constraints.cliques]  # then each batch that was added
        self.work = 0.0  # seconds, as counted
        self._symmetry_due = tuning.SYMMETRY_AFTER
        self._last_variable = self._encoding.variables
        self._sent = 0  # how many batches of clauses the solver has
        self._spent = self._lost = 0.0  # seconds that this solver has had, and that the one before it had
        self._symmetries: list[Symmetry] = []
        self.log = Spool() if constraints.domains.traced else None  # the steps of the present solver
        self._solver: Session | Child | None = None
        # The solver starts from all true, which is far from a coloring. Random signs start it at random.
        self._flipped = scrambled(self._encoding.variables, seed) < 0

    def step(self, seconds: float, cube: Sequence[tuple[int, int]] = ()) -> Verdict | None:
        """Search for a round, among the colorings that give the vertices in `cube` their colors."""
        self._prepare(seconds)
        # A solver that keeps being closed for others must get further each time, or it would never finish.
        seconds, self._lost = max(seconds, 2 * self._lost), 0.0
        self._spent += seconds
        end = self.work + seconds
        while self.work < end:
            conflict = costs.conflict(self._literals, len(self._flipped))
            reply = self._solve(cube, max(int((end - self.work) / conflict), 100))
            self.work += reply.conflicts * conflict + costs.SAT_VARIABLE * len(self._flipped)
            if reply.status == UNKNOWN:
                return None
            if reply.status == UNSATISFIABLE:
                return Verdict(None, NAME, why=self._explanation())
            colors = self._encoding.decode(np.frombuffer(reply.model, bool) ^ self._flipped)
            violated, checking = self._referee.violated(colors)
            self.work += checking
            if violated is None:
                return None
            if not len(violated):
                return Verdict(colors, NAME)
            clauses = self._encoding.clique_clauses(violated)
            self._add(clauses)
            self.cliques.append(violated)
            self._literals += len(clauses)
            self.work += costs.SAT_LITERAL * len(clauses)
        return None

    def step_with_symmetry(self, seconds: float) -> Verdict | None:
        """The same, but it looks for symmetries once the search has proved hard, and later with more time."""
        if self.work >= self._symmetry_due:
            symmetry = Symmetry.find(self._constraints, tuning.SYMMETRY_SHARE * self.work, self._limits)
            self._symmetry_due = math.inf if symmetry.complete else 4 * self.work
            self.break_symmetry(symmetry)
        return self.step(seconds)

    def break_symmetry(self, symmetry: Symmetry) -> None:
        """Ask for the least coloring. The order must be that of `central_vertices`."""
        images = symmetry.images[: symmetry.stated]
        clauses = self._encoding.least_clauses(images, symmetry.depths, self._last_variable)
        self._symmetries.append(symmetry)
        self._last_variable = int(clauses.max(initial=self._last_variable))
        self._add(clauses)

    def close(self) -> None:
        if self._solver:
            self._solver.close()

    def _least_bytes(self) -> int:
        domains, cliques, _ = self._constraints
        clauses = np.minimum.reduceat(domains.sizes[cliques.members], cliques.starts[:-1]).sum()
        return _VARIABLE_BYTES * self._encoding.variables + _CLAUSE_BYTES * int(clauses)

    def _explanation(self) -> Explanation | None:
        if self.log is None:
            return None
        cliques = Cliques.concatenate(self.cliques)
        evidence = Evidence(self._constraints.domains, cliques, self.log, is_log=True)
        for symmetry in self._symmetries:
            evidence = symmetry.state(evidence)
        evidence = self._renaming.state(evidence)
        return lambda _: evidence

    @cached_property
    def _renaming(self) -> Symmetry:
        return Symmetry.of_colors(self._constraints)

    def _prepare(self, seconds: float) -> None:
        """See to a solver for a round of this length. A new one has yet to be sent the clauses."""
        self._limits.require(BYTES_PER_LITERAL * self._literals, "the formula needs {}")
        solver, variables, prove = self._solver, len(self._flipped), self.log is not None
        if isinstance(solver, Child):
            self._solver = self._children.wake(solver, variables, prove)
        elif seconds > tuning.SHORT_SAT or self._literals > tuning.SMALL_FORMULA:
            self.close()
            self._solver = self._children.wake(None, variables, prove)
        else:
            self._solver = solver or Session(variables, prove)
        if self._solver is not solver:
            self._sent, self._spent, self._lost = 0, 0.0, self._spent
            self.log = Spool() if prove else None
            weakref.finalize(self, self._solver.close)  # a search that is dropped frees its process

    def _solve(self, cube: Sequence[tuple[int, int]], conflicts: int) -> Reply:
        self._limits.check()
        assumed = np.array([self._encoding.choice(v, color) for v, color in cube], np.int32)
        request = b"".join([*self._clauses[self._sent :], self._signed(assumed)])
        self._sent = len(self._clauses)
        assert self._solver
        if isinstance(self._solver, Child):
            reply = self._solver.solve(request, conflicts, self._limits)
        else:
            reply = self._solver.solve(request, conflicts)
        if self.log is not None:
            self.log.failure = os.strerror(reply.errno) if reply.errno else self.log.failure
            self.log.add(np.frombuffer(self._signed(log.read(reply.proof)), np.int32))
        return reply

    @cached_property
    def _clauses(self) -> list[bytes]:
        """Made only after the child was started, which takes as long."""
        encoding, (domains, cliques, _) = self._encoding, self._constraints
        parts = (
            encoding.vertex_clauses(),
            encoding.symmetry_clauses(self._renaming.renamed if domains.symmetric else []),
            encoding.clique_clauses(cliques),
        )
        return [self._signed(part) for part in parts]

    def _add(self, clauses: Int32s) -> None:
        self._clauses.append(self._signed(clauses))

    def _signed(self, literals: Int32s) -> bytes:
        flipped = np.concatenate(([False], self._flipped, [False])).take(np.abs(literals), mode="clip")
        return np.where(flipped, -literals, literals).tobytes()
