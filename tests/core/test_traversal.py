import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor.core import builds
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.traversal import first_fit, is_proper, number_neighbors, transpose
from cliquecolor.treewidth.sweep import Sweep
from tests import brute


@given(brute.graphs(14))
def test_first_fit_is_the_greedy_proper_coloring(g):
    expected = nx.greedy_color(g, lambda graph, _: iter(graph))
    assert first_fit(as_graph(g)).tolist() == [expected[v] + 1 for v in g]


@given(brute.graphs(7), st.lists(st.integers(1, 4), min_size=7, max_size=7))
def test_a_coloring_is_proper_just_if_no_edge_has_one_color(g, colors):
    assert is_proper(as_graph(g), np.array(colors, np.int32)) == all(
        colors[u] != colors[v] for u, v in g.edges
    )


@given(brute.graphs(10))
def test_a_graph_is_its_own_transpose(g):
    graph = as_graph(g)
    assert [a.tolist() for a in transpose(graph.indptr, graph.indices, graph.n)] == [
        graph.indptr.tolist(),
        graph.indices.tolist(),
    ]


@given(st.lists(st.sets(st.integers(0, 4)), max_size=4))
def test_neighborhoods_are_numbered_just_if_they_make_a_simple_graph(rows):
    arcs = {(v, u) for v, row in enumerate(rows) for u in row}
    numbered = number_neighbors(rows, {v: v for v in range(len(rows))})
    assert (numbered is not None) == all(u != v and (u, v) in arcs for v, u in arcs)
    if numbered:
        expected = Graph.from_edges(len(rows), list(arcs))
        assert [a.tolist() for a in numbered] == [expected.indptr.tolist(), expected.indices.tolist()]


def test_views_of_networkx_graphs_are_read_as_they_show():
    whole = nx.petersen_graph()
    for view in (whole.subgraph([9, 4, 0, 1, 6]), whole.edge_subgraph([(0, 1), (1, 2)])):
        assert nx.utils.edges_equal(as_graph(view).to_networkx().edges, view.edges)


@pytest.mark.usefixtures("both_builds")
def test_each_build_is_a_module_of_its_own():
    assert builds.fastest(Sweep).__module__.endswith("_avx2") == builds.AVX2
