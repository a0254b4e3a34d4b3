"""Find a decomposition, or turn one kind into another."""

from typing import Any

from cliquecolor.api.inputs import choice, make_problem
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition, module_width
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch, branch_to_expression
from cliquecolor.decompositions.expression import Expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate
from cliquecolor.decompositions.tree.finder import find_tree_decomposition

KINDS = ("tree", "branch", "expression")

_WIDEST_TIDIED = 1000


def decompose(
    graph: GraphLike,
    kind: str = "tree",
    *,
    start: object = None,
    timeout: float | None = None,
    memory: int | str | None = None,
    seed: int = 0,
) -> Any:
    """A `TreeDecomposition`, `BranchDecomposition` or `Expression`, found or converted from `start`.

    >>> import networkx as nx
    >>> decompose(nx.cycle_graph(9)).width
    2
    """
    limits = Limits(timeout, memory)
    return decompose_problem(make_problem(as_graph(graph), None, None, start, seed), kind, limits)


def decompose_problem(problem: Problem, kind: str, limits: Limits) -> Any:
    choice(kind, KINDS, "kind")
    return limits.run(lambda: _tree(problem, limits) if kind == "tree" else _dense(problem, kind, limits))


def _tree(problem: Problem, limits: Limits) -> object:
    if problem.decomposition is None:
        found = find_tree_decomposition(problem.graph, limits, problem.seed, effort=2)
        assert found is not None
        # As an elimination it has no nested bags, but a huge bag would take the square of its size.
        if found.width > _WIDEST_TIDIED:
            return found
        return eliminate(problem.graph, found).to_tree_decomposition(problem.graph)
    if not isinstance(problem.decomposition, TreeDecomposition):
        raise InputError("small clique-width does not bound the treewidth; leave out --from to find a tree")
    return problem.decomposition


def _dense(problem: Problem, kind: str, limits: Limits) -> object:
    graph, start = problem.graph, problem.decomposition
    if kind == "expression" and isinstance(start, Expression):
        return start
    branch = as_branch(
        graph, find_branch_decomposition(graph, limits, problem.seed) if start is None else start
    )
    return branch if kind == "branch" else branch_to_expression(graph, branch, limits)


def width_of(decomposition: Any, graph: Graph, limits: Limits) -> int:
    """The width, the module-width or the number of labels, by kind."""
    if isinstance(decomposition, BranchDecomposition):
        return limits.run(lambda: module_width(graph, decomposition, limits))
    return int(decomposition.width)
