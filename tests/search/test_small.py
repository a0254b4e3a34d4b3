import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import baselines
from cliquecolor import solve
from cliquecolor.core.graph import as_graph
from cliquecolor.search.small import color_small
from tests import brute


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


@pytest.mark.parametrize("n", [30, 50, 63, 64])
def test_graphs_that_fill_a_word_agree_with_a_sat_solver(n):
    for seed in range(10):
        graph = nx.gnp_random_graph(n, [0.06, 0.15, 0.3][seed % 3], seed)
        lower, colors = color_small(as_graph(graph), "maximal", 64, 10**10)
        assert lower == colors.max() == baselines.clique_chromatic_number(graph)
        assert brute.is_valid(graph, colors)


def test_a_larger_graph_is_refused():
    with pytest.raises(ValueError, match="65 vertices"):
        color_small(as_graph(nx.path_graph(65)), "maximal", 2, 100)


def test_a_small_graph_that_is_hard_goes_on_to_the_portfolio():
    assert solve(nx.disjoint_union(nx.turan_graph(57, 19), nx.cycle_graph(5))).upper == 3


def test_a_small_graph_loads_neither_the_portfolio_nor_a_solver():
    program = (
        "import sys, networkx as nx, cliquecolor as cc; print(cc.solve(nx.petersen_graph()).method,"
        "{'pysat', 'cliquecolor.portfolio'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "backtracking set()\n"
