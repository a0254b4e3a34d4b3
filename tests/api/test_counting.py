import itertools

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.portfolio.counting import COUNTERS
from tests import brute


@settings(max_examples=60)
@given(g=brute.graphs(7), k=st.integers(0, 3))
def test_every_way_of_counting_equals_brute_force(g, k):
    expected = brute.count(g, k)
    assert {cc.count_clique_colorings(g, k, method=method) for method in COUNTERS} == {expected}
    assert sum(a * k**i for i, a in enumerate(cc.clique_coloring_polynomial(g))) == expected
    assert sum(1 for _ in cc.enumerate_clique_colorings(g, k)) == expected
    assert len(cc.sample_clique_colorings(g, k, 2)) == (2 if expected else 0)


def test_auto_counts_what_only_one_method_can():
    assert cc.count_clique_colorings(nx.complete_graph(200), 3) == 3**200 - 3
    assert cc.count_clique_colorings(nx.cycle_graph(9), 10**9) == (10**9 - 1) ** 9 - (10**9 - 1)
    graph = families.band(400, 7, 0.7).graph
    assert cc.count_clique_colorings(graph, 3) == cc.count_clique_colorings(graph, 3, method="treewidth")


def test_enumeration_is_lazy():
    graph = nx.path_graph(500)
    first = list(itertools.islice(cc.enumerate_clique_colorings(graph, 3), 5))
    assert len({tuple(coloring.values()) for coloring in first}) == 5
    assert all(brute.is_valid(graph, coloring) for coloring in first)


def test_the_seed_fixes_the_samples():
    draw = [cc.sample_clique_colorings(nx.petersen_graph(), 4, 5, seed=seed) for seed in (1, 1, -1)]
    assert draw[0] == draw[1] != draw[2]


def test_lists_cannot_be_combined_with_renaming():
    with pytest.raises(cc.InputError, match="up to renaming"):
        cc.enumerate_clique_colorings(nx.path_graph(2), 2, lists={0: [1]}, up_to_renaming=True)
