import itertools
import sys

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.decompositions.tree.elimination import eliminate
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.decompositions.tree.min_degree import min_degree_decomposition
from tests import brute
from tests.treewidth.random_decompositions import random_decomposition


def found_width(graph, **options):
    return validate_tree_decomposition(find_tree_decomposition(graph, Limits(), **options), graph).width


@given(g=brute.graphs(14), effort=st.integers(0, 1))
def test_what_is_found_is_a_tree_decomposition(g, effort):
    assert found_width(as_graph(g), effort=effort) >= max(map(len, nx.find_cliques(g)), default=0) - 1


@given(g=brute.graphs(10), seed=st.integers())
def test_an_elimination_is_a_decomposition_no_wider_than_its_source(g, seed):
    graph = as_graph(g)
    source = random_decomposition(g, graph, seed)
    elimination = eliminate(graph, source)
    back = validate_tree_decomposition(elimination.to_tree_decomposition(graph), graph)
    assert back.width == elimination.width <= source.width


@pytest.mark.parametrize(
    ("instance", "width"),
    [
        (lambda: families.band(300, 24, 0.5), 24),
        (lambda: families.complete_bipartite(3, 100_000), 3),
        (lambda: families.shuffled(families.partial_k_tree(200, 6, 1.0), 1), 6),
    ],
)
def test_the_planted_width_is_reached(instance, width):
    assert found_width(instance().graph) <= width


def test_it_gives_up_above_the_width_that_is_asked_for():
    assert find_tree_decomposition(as_graph(nx.complete_graph(9)), Limits(), max_width=7) is None
    assert find_tree_decomposition(as_graph(nx.complete_graph(9)), Limits(), max_width=8).width == 8


@given(g=brute.graphs(14), width=st.integers(0, 14))
def test_minimum_degree_takes_a_least_vertex_each_time_and_stops_at_the_width(g, width, both_tiers):
    graph, filled = as_graph(g), g.copy()
    *bags, rest = validate_tree_decomposition(min_degree_decomposition(graph, width, Limits()), graph).bags
    for v, *later in bags:
        assert set(later) == set(filled[v])
        assert len(later) == min(degree for _, degree in filled.degree) <= width
        filled.add_edges_from(itertools.combinations(later, 2))
        filled.remove_node(v)
    assert set(rest) == set(filled)
    assert all(degree > width for _, degree in filled.degree)


def test_a_large_graph_without_separators_stays_within_the_memory():
    graph = families.gnp(20_000, 0.0005).graph
    assert find_tree_decomposition(graph, Limits(), max_width=40, effort=0) is None
    for memory in ("1M", "30M"):
        assert (
            validate_tree_decomposition(find_tree_decomposition(graph, Limits(memory=memory)), graph).width
            > 4000
        )


def test_networkx_stands_in_where_goatd_has_no_wheel(monkeypatch):
    monkeypatch.setitem(sys.modules, "goatd", None)
    assert found_width(as_graph(nx.disjoint_union(nx.petersen_graph(), nx.cycle_graph(5))), effort=2) == 4
