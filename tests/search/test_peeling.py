import networkx as nx
from hypothesis import given

from cliquecolor.core import tuning
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.search.peeling import Peeler
from tests import brute
from tests.search.instances import check


@given(brute.graphs(14, 1))
def test_peeling_gives_only_valid_colorings(graph):
    peeler = Peeler(as_graph(graph), Limits())
    if (colors := peeler.greedy()) is not None:
        check(colors, graph, colors.max())
    if verdict := peeler.step(3, 1e-3):
        check(verdict.colors, graph, 3)


def test_one_neighborhood_settles_a_very_dense_graph():
    assert Peeler(as_graph(nx.gnp_random_graph(150, 0.9, seed=0)), Limits()).greedy().max() == 2


def test_other_neighborhoods_can_save_a_color():
    graph = as_graph(nx.gnp_random_graph(130, 0.44, seed=0))
    assert Peeler(graph, Limits()).greedy().max() == 4
    assert Peeler(graph, Limits()).step(3, 5).colors.max() == 3


def test_a_rest_that_could_not_be_checked_does_not_count_as_free(monkeypatch):
    graph = as_graph(nx.gnp_random_graph(60, 0.7, seed=0))
    assert Peeler(graph, Limits()).step(2, 0.01)
    monkeypatch.setattr(tuning, "PEELING_STEPS", 1)
    assert Peeler(graph, Limits()).step(2, 0.01) is None
