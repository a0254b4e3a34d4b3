"""From a problem to the plan of its walks, by way of a given or a found tree decomposition."""

import math
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.evidence import Evidence, Explanation
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate_in_order, forgetting_order
from cliquecolor.decompositions.tree.finder import TreeFinder
from cliquecolor.treewidth.lemmas import explain
from cliquecolor.treewidth.plan import MAX_WIDTH, SCOPE_BYTES, STEP_BYTES, Plan, make_plan
from cliquecolor.treewidth.walk import ENUMERATE, Use, Walk, measure, require_tables


class Cost(NamedTuple):
    """Of a walk on one thread."""

    seconds: float
    memory: float  # bytes


def widest(domains: Domains) -> int:
    """The width of a greedy decomposition beyond which there is no point in looking for a better one."""
    return int(tuning.GREEDY_SLACK * tuning.TABLE_BITS / max(np.log2(domains.sizes).mean(), 1))


class Planner:
    """Makes the walks of one problem. Unless a decomposition is given, it searches while tables cost more."""

    def __init__(
        self, problem: Problem, limits: Limits, max_width: int | None = None, cliques: Cliques | None = None
    ) -> None:
        self._family, self._cliques = Family.of(problem), cliques  # those count, if they are given
        self._graph, self._lists, self._limits = problem.graph, problem.lists, limits
        self._finder = None
        found = problem.decomposition
        if found is None:
            self._finder = TreeFinder(problem.graph, limits, problem.seed, max_width)
            found = self._finder.best
        if not isinstance(found, TreeDecomposition):
            cause = "the treewidth method needs a tree decomposition (.td)"
            raise InputError(cause, getattr(found, "source", None))
        self._adopt(found)

    def _adopt(self, decomposition: TreeDecomposition) -> None:
        self.decomposition = decomposition
        self.plan: Plan | None = None  # if it is too wide or too large
        if (room := (self._limits.memory - STEP_BYTES * self._graph.n) / SCOPE_BYTES) >= 0:
            order, width = forgetting_order(self._graph, decomposition), min(decomposition.width, MAX_WIDTH)
            if elimination := eliminate_in_order(self._graph, order, width, room):
                self.plan = make_plan(elimination)

    def enough(self, k: float = math.inf) -> int:
        """Among so many colors, enough are in no list to color the vertices without one properly."""
        listed = {c for colors in (self._lists or {}).values() for c in colors if c <= k}
        return len(listed) + self.decomposition.width + 1

    def domains(self, k: int) -> Domains:
        """As few of the colors 1..k as decide whether there is a coloring."""
        if self._lists:
            enough = np.minimum(self._graph.degrees + 1, self.enough(k))
            return Domains.of(self._graph.n, k, self._lists, enough)
        return Domains.of(self._graph.n, min(k, self.enough()))

    def cost(self, domains: Domains, use: Use, patience: float = math.inf) -> Cost:
        """About what a walk takes, once the search has had what it deserves, or `patience` seconds in all."""
        cost = self._cost(domains, use)
        while self._finder:
            fits = cost.memory <= self._limits.memory
            hopeful = self.decomposition.width <= widest(domains)
            last_resort = tuning.LAST_RESORT if hopeful else tuning.LAST_RESORT / 20
            deserved = cost.seconds / 2 if fits else last_resort
            if not self._finder.improve(min(deserved, patience), float(domains.sizes.mean())):
                break
            if self._finder.best is not self.decomposition:
                self._adopt(self._finder.best)
                cost = self._cost(domains, use)
        return cost

    def _cost(self, domains: Domains, use: Use) -> Cost:
        if self.plan is None:
            return Cost(math.inf, math.inf)
        sizes = measure(self.plan, domains, use.counting)
        # The oracle and the way back need room too.
        return Cost(sizes.seconds, self.plan.overhead + 2 * sizes.least_memory)

    def explanation(self, domains: Domains) -> Explanation | None:
        """If a proof is wanted that these domains leave no coloring."""

        def evidence(limits: Limits) -> Evidence:
            assert self.plan
            cliques = self._family.find(limits).cliques if self._cliques is None else self._cliques
            return explain(Walk(self._graph, self.plan, domains, ENUMERATE, limits, cliques), cliques)

        return evidence if domains.traced else None

    def walk(self, domains: Domains, use: Use, patience: float = math.inf) -> Walk:
        """No domain may be empty."""
        if self._finder:
            self.cost(domains, use, patience)
        if self.plan is None:
            width = self.decomposition.width
            plan_bytes = self._graph.n * (STEP_BYTES + SCOPE_BYTES * width)
            size = 1 << (width - 3) if width > MAX_WIDTH else plan_bytes
            require_tables(self._graph, size, width, use, self._limits)
            cause = f"the tables end at width {MAX_WIDTH}"
            raise MemoryLimitError(f"{cause}, and the decomposition has width {width}")
        if self._cliques is None and not self._family.maximal:  # the walk finds maximal ones bag by bag
            self._cliques = self._family.find(self._limits).cliques
        return Walk(self._graph, self.plan, domains, use, self._limits, self._cliques)
