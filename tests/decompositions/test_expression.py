import copy
import itertools
import random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.errors import InputError, InvalidDecompositionError, MemoryLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import module_width
from cliquecolor.decompositions.conversions import branch_to_expression, expression_to_branch, tree_to_branch
from cliquecolor.decompositions.expression import Expression, validate_expression
from cliquecolor.decompositions.expression.evaluation import find_bicliques
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from tests import brute
from tests.branch_samples import decomposed_graphs


def random_expression(seed):
    """With many repeated joins, and the edges that it builds."""
    rng, edges = random.Random(seed), set()
    parts = [(Expression.create(v, v % 4 + 1), {v: v % 4 + 1}) for v in range(12)]
    while len(parts) > 1:
        (a, left), (b, right) = (parts.pop(rng.randrange(len(parts))) for _ in range(2))
        expression, label = a.union(b), left | right
        for _ in range(rng.randrange(6)):
            i, j = rng.sample(range(1, 5), 2)
            if rng.random() < 0.7:
                expression = expression.join(i, j)
                edges |= {
                    (u, v)
                    for u, v in itertools.combinations(sorted(label), 2)
                    if {label[u], label[v]} == {i, j}
                }
            else:
                expression, label = (
                    expression.relabel(i, j),
                    {v: j if x == i else x for v, x in label.items()},
                )
        parts.append((expression, label))
    return parts[0][0], edges


def clique(n):
    expression = Expression.create(0, 1)
    for v in range(1, n):
        expression = expression.union(Expression.create(v, 2)).join(1, 2).relabel(2, 1)
    return expression


@given(st.integers(0, 2**32))
def test_an_expression_builds_each_of_its_edges_once(seed):
    expression, edges = random_expression(seed)
    assert set(map(tuple, expression.evaluate().edges().tolist())) == edges
    assert find_bicliques(expression.steps).size == len(edges)


@given(st.integers(0, 2**32))
def test_w_labels_give_module_width_at_most_w(seed):
    expression, _ = random_expression(seed)
    assert module_width(expression.evaluate(), expression_to_branch(expression)) <= expression.width == 4


@given(decomposed_graphs(14))
def test_module_width_w_gives_at_most_2w_labels(instance):
    original, graph, branch = instance
    expression = branch_to_expression(graph, branch)
    assert nx.utils.graphs_equal(expression.evaluate().to_networkx(), original)
    assert validate_expression(expression, graph).width <= 2 * module_width(graph, branch)


@given(brute.graphs(14))
def test_treewidth_w_gives_module_width_at_most_2_to_the_w_plus_1(original):
    graph = as_graph(original)
    tree = find_tree_decomposition(graph, Limits())
    assert module_width(graph, tree_to_branch(graph, tree)) <= 2 ** (tree.width + 1)


def test_a_wrong_edge_is_named():
    with pytest.raises(InvalidDecompositionError, match="builds an edge 0-2"):
        validate_expression(clique(3), as_graph(nx.path_graph(3)))
    with pytest.raises(InvalidDecompositionError, match=r"edge 0-2 .* is missing"):
        validate_expression(clique(2).union(Expression.create(2)), as_graph(nx.complete_graph(3)))


def test_a_repeated_vertex_is_named():
    with pytest.raises(InputError, match="vertex 0 is in the expression more than once"):
        clique(2).union(Expression.create(0)).evaluate()


def test_a_deep_expression_needs_no_recursion_and_its_edges_are_refused_unlisted():
    expression = clique(30_000)
    assert copy.deepcopy(expression) == expression
    assert repr(expression) == "<Expression with 30000 vertices and 2 labels>"
    with pytest.raises(MemoryLimitError, match="449,985,000 edges"):
        expression.evaluate()
    with pytest.raises(InvalidDecompositionError, match="builds an edge"):
        validate_expression(expression, as_graph(nx.path_graph(30_000)))


@pytest.mark.parametrize("labels", [(1, 1), (0, 1), (1, "2"), (1, 2.5)])
def test_bad_labels_are_refused(labels):
    with pytest.raises(InputError):
        clique(2).join(*labels)
