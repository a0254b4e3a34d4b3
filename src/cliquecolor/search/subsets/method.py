"""Clique coloring in O*(2^n) time by inclusion-exclusion over the oracle, after Cochefert and Kratsch.

The sets that i + j colors can color are the unions of one that i colors can and one that j can. If a(X)
and b(X) count the subsets of X in those two families, then the number of pairs whose union is S is

    the sum over all subsets X of S of (-1)^|S - X| a(X) b(X).

There are at most 3^n such pairs, which is less than 2^64, so arithmetic that wraps around is exact. Keeping
only whether that number is zero, for every S, stops the numbers from growing with the number of colors,
and leaves the tables from which the coloring is read.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s, Words
from cliquecolor.core.builds import fastest
from cliquecolor.core.errors import option
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.search.subsets import transforms
from cliquecolor.search.subsets.oracle import contains, free_sets, oracle_bytes

NAME = "subsets"


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    colorable = [np.ones(1, np.uint64), free_sets(Family.of(problem), limits)]  # with 0, 1, 2, ... colors
    for k in itertools.count(2):
        if len(colorable) <= (k + 1) // 2:
            dimensions = _dimensions(graph, len(colorable), limits)
            colorable.append(_unions(colorable[-1], colorable[1], graph.n, dimensions, limits))
        count, part = splits(colorable[k // 2], colorable[(k + 1) // 2], (1 << graph.n) - 1, limits)
        if count:
            bounds.offer(_coloring(graph.n, k, part, colorable, limits), NAME)
        else:
            bounds.refute(k, NAME)
        if bounds.settled:
            return


def splits(first: Words, second: Words, whole: int, limits: Limits) -> tuple[int, int]:
    """How many subsets of `whole` are in `first` with their complement in `second`, and one of them."""
    found = fastest(transforms.splits)(first, second, whole, limits.flag)
    limits.check()
    return found


def _dimensions(graph: Graph, families: int, limits: Limits) -> int:
    """Over how many vertices a transform can go, with two arrays of words beside the families."""
    held = families * oracle_bytes(graph.n)
    least = min(graph.n, tuning.LEAST_DIMENSIONS)
    advice = f"use {option('method', 'auto')}"
    limits.require(held + (16 << least), "the subsets need {}", graph.source, advice)
    return min(graph.n, tuning.MOST_DIMENSIONS, ((limits.memory - held) // 16).bit_length() - 1)


def _unions(first: Words, second: Words, n: int, dimensions: int, limits: Limits) -> Words:
    """The unions of a set in `first` and a set in `second`.

    Inclusion-exclusion takes care of the first `dimensions` vertices. Any others are shared out between the
    two sets in every way, which costs half as much time again for each halving of the memory.
    """
    unions = np.zeros_like(first)
    a, b = np.empty((2, 1 << dimensions), np.uint64)
    for left, right in _disjoint_pairs(n - dimensions):
        limits.report("inclusion-exclusion", left | right, 1 << (n - dimensions))
        if first is second and left > right:
            continue
        if not (contains(first, left << dimensions) and contains(second, right << dimensions)):
            continue
        fastest(transforms.count_subsets)(first, left, a)
        squared = first is second and left == right
        if not squared:
            limits.check()
            fastest(transforms.count_subsets)(second, right, b)
        limits.check()
        fastest(transforms.mark_unions)(a, a if squared else b, unions, left | right)
    return unions


def _disjoint_pairs(n: int) -> Iterator[tuple[int, int]]:
    for whole in range(1 << n):
        part = whole
        while part:
            yield part, whole ^ part
            part = (part - 1) & whole
        yield 0, whole


def _coloring(n: int, k: int, part: int, colorable: list[Words], limits: Limits) -> Int32s:
    """Color `part` with half of the k colors and the rest with the others, a class at a time."""
    classes = []
    for rest, colors in ((part, k // 2), ((1 << n) - 1 - part, (k + 1) // 2)):
        for left in range(colors - 1, 0, -1):
            classes.append(splits(colorable[1], colorable[left], rest, limits)[1])
            rest ^= classes[-1]
        classes.append(rest)
    coloring = np.zeros(n, np.int32)
    for color, members in enumerate(classes, start=1):
        coloring[[v for v in range(n) if members >> v & 1]] = color
    return coloring
