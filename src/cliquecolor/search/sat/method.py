"""The SAT method: all the cliques when they are few, otherwise those that a candidate violates."""

import contextlib
import logging

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.listing import CliqueFinder, Cliques
from cliquecolor.core.arrays import Int32s, owners, scrambled
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.search.constraints import Constraints, Referee, few_cliques, small_cliques
from cliquecolor.search.ladder import FIRST_LAZY_ROUND, Search, Verdict, climb, rounds
from cliquecolor.search.sat.encoding import Encoding
from cliquecolor.search.sat.process import Child, Children
from cliquecolor.search.sat.worker import UNKNOWN, UNSATISFIABLE, Reply, Session

log = logging.getLogger(__name__)

NAME = "sat"
SMALL = 250_000  # literals; a short round on so few is over before a child process could start
SHORT = 0.1  # seconds

_ORDERED = 16  # vertices along which the symmetry of the colors is broken
_BYTES_PER_LITERAL = 40


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    finder = CliqueFinder(graph, limits)
    cliques, lazy = few_cliques(finder, limits), None
    if cliques is None:
        cliques, lazy = small_cliques(finder), graph
        log.info(
            "the maximal cliques are many: starting from %d small ones, adding others lazily", len(cliques)
        )
    else:
        log.info("listed all %d maximal cliques", len(cliques))

    def decide(k: int) -> Search:
        constraints = Constraints(Domains.of(graph.n, k, problem.lists, graph.degrees + 1), cliques, lazy)
        with contextlib.closing(SatSearch(constraints, children, limits, problem.seed)) as sat:
            lengths = rounds(FIRST_LAZY_ROUND if lazy is not None else 0)
            while not (verdict := sat.step(next(lengths))):
                yield
            return verdict

    with contextlib.closing(Children(limits.memory * 3 // 4)) as children:
        climb(problem, bounds, limits, decide)


def literals(constraints: Constraints) -> int:
    """About the size of the formula."""
    domains, cliques = constraints.domains, constraints.cliques
    return int(domains.sizes[cliques.members].sum() + domains.sizes.sum())


def central_vertices(n: int, cliques: Cliques, count: int) -> list[int]:
    """Vertices that constrain one another tightly: each shares the most small cliques with earlier ones."""
    clique = owners(cliques.starts)
    weight = (0.5**cliques.sizes)[clique]
    degree = np.bincount(cliques.members, weight, n)
    score = 0.2 * degree / (degree.max() or 1)
    order: list[int] = []
    while len(order) < min(count, n):
        order.append(int(score.argmax()))
        score[order[-1]] = -np.inf
        shared = np.zeros(len(cliques), bool)
        shared[clique[cliques.members == order[-1]]] = True
        near = shared[clique]
        np.add.at(score, cliques.members[near], weight[near])
    return order


class SatSearch:
    """One incremental solver at work on one k. It moves to a child process once its rounds get long."""

    def __init__(self, constraints: Constraints, children: Children, limits: Limits, seed: int) -> None:
        self._constraints = constraints
        self._children = children
        self._limits = limits
        self._referee = Referee(constraints, limits)
        self._encoding = Encoding(constraints.domains)
        self._literals = literals(constraints)
        self.cliques = [constraints.cliques]  # then each batch that was added
        self._clauses: list[bytes] = []
        self._sent = 0  # how many of them the solver has
        self._spent = self._lost = 0.0  # seconds that this solver has had, and that the one before it had
        self._solver: Session | Child | None = None
        # The solver starts from all true, which is far from a coloring. Random signs start it at random.
        self._flipped = scrambled(self._encoding.variables, seed) < 0

    def step(self, seconds: float) -> Verdict | None:
        """Search for a round."""
        self.prepare(seconds)
        # A solver that keeps being closed for others must get further each time, or it would never finish.
        seconds, self._lost = max(seconds, 2 * self._lost), 0.0
        self._spent += seconds
        while seconds > 0:
            # The seconds that a conflict takes grow with the formula, and above all with its watch lists.
            conflict = 1.2e-5 + self._literals * (1e-10 + 1e-7 / len(self._flipped))
            reply = self._solve(max(int(seconds / conflict), 100))
            if reply.status == UNKNOWN:
                return None
            if reply.status == UNSATISFIABLE:
                return Verdict(None, NAME)
            colors = self._encoding.decode(np.frombuffer(reply.model, bool) ^ self._flipped)
            violated, checking = self._referee.violated(colors)
            if violated is None:
                return None
            if not len(violated):
                return Verdict(colors, NAME)
            clauses = self._encoding.clique_clauses(violated)
            self._add(clauses)
            self.cliques.append(violated)
            self._literals += len(clauses)
            seconds -= checking + reply.conflicts * conflict + 1e-6 * len(self._flipped) + 2e-7 * len(clauses)
        return None

    def close(self) -> None:
        if self._solver:
            self._solver.close()

    def prepare(self, seconds: float) -> None:
        """See to a solver for a round of this length. A new one has yet to be sent the clauses."""
        self._limits.require(_BYTES_PER_LITERAL * self._literals, "the formula needs {}")
        solver, variables = self._solver, len(self._flipped)
        if isinstance(solver, Child):
            self._solver = self._children.wake(solver, variables)
        elif seconds > SHORT or self._literals > SMALL:
            self.close()
            self._solver = self._children.wake(None, variables)
        else:
            self._solver = solver or Session(variables)
        if self._solver is not solver:
            self._sent, self._spent, self._lost = 0, 0.0, self._spent

    def _solve(self, conflicts: int) -> Reply:
        self._limits.check()
        assert self._solver
        if isinstance(self._solver, Child):
            return self._solver.solve(self._unsent(), conflicts, self._limits)
        return self._solver.solve(self._unsent(), conflicts)

    def _unsent(self) -> bytes:
        if not self._clauses:
            domains, cliques = self._constraints.domains, self._constraints.cliques
            order = central_vertices(domains.n, cliques, 1 if domains.k == 2 else _ORDERED)
            self._add(self._encoding.vertex_clauses())
            self._add(self._encoding.symmetry_clauses(order))
            self._add(self._encoding.clique_clauses(cliques))
        sent, self._sent = self._sent, len(self._clauses)
        return b"".join(self._clauses[sent:])

    def _add(self, clauses: Int32s) -> None:
        flipped = np.append(False, self._flipped)[np.abs(clauses)]
        self._clauses.append(np.where(flipped, -clauses, clauses).tobytes())
