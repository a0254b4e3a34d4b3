import random
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import baselines
from cliquecolor import Hypergraph, solve
from cliquecolor.core.graph import as_graph
from cliquecolor.search.small import color_small
from tests import brute
from tests.search.instances import seeds


@settings(max_examples=300)
@given(graph=brute.graphs(12, 1), most=st.integers(0, 5), budget=st.sampled_from([0, 300, 1000, 10**7]))
def test_the_bound_is_right_whatever_the_budget_and_a_coloring_meets_it(graph, most, budget):
    lower, colors = color_small(as_graph(graph), "maximal", most, budget)
    least = brute.clique_chromatic_number(graph)
    assert lower <= least
    if colors is None:
        assert budget < 10**7 or most < lower
    else:
        assert brute.is_valid(graph, colors)
        assert set(colors.tolist()) == set(range(1, least + 1))


@pytest.mark.parametrize("n", [30, 63, 64, 65, 128, 129, 300, 512])
def test_graphs_that_fill_their_words_agree_with_a_sat_solver(n):
    for seed in range(10):
        graph = nx.gnp_random_graph(
            n, [1.5 / n, 3.8 / n, min(19 / n, 0.3) if n < 99 else 3 / n][seed % 3], seed
        )
        lower, colors = color_small(as_graph(graph), "maximal", 64, 10**10)
        assert lower == colors.max() == baselines.clique_chromatic_number(graph)
        assert brute.is_valid(graph, colors)


@settings(max_examples=200)
@given(
    brute.graphs(22, 2),
    st.sampled_from(["maximal", "maximum", 2, 3, 4, 5, "given"]),
    st.integers(65, 512),
    seeds,
)
def test_a_graph_that_is_spread_over_several_words_keeps_its_value(graph, kind, n, seed):
    spread, sets = nx.empty_graph(n), brute.forbidden(graph, 3 if kind == "given" else kind)
    place = random.Random(seed).sample(range(n), len(graph))
    spread.add_edges_from((place[u], place[v]) for u, v in graph.edges)
    moved = [[place[v] for v in members] for members in sets]
    lower, colors = color_small(
        as_graph(Hypergraph(moved, range(n)) if kind == "given" else spread), kind, 64, 10**10
    )
    assert (
        lower == color_small(as_graph(graph), 3 if kind == "given" else kind, 64, 10**10)[0] == colors.max()
    )
    assert all(len(set(colors[members])) > 1 for members in moved)


def test_a_larger_graph_is_refused():
    with pytest.raises(ValueError, match="513 vertices"):
        color_small(as_graph(nx.path_graph(513)), "maximal", 2, 100)


def test_a_small_graph_that_is_hard_goes_on_to_the_portfolio():
    assert solve(nx.disjoint_union(nx.turan_graph(57, 19), nx.cycle_graph(5))).upper == 3


def test_a_small_graph_loads_neither_the_portfolio_nor_a_solver():
    program = (
        "import sys, networkx as nx, cliquecolor as cc; print(cc.solve(nx.petersen_graph()).method,"
        "{'pysat', 'cliquecolor.portfolio.race'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "backtracking set()\n"
