"""Find a clique coloring with the fewest colors, or with at most k, by the tuned tables."""

import math
from collections.abc import Sequence
from itertools import count, islice
from typing import NamedTuple

from cliquecolor.bounds import Bounds
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.treewidth.domains import Domains, make_domains
from cliquecolor.treewidth.planner import Planner, plan_for
from cliquecolor.treewidth.traceback import trace_coloring
from cliquecolor.treewidth.walk import DECIDE, least_memory, measure

NAME = "treewidth"


class Cost(NamedTuple):
    seconds: float
    memory: float  # bytes


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """Try one number of colors after another: the last try costs more than all before it."""
    n, lists = problem.graph.n, problem.lists
    planner = Planner(problem, limits)
    bounds.width = planner.decomposition.width
    colors = _useful_colors(planner.decomposition, lists)
    if lists and problem.k is None and _color(planner, _own_colors(n, lists)) is None:
        bounds.refute_all(NAME)
    for i, k in enumerate(colors):
        bounds.refute(k - 1, NAME)
        if bounds.settled:
            return
        if k >= bounds.lower:
            try:
                coloring = _color(planner, make_domains(n, colors[: i + 1], lists))
            finally:
                bounds.width = planner.decomposition.width
            if coloring is not None:
                bounds.offer(coloring, NAME)
                return
    bounds.refute_all(NAME)


def decide(
    graph: Graph, decomposition: TreeDecomposition, q: int, limits: Limits, lists: Lists | None = None
) -> Int32s | None:
    """A coloring with colors 1..q, not yet verified, or None if there is none."""
    domains = make_domains(graph.n, [c for c in _useful_colors(decomposition, lists) if c <= q], lists)
    return _color(Planner(Problem(graph, decomposition=decomposition), limits), domains)


def estimate(
    graph: Graph, decomposition: TreeDecomposition, q: int, lists: Lists | None = None, counting: bool = False
) -> Cost:
    """About what `decide`, or counting, takes on one thread."""
    plan = plan_for(graph, decomposition)
    if plan is None or (counting and q > 1 << 24):
        return Cost(math.inf, math.inf)
    colors = range(1, q + 1) if counting else [c for c in _useful_colors(decomposition, lists) if c <= q]
    domains = make_domains(graph.n, colors, lists)
    if not domains.radix.all():
        return Cost(0, 0)
    sizes = measure(plan, domains, counting)
    return Cost(sizes.seconds, 2 * least_memory(plan, sizes))  # the oracle and the way back need room too


def _color(planner: Planner, domains: Domains) -> Int32s | None:
    return trace_coloring(planner.walk(domains, DECIDE)) if domains.radix.all() else None


def _useful_colors(decomposition: TreeDecomposition, lists: Lists | None) -> Sequence[int]:
    """The listed colors, and enough others to color the vertices without a list properly."""
    listed = {c for allowed in (lists or {}).values() for c in allowed}
    return sorted([*listed, *islice((c for c in count(1) if c not in listed), decomposition.width + 1)])


def _own_colors(n: int, lists: Lists) -> Domains:
    """Each vertex without a list gets a color of its own. If that fails, no number of colors suffices."""
    top = max((c for allowed in lists.values() for c in allowed), default=1)
    return make_domains(n, [top], {v: lists.get(v, (-1 - v,)) for v in range(n)})
