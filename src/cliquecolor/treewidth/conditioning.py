"""Where the tables do not fit, branch on vertices of the widest bags until they do.

A vertex with one color takes no room in a table. See Hecher, Thier and Woltran, "Taming High Treewidth".
"""

import math
import random
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.traceback import random_colorings
from cliquecolor.treewidth.walk import COUNT, SAMPLE, Use, Walk, measure

_MOST_CUBES = 1 << 16
_BATCH = 1 << 20  # colors


class Conditioned:
    """The cubes are numbered. If they would be too many, its `seconds` are infinite."""

    def __init__(self, planner: Planner, domains: Domains, seed: int, memory: int) -> None:
        self._planner, self._seed, self._sizes = planner, seed, domains.sizes
        self._first = first = replace(domains, sizes=domains.sizes.copy(), symmetric=False)
        self.seconds, self._cubes = math.inf, 1
        while (plan := planner.plan) and self._cubes <= _MOST_CUBES and first.sizes.max() > 1:
            weights = measure(plan, first, True).work.repeat(np.diff(plan.scope_starts))
            v = np.where(first.sizes > 1, np.bincount(plan.scopes, weights, first.n), -1).argmax()
            self._cubes, first.sizes[v] = self._cubes * int(first.sizes[v]), 1
            if (cost := planner.cost(first, SAMPLE, 0)).memory <= memory:
                self.seconds = self._cubes * cost.seconds
                break

    def count(self, k: int) -> int:
        return sum(self._walk(cube, COUNT).total() for cube in range(self._cubes))

    def samples(self, k: int, number: int) -> Iterator[Int32s]:
        """Each takes a cube in proportion to its count, and then a coloring from its tables."""
        ends = list(accumulate(self._walk(cube, COUNT).total() for cube in range(self._cubes)))
        rng, n = random.Random(str(self._seed)), self._first.n
        while number and ends[-1]:
            colors = np.empty((min(number, _BATCH // n + 1), n), np.int32)
            cubes = [bisect_right(ends, rng.randrange(ends[-1])) for _ in colors]
            for cube in sorted(set(cubes)):
                batches = random_colorings(self._walk(cube, SAMPLE), cubes.count(cube), rng.getrandbits(64))
                colors[np.equal(cubes, cube)] = np.concatenate(list(batches))
            yield colors
            number -= len(colors)

    def _walk(self, cube: int, use: Use) -> Walk:
        fixed, first = self._first.sizes < self._sizes, self._first.first.copy()
        first[fixed] += np.unravel_index(cube, tuple(self._sizes[fixed]))
        return self._planner.walk(replace(self._first, first=first), use, patience=0)
