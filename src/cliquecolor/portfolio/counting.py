"""The choice of a method to count, list or sample colorings, by estimated cost."""

import contextlib
import logging
from collections.abc import Callable
from typing import TypeVar

from cliquecolor.cliques.family import Family
from cliquecolor.cliquewidth.rows import OverBudgetError
from cliquecolor.core import costs, tuning
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio.tables import Cliquewidth, Subsets, Tables, Treewidth
from cliquecolor.treewidth.walk import COUNT, Use

log = logging.getLogger(__name__)

T = TypeVar("T")

_NAMED: dict[str, Callable[[Problem, Limits], Tables]] = {
    "treewidth": Treewidth,
    "cliquewidth": Cliquewidth,
    "subsets": Subsets,
}
COUNTERS = ("auto", *_NAMED)


def with_counter(problem: Problem, method: str, use: Use, limits: Limits, action: Callable[[Tables], T]) -> T:
    """Give `action` this method, or the cheapest for the problem's k. Without a k, it is to count for all."""
    if method != "auto":
        return action(_NAMED[method](problem, limits))
    graph, k, given = problem.graph, problem.k or problem.graph.n, problem.decomposition
    tree, branch = (given, None) if isinstance(given, TreeDecomposition) else (None, given)
    treewidth, subsets = Treewidth(problem._replace(decomposition=tree), limits), Subsets(problem, limits)
    if problem.lists:
        return action(treewidth)
    # The way back through the tables is the quickest, so they keep the job wherever they are cheap.
    by_subsets = subsets.seconds(k) + (0 if use is COUNT else tuning.CHEAP_COUNT)
    questions = 1 if problem.k else k / 2
    by_tables = questions * treewidth.seconds(k, use, min(by_subsets / 2, tuning.CHEAP_COUNT))
    log.info("estimated seconds: treewidth %.2g, subsets %.2g", by_tables, by_subsets)
    seconds, finding = min(by_tables, by_subsets), costs.branch_decomposition(graph.n, graph.size)
    if seconds > max(tuning.CHEAP_COUNT, 2 * finding * (branch is None)) and Family.of(problem).maximal:
        # The cost of the signatures is not known in advance, so they get a share of the best other's.
        cliquewidth = Cliquewidth(problem._replace(decomposition=branch), limits, tuning.COUNTED_WIDTH)
        cliquewidth.budget = seconds / 2
        with contextlib.suppress(OverBudgetError, MemoryLimitError):
            if cliquewidth.branch:
                log.info("trying cliquewidth")
                return action(cliquewidth)
    log.info("counting by %s", "treewidth" if by_tables <= by_subsets else "subsets")
    return action(treewidth if by_tables <= by_subsets else subsets)
