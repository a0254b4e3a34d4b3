import networkx as nx
from hypothesis import given

from cliquecolor.core.graph import as_graph
from cliquecolor.search.greedy import first_fit
from tests import brute


@given(brute.graphs(16, 1))
def test_first_fit_is_proper_and_within_the_degeneracy(both_tiers, graph):
    colors = first_fit(as_graph(graph))
    assert all(colors[u] != colors[v] for u, v in graph.edges)
    assert 1 <= colors.min() <= colors.max() <= max(nx.core_number(graph).values()) + 1
