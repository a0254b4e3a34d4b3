"""Count, list and sample the colorings of a problem that has a k, over a tree decomposition."""

from collections import Counter
from collections.abc import Iterator
from math import prod

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.traceback import all_colorings, random_colorings
from cliquecolor.treewidth.walk import COUNT, ENUMERATE, SAMPLE, Use, Walk


def count(problem: Problem, limits: Limits) -> int:
    walk = _walk(problem, COUNT, limits)
    return 0 if walk is None else total(walk)


def total(walk: Walk) -> int:
    """Run a counting walk."""
    list(walk.stretches())
    components = Counter(map(walk.count_at, np.flatnonzero(np.diff(walk.plan.scope_starts) == 0).tolist()))
    return prod(pow(colorings, times) for colorings, times in components.items())


def colorings(problem: Problem, limits: Limits, up_to_renaming: bool = False) -> Iterator[Int32s]:
    """Every coloring once, as the rows of batches."""
    walk = _walk(problem, ENUMERATE, limits)
    if walk is not None:
        yield from all_colorings(walk, up_to_renaming)


def samples(problem: Problem, limits: Limits, number: int) -> Iterator[Int32s]:
    """Independent uniform colorings, as the rows of batches; none if there is no coloring."""
    walk = _walk(problem, SAMPLE, limits)
    if walk is not None:
        yield from random_colorings(walk, number, problem.seed)


def _walk(problem: Problem, use: Use, limits: Limits) -> Walk | None:
    """The walk for a graph that has vertices, or None if one of them has no color to take."""
    graph, k = problem.graph, problem.k or 0
    limits.require(4 * k, "the colors alone need {}", graph.source)
    domains = Domains.of(graph.n, k, problem.lists)
    return Planner(problem, limits).walk(domains, use) if domains.sizes.all() else None
