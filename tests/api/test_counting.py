import itertools
import logging
import math
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.core import costs, tuning
from cliquecolor.portfolio.methods import COUNTERS
from tests import brute

every_method = pytest.mark.parametrize("method", COUNTERS)


def tuples(colorings):
    return [tuple(coloring.values()) for coloring in colorings]


def partition(colors):
    return tuple(map(colors.index, colors))


@every_method
@settings(max_examples=80)
@given(g=brute.graphs(7), k=st.integers(0, 4))
def test_every_way_of_counting_listing_and_sampling_equals_brute_force(method, g, k):
    expected = sorted(tuple(colors[v] for v in g) for colors in brute.colorings(g, k))
    assert cc.count_clique_colorings(g, k, method=method) == len(expected)
    assert sum(a * k**i for i, a in enumerate(cc.clique_coloring_polynomial(g, method=method))) == len(
        expected
    )
    assert sorted(tuples(cc.enumerate_clique_colorings(g, k, method=method))) == expected
    renamed = tuples(cc.enumerate_clique_colorings(g, k, method=method, up_to_renaming=True))
    assert sorted(map(partition, renamed)) == sorted(set(map(partition, expected)))
    drawn = tuples(cc.sample_clique_colorings(g, k, 3, method=method))
    assert len(drawn) == 3 * bool(expected) and {*drawn, *renamed} <= set(expected)


@pytest.mark.parametrize("method", ["cliquewidth", "subsets"])
@pytest.mark.parametrize(
    ("g", "k"),
    [
        (nx.petersen_graph(), 3),
        (nx.complete_bipartite_graph(2, 3), 4),
        (nx.octahedral_graph(), 3),
        (nx.disjoint_union(nx.bull_graph(), nx.empty_graph(1)), 3),
        (nx.path_graph(3), 7),
        (nx.disjoint_union(nx.path_graph(18), nx.complete_graph(4)), 2),
    ],
)
def test_samples_pass_a_chi_squared_test(method, g, k):
    cells = cc.count_clique_colorings(g, k)
    seen = Counter(tuples(cc.sample_clique_colorings(g, k, 30 * cells, method=method)))
    assert len(seen) == cells
    assert abs(sum((number - 30) ** 2 / 30 for number in seen.values()) - cells) < 4 * (2 * cells) ** 0.5


@pytest.mark.parametrize("k", [2, 3, 2**31 - 1])
def test_a_large_clique_is_sampled_and_listed(k):
    g = nx.complete_graph(40)
    drawn = tuples(cc.sample_clique_colorings(g, k, 200))
    for renaming in (False, True):
        first = tuples(itertools.islice(cc.enumerate_clique_colorings(g, k, up_to_renaming=renaming), 50))
        assert len(set(map(partition, first) if renaming else first)) == 50
        assert all(len(set(colors)) > 1 and 1 <= min(colors) <= max(colors) <= k for colors in first + drawn)
    assert abs(sum(map(sum, drawn)) / 8000 - (k + 1) / 2) < 0.015 * k


def test_samples_from_shares_of_many_words_have_the_right_marginal():
    g = nx.complete_bipartite_graph(150, 151)  # one side has one color, and the other mostly has two
    drawn = tuples(cc.sample_clique_colorings(g, 3, 600, method="cliquewidth"))
    assert all(not set(colors[:150]) & set(colors[150:]) for colors in drawn)
    assert 350 < sum(len(set(colors[:150])) == 1 for colors in drawn) < 450


def test_the_polynomial_uses_a_small_width():
    def power(n):  # (k - 1)^n
        return [math.comb(n, i) * (-1) ** (n - i) for i in range(n + 1)]

    assert cc.clique_coloring_polynomial(nx.path_graph(24)) == [0, *power(23)]
    assert cc.clique_coloring_polynomial(nx.cycle_graph(40)) == [0, -39, *power(40)[2:]]
    assert cc.clique_coloring_polynomial(nx.complete_graph(50)) == [0, -1, *[0] * 48, 1]


def test_auto_counts_what_only_one_method_can():
    assert cc.count_clique_colorings(nx.complete_graph(200), 3) == 3**200 - 3
    assert cc.count_clique_colorings(nx.cycle_graph(9), 10**9) == (10**9 - 1) ** 9 - (10**9 - 1)
    graph = families.band(400, 7, 0.7).graph
    assert cc.count_clique_colorings(graph, 3) == cc.count_clique_colorings(graph, 3, method="treewidth")


def test_signatures_that_ran_out_of_their_budget_get_a_larger_one(monkeypatch, caplog):
    graph = families.labeled_joins(40, 4, 0.4, 2).graph
    monkeypatch.setattr(costs, "branch_decomposition", lambda *_: 0)
    with caplog.at_level(logging.INFO):
        count = cc.count_clique_colorings(graph, 3, timeout=60)
    tries = [message for message in caplog.messages if message.startswith("counting by")]
    assert tries[0] == tries[-1] == "counting by cliquewidth" and len(tries) > 1
    assert count == cc.count_clique_colorings(graph, 3, method="cliquewidth")


@pytest.mark.parametrize(("budget", "backtracks"), [(0.3, False), (0, True)])
def test_a_narrow_graph_with_too_many_cliques_is_listed_by_signatures(
    monkeypatch, caplog, budget, backtracks
):
    graph = families.cograph(300).graph
    monkeypatch.setattr(tuning, "CHEAP_COUNT", budget)
    with caplog.at_level(logging.INFO):
        first = list(itertools.islice(cc.enumerate_clique_colorings(graph, 2), 4))
    assert ("backtracking from a coloring" in caplog.text) == backtracks
    assert len(set(tuples(first))) == 4 and all(cc.is_clique_coloring(graph, one) for one in first)


@pytest.mark.parametrize(("number", "by_branching"), [(5, True), (1000, False)])
def test_a_quick_count_does_not_win_many_slow_samples(caplog, number, by_branching):
    with caplog.at_level(logging.INFO):
        drawn = tuples(cc.sample_clique_colorings(nx.complete_graph(100), 2, number))
    assert ("counting by branching" in caplog.text) == by_branching
    assert len(set(drawn)) == number


def test_large_sets_are_listed_without_making_their_graph():
    sets = cc.Hypergraph(range(first, first + 100) for first in range(100))
    assert cc.is_clique_coloring(sets, next(cc.enumerate_clique_colorings(sets, 2)))
    assert "indptr" not in vars(sets.graph)


def test_enumeration_is_lazy():
    graph = nx.path_graph(500)
    first = list(itertools.islice(cc.enumerate_clique_colorings(graph, 3), 5))
    assert len({tuple(coloring.values()) for coloring in first}) == 5
    assert all(brute.is_valid(graph, coloring) for coloring in first)


@every_method
def test_the_seed_fixes_the_samples(method):
    draw = [
        cc.sample_clique_colorings(nx.petersen_graph(), 4, 5, seed=seed, method=method) for seed in (1, 1, -1)
    ]
    assert draw[0] == draw[1] != draw[2]


def test_lists_cannot_be_combined_with_renaming():
    with pytest.raises(cc.InputError, match="up to renaming"):
        cc.enumerate_clique_colorings(nx.path_graph(2), 2, lists={0: [1]}, up_to_renaming=True)
