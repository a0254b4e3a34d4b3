"""From a problem to the plan of its walk, by way of a given or a found tree decomposition."""

from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate_in_order, forgetting_order
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.treewidth.domains import Domains
from cliquecolor.treewidth.plan import MAX_WIDTH, Plan, make_plan
from cliquecolor.treewidth.walk import Use, Walk, measure, require_tables

_WORTH_A_SECOND_LOOK = 1.0  # seconds of tables


class Planner:
    """Makes the walks of one problem."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._limits = problem, limits
        self._final = problem.decomposition is not None
        self._plan: Plan | None = None
        self.decomposition = self._decomposition(effort=1)

    def walk(self, domains: Domains, use: Use) -> Walk:
        graph, limits = self._problem.graph, self._limits
        self._plan = self._plan or _require_plan(graph, self.decomposition, use, limits)
        # The finder has spent what deciding two colors repays. Dearer tables repay more.
        dearer = not self._final and (use.counting or domains.radix.max() > 2)
        if dearer and measure(self._plan, domains, use.counting).seconds > _WORTH_A_SECOND_LOOK:
            self._final, self.decomposition = True, self._decomposition(effort=2)
            self._plan = _require_plan(graph, self.decomposition, use, limits)
        return Walk(graph, self._plan, domains, use, limits)

    def _decomposition(self, effort: int) -> TreeDecomposition:
        problem = self._problem
        found = problem.decomposition or find_tree_decomposition(
            problem.graph, self._limits, problem.seed, effort=effort
        )
        if not isinstance(found, TreeDecomposition):
            raise InputError(
                "the treewidth method needs a tree decomposition (.td)", getattr(found, "source", None)
            )
        return found


def plan_for(graph: Graph, decomposition: TreeDecomposition) -> Plan | None:
    """The plan, or None if it is too wide for any memory."""
    order = forgetting_order(graph, decomposition)
    elimination = eliminate_in_order(graph, order, min(decomposition.width, MAX_WIDTH))
    return None if elimination is None else make_plan(elimination)


def _require_plan(graph: Graph, decomposition: TreeDecomposition, use: Use, limits: Limits) -> Plan:
    plan, width = plan_for(graph, decomposition), decomposition.width
    if plan is None:
        require_tables(graph, 1 << (width - 3), width, use, limits)
        raise MemoryLimitError(
            f"the tables end at width {MAX_WIDTH}, and the decomposition has width {width}"
        )
    return plan
