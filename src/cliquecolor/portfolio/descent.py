"""The upper bound: local search on the whole graph, which gives up a color whenever it has a coloring."""

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains, thresholds
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.context import Context
from cliquecolor.search import peeling
from cliquecolor.search.local import NAME
from cliquecolor.search.sweeping import Sweeps


class Descent:
    def __init__(self, problem: Problem, bounds: Bounds, context: Context) -> None:
        self._problem, self._bounds, self._context = problem, bounds, context
        self._family = Family.of(problem)
        self._search: Sweeps | None = None
        self._upper: int | None = None  # when it last looked
        self._k = 0  # of the search

    def step(self, seconds: float) -> None:
        """Go on until so many seconds have not saved a color."""
        bounds, context = self._bounds, self._context
        if bounds.settled:
            return
        if self._search is None:
            self._begin()
        elif bounds.upper != self._upper and bounds.coloring is not None:
            self._improve(bounds.coloring)
        # Colors go sooner than a coloring can be verified, so that is offered once the next one resists.
        brief = min(seconds, tuning.BRIEF + tuning.BRIEF_PER_EDGE * self._problem.graph.m)
        found = None
        while self._search and self._k >= max(bounds.lower, self._problem.k or 0):
            context.limits.report(f"looking for {self._k}")
            if not (verdict := self._search.step(brief, context.threads)):
                self._offer(found)
                found, verdict = None, self._search.step(seconds - brief, context.threads)
            if not verdict or (found := verdict.colors) is None:
                break
            best = bounds.coloring
            self._improve(found if best is None or found.max() <= best.max() else best)
        self._offer(found)

    def _offer(self, colors: Int32s | None) -> None:
        if colors is not None:
            self._bounds.offer(colors, NAME)
        self._upper = self._bounds.upper

    def _begin(self) -> None:
        """With any number of colors, from the user's hint or else from the largest neighborhoods."""
        problem, graph = self._problem, self._problem.graph
        colors = np.zeros(graph.n, np.int32)
        if problem.start is None and not problem.lists:
            colors = peeling.large_neighborhoods(self._family, graph.n)
        self._start(thresholds(problem.lists, int(graph.enough.max()))[-1], colors, problem.start)

    def _improve(self, colors: Int32s) -> None:
        """Without lists, it is the smallest class that has to go."""
        if not self._problem.lists:
            sizes = np.bincount(colors)
            colors = (1 + np.argsort(np.argsort(-sizes, kind="stable")).astype(np.int32))[colors]
        k = int(colors.max()) - 1
        self._start(k, np.where(colors > k, 0, colors))

    def _start(self, k: int, colors: Int32s, hint: Int32s | None = None) -> None:
        graph, context = self._problem.graph, self._context
        self._k, self._search = k, None  # it frees its memory first
        domains = Domains.of(graph.n, k, self._problem.lists, graph.enough)
        self._search = Sweeps(self._family, domains, context.limits, context.seed, colors, hint)
