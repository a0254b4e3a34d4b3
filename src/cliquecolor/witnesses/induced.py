"""The hereditary number: the greatest value of an induced subgraph, with that subgraph's own cliques."""

import contextlib
import math
from functools import cached_property
from itertools import cycle

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.cliques.hypergraph import LONE_SET
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import breadth_first, first_fit
from cliquecolor.portfolio.methods import settle
from cliquecolor.search.hereditary import MOST_VERTICES, hereditary

_BALL_SIZES = (16, 24, 40, 64)


class Induced:
    """The best subgraph so far. With a k in the problem, the first that needs more than k colors will do."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._graph, self._limits = problem, problem.graph, limits
        self._most = MOST_VERTICES if problem.k is None else min(problem.k, MOST_VERTICES)
        self._goal = math.inf if problem.k is None else problem.k
        self.best: tuple[int, Array] = min(self._graph.n, 1), np.arange(min(self._graph.n, 1))

    @cached_property
    def _enough(self) -> int:
        """A proper coloring serves every subgraph."""
        return int(first_fit(self._graph).max(initial=0))

    @property
    def is_settled(self) -> bool:
        value = self.best[0]
        return value >= self._enough or value > self._goal or self._enough <= self._goal < math.inf

    def offer(self, value: int, vertices: Array) -> None:
        if value > self.best[0]:
            self.best = value, vertices

    def search(self) -> None:
        """Returns once the best is the greatest, or else raises a LimitError."""
        if Family.of(self._problem).monotone:
            self._solve_whole(self._limits)
            return
        if self._graph.n > MOST_VERTICES:
            with contextlib.suppress(LimitError):
                seconds = min(self._limits.remaining / 2, tuning.WHOLE_GRAPH)
                self._solve_whole(self._limits.share(seconds=seconds))
        self._limits.run(self._search_subgraphs)

    def _solve_whole(self, limits: Limits) -> None:
        bounds = Bounds(self._problem, limits)
        try:
            settle(self._problem, "auto", bounds, limits)
        finally:
            self.offer(bounds.lower, np.arange(self._graph.n))
        if bounds.impossible and self._problem.k is None:
            raise InputError(LONE_SET)

    def _search_subgraphs(self) -> None:
        graph, ended = self._graph, True
        if graph.n > _BALL_SIZES[1]:  # a full search may never get to what these find at once
            count = min(tuning.BALLS, tuning.BALL_EDGES // (graph.m + 1) + 1)
            starts = np.argsort(-graph.degrees, kind="stable")[:count]
            for start, size in zip(starts.tolist(), cycle(_BALL_SIZES)):
                self._search(breadth_first(graph, start)[0][:size], tuning.BALL_STEPS)
        for component in self._components():
            ended &= len(component) <= MOST_VERTICES and self._search(component, 0)
        if not ended and not self.is_settled:
            raise LimitError(
                f"the search for the hereditary number takes up to {MOST_VERTICES} vertices at a time, and "
                "must be able to settle each subgraph at once"
            )

    def _components(self) -> list[Array]:
        """Those of what is left as the vertices go that have too few neighbors to matter."""
        vertices = np.arange(self._graph.n)
        while len(vertices) > MOST_VERTICES:
            self._limits.check()
            if (keep := self._graph.induced(vertices).degrees >= self.best[0]).all():
                break
            vertices = vertices[keep]
        order, parent = breadth_first(self._graph.induced(vertices))
        return np.split(vertices[order], np.flatnonzero(parent[order] == order))[1:]

    def _search(self, vertices: Array, steps: int) -> bool:
        if self.is_settled:
            return True
        self._limits.report(f"looking for a subgraph that needs more than {self.best[0]} colors")
        vertices = np.sort(vertices)
        graph = self._graph.induced(vertices)
        kind, flag = self._problem.kind, self._limits.flag
        value, kept, ended = hereditary(graph, kind, self.best[0], self._most, steps, flag)
        self.offer(value, vertices[kept])
        self._limits.check()
        return ended
