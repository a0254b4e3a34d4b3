"""Find a decomposition, or turn one kind into another."""

import math
from typing import Any

from cliquecolor.api.inputs import make_problem
from cliquecolor.core.arguments import choice, seconds
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition, module_width
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.decompositions.conversions import as_branch, branch_to_expression
from cliquecolor.decompositions.expression import Expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate
from cliquecolor.decompositions.tree.finder import find_tree_decomposition

KINDS = {"tree": TreeDecomposition, "branch": BranchDecomposition, "expression": Expression}

_EFFORT = 2.0  # seconds
_WIDEST_TIDIED = 1000


def decompose(
    graph: GraphLike,
    kind: str = "tree",
    *,
    start: object = None,
    timeout: float | None = None,
    memory: int | str | None = None,
    progress: bool = False,
    seed: int | None = 0,
    effort: float | None = None,
) -> Any:
    """A `TreeDecomposition`, `BranchDecomposition` or `Expression`, found or converted from `start`.

    The search for a tree decomposition does about `effort` seconds of work: by default 2, or a third of the
    `timeout` if that is less.

    >>> import networkx as nx
    >>> decompose(nx.cycle_graph(9)).width
    2
    """
    limits = Limits(timeout, memory, progress=progress)
    return decompose_problem(make_problem(graph, None, None, start, seed), kind, limits, effort)


def decompose_problem(problem: Problem, kind: str, limits: Limits, effort: float | None = None) -> Any:
    choice(kind, KINDS, "kind")
    work = min(_EFFORT, limits.timeout / 3) if effort is None else seconds(effort, "the effort")
    if work == math.inf:
        raise InputError("the effort must be a finite number of seconds")
    graph, start = problem.graph, problem.decomposition
    if isinstance(start, KINDS[kind]):
        return start
    if kind == "tree" and start is not None:
        raise InputError("small clique-width does not bound the treewidth; for a tree, start from nothing")

    def tree() -> TreeDecomposition:
        found = find_tree_decomposition(graph, limits, problem.seed, _WIDEST_TIDIED, work)
        # As an elimination it has no nested bags, but a huge bag would take the square of its size.
        return found if found.width > _WIDEST_TIDIED else eliminate(graph, found).to_tree_decomposition(graph)

    def dense() -> object:
        first = find_branch_decomposition(graph, limits, problem.seed) if start is None else start
        branch = as_branch(graph, first)
        return branch if kind == "branch" else branch_to_expression(graph, branch, limits)

    return limits.run(tree if kind == "tree" else dense)


def width_of(decomposition: Any, graph: Graph, limits: Limits) -> int:
    """The width, the module-width or the number of labels, by kind."""
    if isinstance(decomposition, BranchDecomposition):
        return limits.run(lambda: module_width(graph, decomposition, limits))
    return int(decomposition.width)
