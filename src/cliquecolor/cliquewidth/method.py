"""The clique-width method: decide by signatures over a rooted branch decomposition."""

import logging
import math
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliquewidth.check import Checker
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.search import Search
from cliquecolor.cliquewidth.skeletons import Planner
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch

log = logging.getLogger(__name__)

NAME = "cliquewidth"
_RELAXATIONS = range(3, 7)  # the sizes of clique up to which a refutation is sought first
# How many times less work than the least open k gets: a relaxation of it, and each further color.
_RELAXED_HANDICAP, _COLOR_HANDICAP = 3, 8


class _Goal(NamedTuple):
    k: int
    largest: float = math.inf  # finite in a relaxation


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
    graph: Graph, branch: BranchDecomposition, k: int, limits: Limits, budget: float = math.inf
) -> Int32s | None:
    """A checked coloring with at most k colors, or None if there is none.

    Raises `meter.OverBudgetError` after `budget` seconds of counted work.
    """
    if not graph.m:
        return np.ones(graph.n, np.int32) if k or not graph.n else None
    problem = Problem(graph, k)
    bounds = Bounds(problem, limits)
    if not bounds.settled:
        settle(problem, branch, bounds, limits, budget)
    return bounds.coloring


def settle(
    problem: Problem, branch: BranchDecomposition, bounds: Bounds, limits: Limits, budget: float = math.inf
) -> None:
    """Narrow the bounds until they answer the problem, from the least number of colors still open.

    While that number is hard, a share of the work goes to refuting it by small cliques alone, and a share
    to larger numbers, so that a limit leaves an upper bound.
    """
    graph = problem.graph
    meter = Meter(limits, budget, graph.source)
    nodes, bounds.width = find_nodes(graph, branch, meter)
    log.info("%s: the decomposition has module-width %d", NAME, bounds.width)
    checker = Checker(graph, branch, nodes, meter)
    plan = cache(Planner(graph, branch, nodes, meter).plan)
    largest = max(skeleton.largest for skeleton in plan(math.inf).skeletons)
    relaxations = [size for size in _RELAXATIONS if size < largest]
    entry_fee = meter.spent
    spent: Counter[_Goal] = Counter()
    searches: dict[_Goal, Search] = {}
    while not bounds.settled:
        handicaps = _open_goals(problem, bounds, relaxations)
        for goal in searches.keys() - handicaps.keys():
            del searches[goal]
        _, goal = min(((entry_fee + spent[goal]) * handicap, goal) for goal, handicap in handicaps.items())
        before = meter.spent
        if goal not in searches:
            searches[goal] = Search(plan(goal.largest), goal.k, meter)
        finished = searches[goal].advance()
        spent[goal] += meter.spent - before
        if not finished:
            continue
        if (coloring := searches[goal].coloring) is None:
            bounds.refute(goal.k, NAME)
        elif goal.largest < math.inf:
            del relaxations[0]
        else:
            bounds.offer(coloring, NAME, lambda colors: checker.monochromatic_clique(colors) is None)


def _open_goals(problem: Problem, bounds: Bounds, relaxations: list[int]) -> dict[_Goal, int]:
    """What is worth searching for now, each with its handicap."""
    least = bounds.lower
    most = min(least + 2, problem.k or math.inf, (bounds.upper or math.inf) - 1)
    handicap = _COLOR_HANDICAP if problem.k is None else 1  # any coloring within a given k is an answer
    goals = {_Goal(k): handicap ** (k - least) for k in range(least, int(most) + 1)}
    if relaxations:
        goals[_Goal(least, relaxations[0])] = _RELAXED_HANDICAP
    return goals
