import copy
import time

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.cliques.family import Maximum, Sized
from cliquecolor.portfolio.methods import METHODS
from tests import brute

WITH_LISTS = [name for name, entry in METHODS.items() if entry.takes_lists]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (nx.Graph(), 0),
        (nx.empty_graph(3), 1),
        (nx.complete_graph(9), 2),
        (nx.cycle_graph(7), 3),
        (nx.wheel_graph(6), 2),
        (nx.petersen_graph(), 3),
        (nx.mycielski_graph(4), 4),
        (nx.line_graph(nx.complete_graph(5)), 2),
        (nx.line_graph(nx.complete_graph(6)), 3),
        (nx.disjoint_union_all([nx.empty_graph(2), nx.cycle_graph(5), nx.complete_graph(4)]), 3),
    ],
    ids=range(10),
)
def test_every_method_gives_the_values_known_from_theory(graph, value, method):
    result = cc.solve(graph, method=method)
    assert (result.status, result.lower, result.upper, result.method) == (
        "optimal",
        value,
        value,
        result.method if method == "auto" else method,
    )
    assert brute.is_valid(graph, result.coloring)
    assert set(result.coloring.values()) == set(range(1, value + 1))
    assert cc.solve(graph, value + 5, method=method).status == "colorable"
    if value:
        refusal = cc.solve(graph, value - 1, method=method)
        assert (refusal.status, refusal.lower, refusal.coloring) == ("not-colorable", value, None)


@settings(max_examples=150)
@given(g=brute.graphs(6), rng=st.randoms(use_true_random=True), k=st.none() | st.integers(0, 5))
def test_lists_give_the_least_k_that_brute_force_finds(g, rng, k):
    lists = {v: rng.sample(range(1, 5), rng.choice([0] + 8 * [1] + 4 * [2])) for v in g if rng.random() < 0.7}
    least = next((q for q in range(8 if k is None else k + 1) if brute.colorable(g, q, lists)), None)
    for method in WITH_LISTS:
        result = cc.solve(g, k, method=method, lists=lists)
        if least is None:
            assert (result.status, result.coloring) == ("not-colorable", None)
        else:
            assert result.status == ("optimal" if k is None else "colorable")
            assert result.lower <= least <= result.upper <= (least if k is None else k)
            assert cc.is_clique_coloring(g, result.coloring, lists=lists)


@pytest.mark.parametrize("method", WITH_LISTS)
def test_a_huge_color_in_a_list_costs_nothing(method):
    assert cc.solve(nx.cycle_graph(5), method=method, lists={0: [10**9]}).upper == 10**9


@pytest.mark.parametrize("method", sorted(set(METHODS) - set(WITH_LISTS)))
def test_a_method_that_cannot_take_lists_says_so(method):
    with pytest.raises(cc.InputError, match=f"{method} cannot take lists"):
        cc.solve(nx.path_graph(2), method=method, lists={0: [1]})


def test_an_isolated_vertex_is_a_clique_only_on_request():
    graph = nx.Graph([(0, 1)])
    assert cc.solve(graph, singletons=True).upper == 2
    graph.add_node(2)
    assert cc.solve(graph, singletons=True).status == "not-colorable"
    assert cc.monochromatic_clique(graph, {0: 1, 1: 2, 2: 1}, singletons=True) == [2]
    assert cc.count_clique_colorings(graph, 3, singletons=True) == 0
    with pytest.raises(cc.InputError, match="no clique coloring"):
        cc.clique_chromatic_number(graph, singletons=True)


def test_any_vertices_and_any_kind_of_graph_are_taken_and_left_unchanged():
    names = [(0, 1), "1", 1, frozenset([2]), 2.5]
    graph = nx.MultiDiGraph([*nx.cycle_graph(names).edges, ("1", (0, 1)), (1, 1)])
    before = copy.deepcopy(graph)
    with pytest.warns(cc.InputWarning):
        coloring = cc.clique_coloring(graph)
    assert set(coloring) == set(names)
    assert max(coloring.values()) == 3
    assert nx.utils.graphs_equal(graph, before)


def test_a_decomposition_is_matched_to_the_graph_by_name():
    graph = nx.petersen_graph()
    reordered = nx.Graph(reversed(list(graph.edges)))
    for decomposition in (cc.decompose(graph), nx.approximation.treewidth_min_fill_in(graph)[1]):
        assert cc.solve(reordered, method="treewidth", decomposition=decomposition).upper == 3
    with pytest.raises(cc.InputError, match="in no bag"):
        cc.solve(nx.complete_graph(10), decomposition=cc.decompose(graph))


@pytest.mark.parametrize("kind", ["tree", "branch", "expression"])
@pytest.mark.parametrize("method", ["auto", "cliquewidth"])
def test_each_kind_of_decomposition_can_be_used(kind, method):
    graph = nx.cycle_graph(7)
    decomposition = cc.decompose(graph, kind)
    assert cc.clique_chromatic_number(graph, method=method, decomposition=decomposition) == 3
    assert cc.count_clique_colorings(graph, 3, method=method, decomposition=decomposition) == 126
    assert cc.monochromatic_clique(graph, {v: v % 2 for v in graph}, decomposition=decomposition) == [0, 6]


@pytest.mark.parametrize(("cliques", "family"), [("maximum", Maximum), (3, Sized)])
def test_the_time_limit_ends_the_check_of_a_small_graph(monkeypatch, cliques, family):
    def endless(_, colors, limits):
        while not limits.flag[0]:  # as a kernel polls it
            assert limits.elapsed < 10
            time.sleep(0.01)
        limits.check()

    monkeypatch.setattr(family, "violation", endless)
    assert cc.solve(nx.windmill_graph(40, 3), cliques=cliques, timeout=0.2).status == "unknown"


def test_maximum_cliques_may_be_colored_where_their_size_is_out_of_reach():
    graph = nx.complement(nx.gnm_random_graph(300, 550, 1))
    coloring = cc.clique_coloring(graph, 2, cliques="maximum", timeout=20)
    assert cc.is_clique_coloring(graph, coloring, cliques="maximum", timeout=20)


def test_the_size_of_a_large_maximum_clique_is_found():
    assert cc.clique_chromatic_number(1 - np.eye(1000), cliques="maximum", timeout=20) == 2


def test_at_a_limit_solve_gives_the_bounds_and_the_others_raise():
    graph = families.gnp(1000, 0.03).graph
    result = cc.solve(graph, timeout=0.5)
    assert result.status == "unknown"
    assert 2 <= result.lower < result.upper
    with pytest.raises(cc.TimeLimitError):
        cc.clique_chromatic_number(graph, timeout=0.1)
    with pytest.raises(cc.MemoryLimitError, match="at width"):
        cc.clique_coloring(graph, method="treewidth", memory="1M")


@pytest.mark.parametrize(
    "options",
    [
        {"k": -1},
        {"k": 2.5},
        {"method": "magic"},
        {"timeout": -1},
        {"threads": 0},
        {"decomposition": "a.td"},
        {"lists": {9: [1]}},
        {"lists": {0: [0]}},
        {"lists": {0: 1}},
        {"lists": [1]},
    ],
)
def test_a_bad_argument_is_an_input_error(options):
    with pytest.raises(cc.InputError):
        cc.solve(nx.path_graph(3), **options)


def test_a_vertex_without_a_color_makes_a_coloring_invalid():
    assert not cc.is_clique_coloring(nx.path_graph(3), {0: 1, 1: 2})
    with pytest.raises(cc.InputError, match="vertex 2 has no color"):
        cc.monochromatic_clique(nx.path_graph(3), {0: 1, 1: 2})
