"""The three ways to count colorings, and the choice among them by estimated cost."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace

from cliquecolor.cliquewidth import counting as signatures
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.search.subsets import counting as subsets_count
from cliquecolor.treewidth import counting as tables
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import COUNT

log = logging.getLogger(__name__)

_CHEAP = 0.5  # seconds; a method this quick is not worth comparing with the signatures
_TABLE_COLORS = 1 << 24
_MODULE_WIDTH = 8  # signatures with multiplicities seldom finish above this
_SIGNATURE_WORK = 1_000_000  # units of their budget in a second


def _by_signatures(problem: Problem, limits: Limits) -> int:
    graph = problem.graph
    decomposition = problem.decomposition or find_branch_decomposition(graph, limits, problem.seed)
    total = signatures.count(graph, as_branch(graph, decomposition), problem.k or 0, limits)
    assert total is not None
    return total


def _by_subsets(problem: Problem, limits: Limits) -> int:
    return subsets_count.count(problem.graph, problem.k or 0, limits)


def _by_cheapest(problem: Problem, limits: Limits) -> int:
    graph, k, given = problem.graph, problem.k or 0, problem.decomposition
    tree, dense = (given, None) if isinstance(given, TreeDecomposition) else (None, given)
    if problem.lists or not k:
        return tables.count(replace(problem, decomposition=tree), limits)

    def fitting(cost: tuple[float, float]) -> float:
        return cost[0] if cost[1] <= limits.memory else math.inf

    seconds = {"treewidth": math.inf, "subsets": fitting(subsets_count.cost(graph, k))}
    if k <= _TABLE_COLORS:
        planner, domains = Planner(replace(problem, decomposition=tree), limits), Domains.of(graph.n, k)
        seconds["treewidth"] = fitting(planner.cost(domains, COUNT, min(seconds["subsets"] / 2, _CHEAP)))
    best = min(seconds, key=seconds.__getitem__)
    log.info("estimated seconds: %s", ", ".join(f"{name} {time:.2g}" for name, time in seconds.items()))
    if seconds[best] > _CHEAP:
        # The cost of the signatures is not known in advance, so they get a share of the best other's.
        total = _try_signatures(replace(problem, decomposition=dense), seconds[best] / 2, limits)
        if total is not None:
            return total
    log.info("counting by %s", best)
    if best == "treewidth" and k <= _TABLE_COLORS:
        return tables.total(planner.walk(domains, COUNT))
    return COUNTERS[best](replace(problem, decomposition=tree), limits)


def _try_signatures(problem: Problem, seconds: float, limits: Limits) -> int | None:
    graph = problem.graph
    try:
        branch = problem.decomposition or find_branch_decomposition(
            graph, limits, problem.seed, max_width=_MODULE_WIDTH
        )
        if branch is None:
            return None
        log.info("trying cliquewidth")
        budget = None if seconds == math.inf else int(seconds * _SIGNATURE_WORK)
        return signatures.count(graph, as_branch(graph, branch), problem.k or 0, limits, budget)
    except MemoryLimitError:
        return None


# Each takes a problem with a k and at least one vertex.
COUNTERS: dict[str, Callable[[Problem, Limits], int]] = {
    "auto": _by_cheapest,
    "treewidth": tables.count,
    "cliquewidth": _by_signatures,
    "subsets": _by_subsets,
}
