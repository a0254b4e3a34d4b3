"""From one kind of decomposition to another. The first two are Rao's theorem: mw <= cw <= 2 mw."""

from itertools import count

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import (
    BranchDecomposition,
    Merges,
    tree_to_branch,
    validate_branch_decomposition,
)
from cliquecolor.decompositions.branch.operators import Operator, members, operators
from cliquecolor.decompositions.expression import Expression
from cliquecolor.decompositions.expression.evaluation import Step
from cliquecolor.decompositions.tree import TreeDecomposition

_VERTEX_BYTES, _STEP_BYTES = 1300, 90


def expression_to_branch(expression: Expression) -> BranchDecomposition:
    """The tree of an expression's unions. With w labels, its module-width is at most w."""
    merges = Merges(len(expression.names))
    leaves = count()
    stack: list[int] = []
    for operation, _, _ in expression.steps:
        if operation == "create":
            stack.append(next(leaves))
        elif operation == "union":
            s, r = stack.pop(), stack.pop()
            stack.append(merges.add(r, s))
    return merges.finish(expression.names, expression.source)


def branch_to_expression(
    graph: Graph, decomposition: BranchDecomposition, limits: Limits | None = None
) -> Expression:
    """An expression with at most 2w labels, from a decomposition of module-width w."""
    limits = limits or Limits()
    limits.require(size := _VERTEX_BYTES * graph.n, "the expression needs over {}", graph.source)
    merges = validate_branch_decomposition(decomposition, graph).merges
    nodes = [Expression.create(name, 1) for name in graph.names]
    labels: dict[int, list[int]] = {}  # of the classes of each inner node that has no parent yet
    for (r, s), operator in zip(merges.tolist(), operators(graph, merges), strict=True):
        limits.check()
        left, right = labels.pop(r, [1]), labels.pop(s, [1])
        if len(left) < len(right):  # the child with fewer classes is the one to give way
            r, s, left, right, operator = s, r, right, left, operator.swapped()
        apart = _apart(left, right)
        if s < graph.n:
            second = Expression.create(graph.names[s], apart[0])
        else:
            moves = [("relabel", i, j) for i, j in zip(right, apart, strict=True) if i != j]
            second = Expression(moves, operands=(nodes[s],))
        steps, labels[len(nodes)] = _operator_steps(operator, left, apart)
        limits.require(size := size + _STEP_BYTES * len(steps), "the expression needs over {}", graph.source)
        nodes.append(Expression(steps, operands=(nodes[r], second)))
    return Expression(nodes[-1].steps if nodes else ())


def _apart(left: list[int], right: list[int]) -> list[int]:
    """The labels `right`, with the least unused ones in place of those that are also in `left`."""
    taken, used = set(left), {*left, *right}
    unused = (label for label in count(1) if label not in used)
    return [next(unused) if label in taken else label for label in right]


def _operator_steps(operator: Operator, left: list[int], right: list[int]) -> tuple[list[Step], list[int]]:
    """The steps that apply an operator to classes with these distinct labels, and the labels afterward."""
    steps: list[Step] = [("union", None, None)]
    for label, neighbors in zip(left, operator.r.neighbors, strict=True):
        steps += [("join", label, right[j]) for j in members(neighbors)]
    label_of: dict[int, int] = {}
    for label, bubble in sorted(zip(left + right, operator.r.bubble + operator.s.bubble, strict=True)):
        if label_of.setdefault(bubble, label) != label:
            steps.append(("relabel", label, label_of[bubble]))
    return steps, [label_of[bubble] for bubble in range(len(label_of))]


def as_branch(graph: Graph, decomposition: object) -> BranchDecomposition:
    """A decomposition of any kind as a branch decomposition, numbered for the graph."""
    if isinstance(decomposition, TreeDecomposition):
        return tree_to_branch(graph, decomposition)
    if isinstance(decomposition, Expression):
        decomposition = expression_to_branch(decomposition)
    if not isinstance(decomposition, BranchDecomposition):
        raise InputError(f"expected a decomposition or an expression, not {type(decomposition).__name__}")
    return validate_branch_decomposition(decomposition, graph)
