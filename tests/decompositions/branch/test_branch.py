import inspect

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import (
    BranchDecomposition,
    module_width,
    validate_branch_decomposition,
)
from cliquecolor.decompositions.branch.operators import find_widths
from cliquecolor.formats.decompositions import newick
from tests.branch_samples import classes_of, decomposed_graphs, random_branch, vertex_sets


@given(instance=decomposed_graphs(14))
def test_classes_operators_and_width_are_those_of_the_definition(instance):
    original, graph, branch = instance
    sets, classes = vertex_sets(branch), [[[v]] for v in original]
    for node, inside in zip(branch.nodes(original), sets[graph.n :], strict=True):
        assert sorted(map(sorted, node.classes)) == sorted(map(sorted, classes_of(original, inside)))
        r, s = node.children
        across = {(u, v) for i, j in node.edges for u in classes[r][i] for v in classes[s][j]}
        assert across == {(u, v) for u in sets[r] for v in sets[s] if original.has_edge(u, v)}
        for part, bubble in zip(classes[r] + classes[s], node.bubbles[0] + node.bubbles[1], strict=True):
            assert set(part) <= set(node.classes[bubble])
        classes.append(node.classes)
    assert module_width(original, branch) == max(map(len, classes), default=0)


def test_the_classes_are_right_when_every_hash_collides(monkeypatch):
    monkeypatch.setattr(inspect.getmodule(find_widths), "scrambled", lambda n, _: np.zeros(n, np.int64))
    for seed in range(30):
        original = nx.gnp_random_graph(10, 0.4, seed)
        branch = random_branch(as_graph(original), seed)
        widths = find_widths(as_graph(original), branch.merges, Limits())
        assert widths.tolist() == [len(classes_of(original, inside)) for inside in vertex_sets(branch)]


def test_validation_renumbers_the_leaves():
    tree = validate_branch_decomposition(newick.parse("((2,0),1);"), as_graph(nx.path_graph(3)))
    assert tree.merges.tolist() == [[2, 0], [3, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(a,c);", "vertex b .* missing"),
        ("(a,b,c,b);", "vertex b .* more than once"),
        ("(a,b,x);", "vertex x"),
    ],
)
def test_a_missing_repeated_or_unknown_vertex_is_named(text, message):
    with pytest.raises(InputError, match=f"t.nwk: .*{message}"):
        validate_branch_decomposition(newick.parse(text, "t.nwk"), as_graph(nx.path_graph("abc")))


@pytest.mark.parametrize(
    "merges",
    [[(0, 1)], [(0, 1), (2,)], [(0, 1), (1, 2)], [(0, 4), (1, 2)], [(0, -1), (3, 2)], np.ones((2, 2))],
)
def test_merges_that_are_no_tree_are_refused(merges):
    with pytest.raises(InputError):
        BranchDecomposition.from_merges("abc", merges)
