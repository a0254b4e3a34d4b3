"""Find a clique coloring with the fewest colors, or with at most k, by the tuned tables."""

import logging
import math
from collections.abc import Sequence
from itertools import count, islice
from typing import NamedTuple

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.bounds import Bounds
from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.decompositions.elimination import eliminate_in_order, forgetting_order
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree_finder import find_tree_decomposition
from cliquecolor.treewidth.domains import Domains, make_domains
from cliquecolor.treewidth.plan import MAX_WIDTH, Plan, make_plan
from cliquecolor.treewidth.traceback import trace_coloring
from cliquecolor.treewidth.walk import DECIDE, Walk, least_memory, measure, require_tables

log = logging.getLogger(__name__)

NAME = "treewidth"


class Cost(NamedTuple):
    seconds: float
    memory: float  # bytes


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """Try one number of colors after another: the last try costs more than all before it."""
    graph, lists = problem.graph, problem.lists
    decomposition = decomposition_for(problem, limits)
    bounds.width = decomposition.width
    plan = require_plan(graph, decomposition, limits)
    colors = _useful_colors(decomposition, lists)
    if lists and not _lists_can_be_met(graph, plan, lists, limits):
        bounds.refute_all(NAME)
    for i, k in enumerate(colors):
        bounds.refute(k - 1, NAME)
        if bounds.settled:
            return
        if k >= bounds.lower:
            coloring = _color(graph, plan, make_domains(graph.n, colors[: i + 1], lists), limits)
            if coloring is not None:
                bounds.offer(coloring, NAME)
                return


def decide(
    graph: Graph, decomposition: TreeDecomposition, q: int, limits: Limits, lists: Lists | None = None
) -> Int32s | None:
    """A coloring with colors 1..q, not yet verified, or None if there is none."""
    domains = make_domains(graph.n, [c for c in _useful_colors(decomposition, lists) if c <= q], lists)
    return _color(graph, require_plan(graph, decomposition, limits), domains, limits)


def estimate(
    graph: Graph, decomposition: TreeDecomposition, q: int, lists: Lists | None = None, counting: bool = False
) -> Cost:
    """About what `decide`, or counting, takes on one thread."""
    plan = _plan(graph, decomposition)
    if plan is None:
        return Cost(math.inf, math.inf)
    if counting and q > 1 << 24:
        return Cost(math.inf, math.inf)
    colors = range(1, q + 1) if counting else [c for c in _useful_colors(decomposition, lists) if c <= q]
    domains = make_domains(graph.n, colors, lists)
    if not domains.radix.all():
        return Cost(0, 0)
    sizes = measure(plan, domains, counting)
    return Cost(sizes.seconds, 2 * least_memory(plan, sizes))  # the oracle and the way back need room too


def decomposition_for(problem: Problem, limits: Limits) -> TreeDecomposition:
    """The problem's own tree decomposition, or else one that is found for it."""
    decomposition = problem.decomposition or find_tree_decomposition(problem.graph, limits, problem.seed)
    if not isinstance(decomposition, TreeDecomposition):
        source = getattr(decomposition, "source", None)
        raise InputError("the treewidth method needs a tree decomposition (.td)", source)
    return decomposition


def require_plan(graph: Graph, decomposition: TreeDecomposition, limits: Limits) -> Plan:
    plan = _plan(graph, decomposition)
    if plan is None:
        width = decomposition.width
        require_tables(graph, 1 << max(width - 3, 0), width, limits)
        raise MemoryLimitError(
            f"the tables end at width {MAX_WIDTH}, and the decomposition has width {width}"
        )
    return plan


def _plan(graph: Graph, decomposition: TreeDecomposition) -> Plan | None:
    order = forgetting_order(graph, decomposition)
    elimination = eliminate_in_order(graph, order, min(decomposition.width, MAX_WIDTH))
    return None if elimination is None else make_plan(elimination)


def _color(graph: Graph, plan: Plan, domains: Domains, limits: Limits) -> Int32s | None:
    if not domains.radix.all():
        return None
    return trace_coloring(Walk(graph, plan, domains, DECIDE, limits))


def _useful_colors(decomposition: TreeDecomposition, lists: Lists | None) -> Sequence[int]:
    """The listed colors, and enough others to color the vertices without a list properly."""
    listed = {c for allowed in (lists or {}).values() for c in allowed}
    return sorted([*listed, *islice((c for c in count(1) if c not in listed), decomposition.width + 1)])


def _lists_can_be_met(graph: Graph, plan: Plan, lists: Lists, limits: Limits) -> bool:
    """Whether any number of colors suffices: each vertex without a list gets a color of its own."""
    own = {v: lists.get(v, (-1 - v,)) for v in range(graph.n)}
    top = max((c for allowed in lists.values() for c in allowed), default=1)
    return _color(graph, plan, make_domains(graph.n, [top], own), limits) is not None
