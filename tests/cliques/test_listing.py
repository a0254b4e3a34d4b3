import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.cliques.frames import orient
from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.core import tuning
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from tests import brute


@pytest.fixture(autouse=True)
def _even_tiny_graphs_can_be_sparse(monkeypatch):
    monkeypatch.setattr(tuning, "UNORDERED_VERTICES", 0)


def finder(graph, ignored=None):
    return CliqueFinder(as_graph(graph), Limits(), ignored)


def canonical(cliques):
    return sorted(map(sorted, cliques))


def monochromatic(graph, colors):
    return canonical(c for c in brute.maximal_cliques(graph) if len({colors[v] for v in c}) == 1)


def cocktail_party(pairs):
    return nx.complete_multipartite_graph(*[2] * pairs)


@settings(max_examples=120)
@given(graph=brute.graphs(14), k=st.integers(1, 3), seed=st.integers(0, 999))
def test_the_search_finds_monochromatic_maximal_cliques_if_there_are_any(graph, k, seed):
    colors = np.random.default_rng(seed).integers(1, k + 1, len(graph))
    cliques, finished = finder(graph).monochromatic(colors)
    expected = monochromatic(graph, colors)
    assert finished == (not expected) == (not len(cliques))
    assert all(clique in expected for clique in canonical(cliques.tolist()))


@settings(max_examples=120)
@given(
    graph=brute.graphs(14),
    largest=st.sampled_from([2, 3, 99, 99]),
    ignored=st.sets(st.integers(0, 20), max_size=3),
)
def test_the_listing_has_each_maximal_clique_once(graph, largest, ignored):
    found = finder(graph, np.isin(list(graph), list(ignored))).find(largest=largest)
    expected = [c for c in brute.maximal_cliques(graph) if len(c) <= largest and ignored.isdisjoint(c)]
    assert found.finished
    assert canonical(found.cliques.tolist()) == canonical(expected)


@pytest.mark.parametrize(("n", "p", "padding"), [(64, 0.5, 0), (128, 0.3, 0), (150, 0.3, 0), (180, 0.4, 400)])
def test_frames_may_span_several_words(n, p, padding):
    graph = nx.gnp_random_graph(n, p, seed=n)
    graph.add_nodes_from(range(n, n + padding))
    assert canonical(finder(graph).find().cliques.tolist()) == canonical(brute.maximal_cliques(graph))


@pytest.mark.parametrize("padding", [0, 100], ids=["dense", "sparse"])
def test_the_output_grows_without_losing_or_repeating_a_clique(padding):
    graph = cocktail_party(14)
    graph.add_nodes_from(range(28, 28 + padding))
    cliques = finder(graph).find().cliques
    assert len(cliques) == len(set(map(frozenset, cliques.tolist()))) == 2**14


def test_a_listing_is_given_up_only_above_its_cap():
    graph = as_graph(cocktail_party(5))
    assert len(CliqueFinder(graph, Limits()).find(cap=33).cliques) == 32
    assert not CliqueFinder(graph, Limits()).find(cap=32).finished
    assert not CliqueFinder(as_graph(cocktail_party(60)), Limits()).find(cap=100_000).finished


def test_a_listing_keeps_to_the_memory_limit():
    with pytest.raises(MemoryLimitError):
        CliqueFinder(as_graph(cocktail_party(60)), Limits(memory="20M")).find()


def test_a_search_that_runs_out_of_steps_is_not_finished():
    assert not finder(cocktail_party(60)).find(steps=1000).finished
    assert not finder(cocktail_party(60)).find(members=10**6).finished
    assert not finder(cocktail_party(60)).monochromatic(np.ones(120), steps=10).finished


def test_monochromatic_cliques_are_spread_over_the_graph():
    graph = nx.disjoint_union_all([cocktail_party(4)] * 10)
    cliques = finder(graph).monochromatic(np.ones(80)).cliques
    assert len(cliques) < 80
    assert set(cliques.members // 8) == set(range(10))


@given(brute.graphs(20, 1))
def test_no_vertex_has_more_later_neighbors_than_the_degeneracy(graph):
    starts, later = orient(as_graph(graph))
    arcs = nx.DiGraph(zip(np.repeat(list(graph), np.diff(starts)).tolist(), later.tolist(), strict=True))
    assert nx.is_directed_acyclic_graph(arcs)
    assert canonical(arcs.edges) == canonical(graph.edges)
    assert np.diff(starts).max() == max(nx.core_number(graph).values())
