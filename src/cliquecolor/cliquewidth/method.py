"""The clique-width method: decide by signatures over a rooted branch decomposition."""

import logging
import math
from collections import Counter

from cliquecolor.bounds import Bounds
from cliquecolor.cliquewidth.check import Checker
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.relaxations import Relaxations
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.cliquewidth.search import Search
from cliquecolor.cliquewidth.skeletons import Planner
from cliquecolor.core import tuning
from cliquecolor.core.errors import option
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch

log = logging.getLogger(__name__)

NAME = "cliquewidth"


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """The `Method`. It finds a decomposition if the problem has none."""
    graph, given = problem.graph, problem.decomposition
    found = find_branch_decomposition(graph, limits, problem.seed) if given is None else given
    settle(problem, as_branch(graph, found), bounds, limits)


def settle(
    problem: Problem, branch: BranchDecomposition, bounds: Bounds, limits: Limits, budget: float = math.inf
) -> None:
    """Narrow the bounds until they answer the problem, from the least number of colors still open.

    While that number is hard, as much work goes to refuting it by small cliques alone, and a share to larger
    numbers, so that a limit leaves an upper bound. Raises `OverBudgetError` after `budget` seconds of work.
    """
    graph = problem.graph
    meter = Meter(limits, budget, graph.source, f"use {option('method', 'auto')}")
    nodes, bounds.width = find_nodes(graph, branch, meter)
    log.info("%s: the decomposition has module-width %d", NAME, bounds.width)
    checker, planner = Checker(graph, branch, nodes, meter), Planner(graph, branch, nodes, meter)
    plan, entry_fee = planner.plan(meter), tuning.ENTRY_FEE * meter.spent
    handicap = tuning.COLOR_HANDICAP if problem.k is None else 1  # any coloring within a given k is an answer
    largest = max(skeleton.largest for skeleton in plan.skeletons)
    spent: Counter[int] = Counter()
    searches: dict[int, Search] = {}
    while not bounds.settled:
        least = bounds.lower
        # A thread must not decide, by when it ends, which of several colorings is the answer.
        aside = limits.threads > 1 and budget == math.inf and problem.k in (None, least)
        with Relaxations(planner, largest, least, meter, aside) as relaxations:
            while not bounds.settled and bounds.lower == least:
                most = min(least + 2, problem.k or least + 2, (bounds.upper or least + 3) - 1)
                searches = {k: search for k, search in searches.items() if least <= k <= most}
                ks = range(least, most + 1)
                _, k = min((entry_fee * (k > least) + spent[k] * handicap ** (k - least), k) for k in ks)
                if relaxations.refute(spent[least] - entry_fee):
                    break
                search = searches[k] = searches.get(k) or Search(plan, k, meter)
                before, finished = meter.spent, search.advance()
                spent[k] += meter.spent - before
                if search.coloring is not None:
                    bounds.offer(search.coloring, NAME, lambda own: not checker.monochromatic_clique(own))
                elif finished:
                    bounds.refute(k, NAME)
        if relaxations.refuted:
            bounds.refute(least, NAME)
