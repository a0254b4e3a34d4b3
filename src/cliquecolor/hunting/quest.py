"""The runs of a hunt, which grow longer. Every other one is many short walks, each with a cyclic symmetry."""

import math
import random
from collections.abc import Callable
from itertools import combinations
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Kind
from cliquecolor.hunting.annealing import Walk

_STEPS = 500_000  # of the first run, for each ordered pair of vertices
_HEATS = 0.05, 0.12
_FREED = 0.3  # the share of the symmetric walks that go on without their symmetry
_WIDER = 0.3  # the chance of each further vertex in a clique, where triangles mostly lead astray


class Quest(NamedTuple):
    """The job of a hunt: a graph of the class that has no coloring with k colors."""

    start: Graph
    k: int
    cliques: Kind
    max_clique: int
    patterns: Array  # a row for each forbidden induced subgraph: 64 neighborhoods as words, and its order
    where: Callable[[Any], object] | None
    seed: int

    def run(self, number: int, limits: Limits) -> tuple[float, Graph]:
        """The least energy that it met, and the graph with that."""
        chance, n = random.Random(f"{self.seed} {number}"), self.start.n
        steps, periods = _STEPS * n**2 * (number + 1) ** 0.25, range(2, n + 1)
        if number % 2 or self.start.m or not periods:
            return self._walk(1, steps if number else steps / 16, chance, limits)
        best, left = (math.inf, self.start), min((number + 1) / 16, 1)
        while left > 0 and best[0] and not limits.flag[0]:
            [period] = chance.choices(periods, [1 / (1 + n % p) / p for p in periods])
            left -= (share := 1 / (4 * period))
            best = min(best, self._walk(period, steps * share, chance, limits), key=itemgetter(0))
        return best

    def _walk(self, period: int, steps: float, chance: random.Random, limits: Limits) -> tuple[float, Graph]:
        graph, n, cap, is_sized = self.start, self.start.n, self.max_clique, isinstance(self.cliques, int)
        if not is_sized:
            cap = min(cap, 2 + int(math.log(1 - chance.random(), _WIDER)))
        image, heat = _permutation(n, period, chance), chance.uniform(*_HEATS)
        stages = [(image, 2)] * (cap > 2 and not is_sized and not graph.m) + [(image, cap)]
        stages += [(np.arange(n), cap)] * (period > 1 and chance.random() < _FREED)
        pairs = np.array(chance.sample(list(combinations(range(n), 2)), math.comb(n, 2)), int).reshape(-1, 2)
        best = math.inf, graph
        for image, cap in stages:
            saturates = (cap == 2 or is_sized) and not (self.where or len(self.patterns))  # no edge does harm
            walk = Walk(self, graph, image, cap, pairs[: len(pairs) * saturates], chance.getrandbits(64))
            energy, graph = walk.anneal(heat * (period if image[0] else 1) ** 0.5, int(steps), limits.flag)
            best = min(best, (energy, graph), key=itemgetter(0))
        return best


def _permutation(n: int, period: int, chance: random.Random) -> Array:
    """As many cycles of that length as fit, and then shorter ones that divide it."""
    image: list[int] = []
    while left := n - len(image):
        length = period if period <= left else math.gcd(period, chance.randint(1, left))
        image += [len(image) + (i + 1) % length for i in range(length)]
    return np.array(image)
