import itertools
import threading

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquecolor import TreeDecomposition, decompose, families
from cliquecolor.core.errors import InputError, TimeLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.decompositions.tree.elimination import eliminate, eliminate_in_order
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.decompositions.tree.greedy import eliminate_greedily
from cliquecolor.decompositions.tree.rotations import Annealer
from tests import brute
from tests.treewidth.random_decompositions import random_decomposition


def found_width(graph, **options):
    return validate_tree_decomposition(find_tree_decomposition(graph, Limits(), **options), graph).width


@given(g=brute.graphs(14), seconds=st.sampled_from([0, 1]))
def test_what_is_found_is_a_tree_decomposition(g, seconds):
    assert found_width(as_graph(g), seconds=seconds) >= max(map(len, nx.find_cliques(g)), default=0) - 1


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


@given(g=brute.graphs(14), width=st.integers(0, 14), by_fill=st.booleans())
def test_greedy_elimination_takes_a_best_vertex_each_time_and_stops_at_the_width(g, width, by_fill):
    def score(v):
        missing = [pair for pair in itertools.combinations(filled[v], 2) if not filled.has_edge(*pair)]
        return len(missing if by_fill else filled[v])

    graph, filled = as_graph(g), g.copy()
    *bags, rest = validate_tree_decomposition(
        eliminate_greedily(graph, width, Limits(), 1 << 30, by_fill, 1 << 62), graph
    ).bags
    for v, *later in bags:
        assert set(later) == set(filled[v])
        assert len(later) <= width
        assert score(v) == min(score(u) for u, degree in filled.degree if degree <= width)
        filled.add_edges_from(itertools.combinations(later, 2))
        filled.remove_node(v)
    assert set(rest) == set(filled)
    assert all(degree > width for _, degree in filled.degree)


@given(g=brute.graphs(16, 1), seed=st.integers(0, 2**64 - 1), temperature=st.sampled_from([0.1, 1, 100]))
def test_rotations_keep_track_of_the_width(g, seed, temperature):
    graph = as_graph(g)
    start = eliminate(graph, random_decomposition(g, graph, seed))
    tree = Annealer(graph, start, start.width + 2, seed)
    for _ in range(5):
        tree.anneal(np.arange(start.width + 3) / temperature, 3000, Limits().flag)
        assert eliminate_in_order(graph, tree.order(False), graph.n).width == tree.width <= start.width + 2
        assert eliminate_in_order(graph, tree.order(True), graph.n).width == tree.best_width <= start.width


def test_annealing_finds_what_greedy_elimination_misses_and_repeats_for_a_seed():
    graph = families.shuffled(families.Instance(as_graph(nx.grid_2d_graph(10, 10)), None), 1).graph
    first, second = (find_tree_decomposition(graph, Limits(), 2, seconds=0.3) for _ in range(2))
    assert validate_tree_decomposition(first, graph).width < found_width(graph)
    assert first.bags == second.bags


def test_a_large_graph_without_separators_stays_within_the_memory():
    graph = families.gnp(20_000, 0.0005).graph
    for memory in ("3M", "30M"):
        found = find_tree_decomposition(graph, Limits(memory=memory))
        assert validate_tree_decomposition(found, graph).width > 4000


def test_a_limit_ends_the_search_and_its_thread():
    before = threading.active_count()
    with pytest.raises(TimeLimitError):
        decompose(nx.grid_2d_graph(20, 200), timeout=0.2, effort=1000)
    for thread in threading.enumerate()[before:]:
        thread.join(60)
    assert threading.active_count() <= before


@pytest.mark.parametrize("effort", [-1, float("nan"), float("inf"), "2"])
def test_a_bad_effort_is_refused(effort):
    with pytest.raises(InputError, match="the effort must be"):
        decompose(nx.path_graph(3), effort=effort)


@pytest.mark.parametrize(
    ("starts", "members"), [([0, 3], [0, 1]), ([0, 2], [0, 7]), ([1, 0, 2], [0, 1]), ([], [])]
)
def test_arrays_that_are_no_bags_are_refused(starts, members):
    graph = as_graph(nx.path_graph(2))
    with pytest.raises(InputError, match="no bags"):
        validate_tree_decomposition(TreeDecomposition(starts, members, [], graph.names), graph)
