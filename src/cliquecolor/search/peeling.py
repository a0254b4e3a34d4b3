"""Upper bounds for dense graphs: no neighborhood contains a maximal clique, so it can be one color class."""

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Bools, Int32s, scrambled
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import count_neighbors
from cliquecolor.search.rounds import Verdict

NAME = "peeling"


def suits(family: Family) -> bool:
    """Whether there is a neighborhood worth peeling off."""
    return family.maximal and bool(family.graph.degrees.max() >= tuning.PEELED_SHARE * family.graph.n)


def large_neighborhoods(family: Family, k: int) -> Int32s:
    """Up to k classes for local search to start from, and 0 for the other vertices."""
    graph = family.graph
    colors, counts = np.zeros(graph.n, np.int32), graph.degrees
    for c in range(1, k + 1 if family.maximal else 0):
        if counts.max() < tuning.LARGE_NEIGHBORHOOD * graph.n:
            break
        neighbors = graph.neighbors(int(counts.argmax()))
        colors[neighbors[colors[neighbors] == 0]] = c
        counts -= count_neighbors(graph, colors == c)
    return colors


class Peeler:
    """Peels off one neighborhood after another, until the rest holds no maximal clique."""

    def __init__(self, graph: Graph, limits: Limits, seed: int = 0) -> None:
        self._graph = graph
        self._finder = CliqueFinder(graph, limits)
        self._seed = seed
        self._tries, self._credit = 0, 0.0

    def greedy(self) -> Int32s | None:
        """Always take the largest neighborhood. None if those get small too soon."""
        colors, rest = np.ones(self._graph.n, np.int32), np.ones(self._graph.n, bool)
        while (counts := count_neighbors(self._graph, rest)).max() >= tuning.PEELED_SHARE * rest.sum():
            rest[self._graph.neighbors(int(counts.argmax()))] = False
            colors += rest
            if self._is_free(rest):
                return colors
        return None

    def step(self, k: int, seconds: float) -> Verdict | None:
        """For a round, try k - 1 neighborhoods at a time, chosen by size and by chance."""
        graph = self._graph
        self._credit += seconds
        while self._credit >= costs.peeling(k, graph.m, 0) and self._tries < graph.n ** (k - 1):
            self._tries += 1
            chance = scrambled(graph.n * (k - 1), self._seed << 32 | self._tries).reshape(k - 1, -1) / 2.0**63
            colors, rest = np.ones(graph.n, np.int32), np.ones(graph.n, bool)
            for noise in chance:
                counts = count_neighbors(self._graph, rest)
                spread = (self._tries % 4 + 1) * np.sqrt(rest.sum()) / 4
                rest[graph.neighbors(int((counts + spread * noise).argmax()))] = False
                colors += rest
            steps = self._finder.steps
            if self._is_free(rest):
                return Verdict(colors, NAME)
            self._credit -= costs.peeling(k, graph.m, self._finder.steps - steps)
        return None

    def _is_free(self, rest: Bools) -> bool:
        """Whether the rest is known to hold no maximal clique. The other vertices get colors of their own."""
        colors = np.where(rest, 0, np.arange(1, len(rest) + 1))
        return self._finder.monochromatic(colors, cap=1, steps=tuning.PEELING_STEPS).finished
