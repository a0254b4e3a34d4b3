import networkx as nx
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.core.limits import Limits
from cliquecolor.search import local
from cliquecolor.search.local import LocalSearch
from tests import brute
from tests.search.instances import check, colorable, lazy, listed, lists_within, seeds


@settings(max_examples=60)
@given(brute.graphs(10, 1), st.integers(2, 3), st.sampled_from([0, 0.5]), seeds)
def test_local_search_colors_the_small_graphs_that_can_be(graph, k, share, seed):
    lists = lists_within(graph, k, share, seed)
    possible = colorable(graph, k, lists)
    verdict = LocalSearch(listed(graph, k, lists), Limits(), seed).step(1 if possible else 2e-5)
    assert (verdict is not None) == possible
    if verdict:
        check(verdict.colors, graph, k, lists)


def test_the_costs_stay_right_through_moves_and_changes_of_weight():
    constraints = listed(nx.gnp_random_graph(30, 0.25, seed=1), 2)
    search = LocalSearch(constraints, Limits(), 0)
    assert search.step(4e-4) is None
    cost, colors = np.zeros((30, 2), int), np.add(search._walker.color, 1)
    for clique, weight in zip(constraints.cliques.tolist(), search._walker.weight, strict=True):
        for v in clique:
            if len(others := {colors[u] for u in clique if u != v}) == 1:
                cost[v, others.pop() - 1] += weight
    assert len(set(search._walker.weight)) > 1
    assert cost.tolist() == np.asarray(search._walker.cost).tolist()


def test_a_valid_hint_is_kept():
    hint = np.array([3, 1, 3, 1, 2], np.int32)
    assert (
        LocalSearch(listed(nx.cycle_graph(5), 3), Limits(), 0, hint).step(1e-4).colors.tolist()
        == hint.tolist()
    )


def test_it_needs_a_list_and_room_for_its_tables():
    assert local.fits(listed(nx.path_graph(9), 3), Limits())
    assert not local.fits(listed(nx.path_graph(9), 3), Limits(memory=4))
    assert not local.fits(lazy(nx.path_graph(9), 3), Limits())
