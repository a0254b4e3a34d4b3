"""Count, list and sample the colorings of a problem that has a k, over a tree decomposition."""

from collections import Counter
from collections.abc import Iterator
from math import prod

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.treewidth.domains import make_domains
from cliquecolor.treewidth.limbs import to_int
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.sampling import random_colorings
from cliquecolor.treewidth.traceback import all_colorings
from cliquecolor.treewidth.walk import COUNT, ENUMERATE, SAMPLE, Use, Walk


def count(problem: Problem, limits: Limits) -> int:
    walk = _walk(problem, COUNT, limits)
    if walk is None or not list(walk.stretches()):
        return 0
    numbers, (arena, where, _) = walk.numbers[0], walk.tables
    assert numbers is not None
    roots = np.flatnonzero(np.diff(walk.plan.scope_starts) == 0).tolist()
    components = Counter(to_int(arena[where[t] : where[t] + numbers.limbs[t]]) for t in roots)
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
    domains = make_domains(graph.n, range(1, k + 1), problem.lists)
    if not domains.radix.all():
        return None
    return Planner(problem, limits).walk(domains, use)
