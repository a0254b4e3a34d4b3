from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core.graph import as_graph
from cliquecolor.decompositions.tree.nice import nice_form
from tests import brute
from tests.treewidth.random_decompositions import random_decomposition


@given(g=brute.graphs(9), seed=st.integers())
def test_the_nice_form_has_the_four_kinds_of_node_and_the_same_width(g, seed):
    decomposition = random_decomposition(g, as_graph(g), seed)
    nodes = nice_form(decomposition)
    for node in nodes:
        below = [nodes[s].bag for s in node.children]
        if node.kind == "leaf":
            assert (node.bag, below) == (set(), [])
        elif node.kind == "join":
            assert below == [node.bag, node.bag]
        else:
            assert below == [node.bag ^ {node.vertex}]
            assert (node.vertex in node.bag) == (node.kind == "introduce")
    assert not nodes[-1].bag
    assert sorted(s for node in nodes for s in node.children) == list(range(len(nodes) - 1))
    assert sorted(node.vertex for node in nodes if node.kind == "forget") == list(g)
    assert max(len(node.bag) for node in nodes) - 1 == decomposition.width
