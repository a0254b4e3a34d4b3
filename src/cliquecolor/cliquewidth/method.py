"""The clique-width method: decide by signatures over a rooted branch decomposition."""

import logging

import numpy as np

from cliquecolor.cliquewidth.check import Checker
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.search import FIRST_BEAM, Search
from cliquecolor.cliquewidth.skeletons import make_plan
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.bounds import Bounds
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch_finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch

log = logging.getLogger(__name__)

NAME = "cliquewidth"
_HEAD_START = 16  # a search with one color more begins when the beam for this number has widened so much


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """The `Method`. It finds a decomposition if the problem has none."""
    if problem.lists:
        raise InputError("the cliquewidth method cannot take lists; use auto, treewidth or sat")
    if bounds.settled:
        return
    graph = problem.graph
    if problem.decomposition is None:
        branch = find_branch_decomposition(graph, limits, problem.seed)
    else:
        branch = as_branch(graph, problem.decomposition)
    assert branch is not None  # no maximum width was set
    settle(problem, branch, bounds, limits)


def decide(
    graph: Graph, branch: BranchDecomposition, k: int, limits: Limits, budget: float | None = None
) -> Int32s | None:
    """A checked coloring with at most k colors, or None if there is none.

    Raises `meter.OverBudgetError` after `budget` steps, of about a microsecond each.
    """
    if not graph.m:
        return np.ones(graph.n, np.int32) if k or not graph.n else None
    problem = Problem(graph, k)
    bounds = Bounds(problem, limits)
    if not bounds.settled:
        settle(problem, branch, bounds, limits, budget)
    return bounds.coloring


def settle(
    problem: Problem, branch: BranchDecomposition, bounds: Bounds, limits: Limits, budget: float | None = None
) -> None:
    """Narrow the bounds until they answer the problem, from the least number of colors still open.

    While that number is hard, larger ones get a share of the work, so that a limit leaves an upper bound.
    """
    graph = problem.graph
    meter = Meter(limits, budget, graph.source)
    nodes, bounds.width = find_nodes(graph, branch, meter)
    log.info("%s: the decomposition has module-width %d", NAME, bounds.width)
    plan = make_plan(nodes, branch.merges.tolist(), graph.degrees.tolist(), meter)
    checker = Checker(graph, branch, nodes, meter)
    searches: dict[int, Search] = {}
    while not bounds.settled:
        lower = bounds.lower
        most = min(lower + 2, problem.k or graph.n, (bounds.upper or graph.n + 1) - 1)
        for k in [k for k in searches if not lower <= k <= most]:
            searches.pop(k).close()
        widest = {k: searches[k].widest if k in searches else FIRST_BEAM for k in range(lower, most + 1)}
        k = min(widest, key=lambda k: widest[k] * _HEAD_START ** (k - lower), default=lower)
        if k not in searches:
            searches[k] = Search(plan, k, meter)
        if not searches[k].advance():
            continue
        if (coloring := searches[k].coloring) is None:
            bounds.refute(k, NAME)
        else:
            bounds.offer(coloring, NAME, lambda colors: checker.monochromatic_clique(colors) is None)
