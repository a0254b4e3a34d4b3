"""The runs of a hunt, which grow longer. Every other one is many short walks, each with a cyclic symmetry."""

import math
import random
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.hunting.annealing import Walk

_STEPS = 500_000  # of an early run, for each ordered pair of vertices
_HEATS = 0.05, 0.12
_FREED = 0.3  # the share of the symmetric walks that go on without their symmetry
_WIDER = 0.3  # the chance of each further vertex in a clique, where triangles mostly lead astray


class Quest(NamedTuple):
    """The job of a hunt: to change the problem's graph, within a class, until it has no coloring."""

    problem: Problem
    max_clique: int
    without: list[Graph]
    where: Callable[[Any], object] | None

    def run(self, number: int, limits: Limits) -> tuple[float, Graph]:
        """The least energy that it met, and the graph with that."""
        chance, best = random.Random(f"{self.problem.seed} {number}"), (math.inf, self.problem.graph)
        n, is_sized = self.problem.graph.n, isinstance(self.problem.cliques, int)
        for period, share in _periods(self.problem.graph, number, chance):
            graph, image, heat = self.problem.graph, _permutation(n, period, chance), chance.uniform(*_HEATS)
            cap = min(self.max_clique, n + 1 if is_sized else 2 + int(math.log(1 - chance.random(), _WIDER)))
            stages = [(image, 2, period)] * (cap > 2 and not is_sized and not graph.m)
            stages += [(image, cap, period)]
            stages += [(list(range(n)), cap, 1)] * (period > 1 and chance.random() < _FREED)
            pairs = chance.sample(list(combinations(range(n), 2)), math.comb(n, 2))
            steps = int(_STEPS * n**2 * (number + 1) ** 0.25 * share)
            for image, cap, length in stages:
                walk = Walk(self, graph, image, cap, pairs, chance.getrandbits(64))
                energy, graph = walk.anneal(heat * length**0.5, steps, limits.flag)
                best = (energy, graph) if energy < best[0] else best
            if not best[0] or limits.flag[0]:
                break
        return best


def _periods(start: Graph, number: int, chance: random.Random) -> Iterator[tuple[int, float]]:
    """Those of a run's walks, with their shares of its steps. The first is brief, for an early answer."""
    periods, left = range(2, start.n + 1), min((number + 1) / 16, 1)
    if number % 2 or start.m or not periods:
        yield 1, 1 if number else left
        return
    while left > 0:
        [period] = chance.choices(periods, [1 / (1 + start.n % p) / p for p in periods])
        left -= (share := 1 / (4 * period))
        yield period, share


def _permutation(n: int, period: int, chance: random.Random) -> list[int]:
    """As many cycles of that length as fit, and then shorter ones that divide it."""
    image: list[int] = []
    while left := n - len(image):
        length = period if period <= left else math.gcd(period, chance.randint(1, left))
        image += [len(image) + (i + 1) % length for i in range(length)]
    return image
