"""Counting, listing and sampling by search, among listed sets.

It branches on a vertex and propagates. What is left falls into components, whose counts multiply and are kept
in a cache, as in sharpSAT. Colors that nothing tells apart form a *run*, whose first stands for all, so the
work does not grow with k. A small component with two colors is one table of bits: the paper's oracle.
"""

import random
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.search.counter import Counter

_Cube = tuple[tuple[int, int], ...]

_BATCH = 1 << 16  # colors
_KEPT_BRANCHES = 1 << 14


def handicaps(n: int, sets: Cliques, limits: Limits) -> Array:
    """Down a narrow decomposition, a search soon comes to small components, and often to the same."""
    from cliquecolor.decompositions.tree.elimination import eliminate
    from cliquecolor.decompositions.tree.finder import find_tree_decomposition

    graph, depth, handicap = sets.graph(n), np.zeros(n + 1), np.ones(n)
    tree = find_tree_decomposition(graph, limits, 0, 2 * tuning.GUIDING_WIDTH, 10 * tuning.BRIEF_COUNT)
    if tree.width <= min(tuning.GUIDING_WIDTH, n // 2):
        order, parent, *_ = eliminate(graph, tree)
        for place in reversed(range(n)):
            depth[place] = depth[parent[place]] + 1
        handicap[order] = 1.5 ** depth[:n]
    return handicap


def colorings(counter: Counter, first: Int32s, limits: Limits) -> Iterator[Int32s]:
    """The rows that a counter has begun to list, and all the others."""
    rows, is_over = first, False
    while len(rows) or not is_over:
        yield rows
        rows, is_over = counter.fill(min(128 * len(rows), _BATCH // rows.shape[1]) + 1, limits, 0.1)


def samples(counter: Counter, total: int, number: int, seed: int, limits: Limits) -> Iterator[Int32s]:
    """Each goes down the tree by the counts of the branches. Then the colors of each run are shuffled."""

    @lru_cache(_KEPT_BRANCHES)
    def branches(cube: _Cube, count: int) -> list[tuple[_Cube, int]]:
        cubes = [(*cube, choice) for choice in counter.branch(cube) or []]
        counts = [counter.enter(below).count(limits) or 0 for below in cubes[:-1]]
        return list(zip(cubes, [*counts, count - sum(counts)], strict=False))

    rng, runs = random.Random(str(seed)), list(map(range, counter.cuts, counter.cuts[1:]))
    for _ in range(number if total else 0):
        cube, count, ticket = _Cube(), total, rng.randrange(total)
        while below := branches(cube, count):
            for cube, count in below:  # noqa: B007
                if ticket < count:
                    break
                ticket -= count
        colors = counter.enter(cube, listing=True).fill(1, limits)[0]
        used = sorted(set(colors[0].tolist()))
        names = [name for run in runs for name in rng.sample(run, sum(color in run for color in used))]
        yield np.array(names, np.int32)[np.searchsorted(used, colors)]
