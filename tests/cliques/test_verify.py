import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor import families
from cliquecolor.cliques import listing as cliques
from cliquecolor.cliques.by_sat import clique_within
from cliquecolor.cliques.family import family_of
from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.core import tuning
from cliquecolor.core.errors import TimeLimitError
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from tests import brute


def test_the_verifier_agrees_with_brute_force_on_every_two_coloring_of_small_graphs():
    for graph in brute.atlas()[:53]:
        for colors in itertools.product([1, 2], repeat=len(graph)):
            clique = family_of(as_graph(graph)).violation(np.array(colors), Limits())
            assert (clique is None) == brute.is_valid(graph, colors)
            if clique:
                assert clique in map(sorted, brute.maximal_cliques(graph))
                assert len({colors[v] for v in clique}) == 1


def test_a_hub_does_not_make_the_verifier_quadratic():
    n = 300_000
    graph = Graph.from_edges(n, np.stack((np.repeat([0, 1, 2], n - 3), np.tile(np.arange(3, n), 3)), axis=1))
    colors = np.where(np.arange(n) < 3, 1, 2)
    assert family_of(graph).violation(colors, Limits()) is None
    colors[2], colors[-1] = 3, 3
    assert family_of(graph).violation(colors, Limits()) == [2, n - 1]


@pytest.mark.parametrize("share", [0.5, 0.8, 0.95])
def test_arbitrary_colorings_are_checked_among_astronomically_many_cliques(share):
    graph = families.substitution(nx.mycielski_graph(4), 20).graph
    colors = 1 + (np.random.default_rng(0).random(graph.n) < share)
    clique = family_of(graph).violation(colors, Limits())
    assert clique is None or (
        brute.is_maximal_clique(graph.to_networkx(), [graph.names[v] for v in clique])
        and len(set(colors[clique])) == 1
    )


@settings(max_examples=200)
@given(brute.graphs(12, 1), st.integers(0, 999))
def test_the_second_resort_agrees_with_brute_force(graph, seed):
    vertices = np.flatnonzero(np.random.default_rng(seed).random(len(graph)) < 0.6)
    expected = [sorted(c) for c in brute.maximal_cliques(graph) if set(c) <= set(vertices)]
    assert sorted(clique_within(as_graph(graph), vertices, 10**6, Limits())) in (expected or [[]])


@settings(max_examples=150)
@given(graph=brute.graphs(14, 1), seed=st.integers(0, 999), patience=st.sampled_from([0, 1]))
def test_taking_turns_with_the_second_resort_skips_no_frame(monkeypatch, graph, seed, patience):
    monkeypatch.setattr(tuning, "VERIFIER_TURN", 1)
    monkeypatch.setattr(tuning, "UNORDERED_VERTICES", 0)
    monkeypatch.setattr(
        cliques, "clique_within", lambda g, v, _, limits: clique_within(g, v, patience * 10**6, limits)
    )
    colors = np.random.default_rng(seed).integers(1, 4, len(graph))
    found = CliqueFinder(as_graph(graph), Limits()).monochromatic(colors)
    assert found.finished == brute.is_valid(graph, colors)
    assert all(len(set(colors[clique])) == 1 for clique in found.cliques.tolist())


@pytest.mark.parametrize("bad", range(12))
def test_the_frame_after_one_that_the_second_resort_cleared_is_searched(monkeypatch, bad):
    monkeypatch.setattr(tuning, "VERIFIER_TURN", 1)
    monkeypatch.setattr(cliques, "clique_within", lambda g, v, _, limits: clique_within(g, v, 10**6, limits))
    # A class is an edge with an outsider for each end, or for both. The rest makes the graph dense.
    graph = nx.complete_graph(range(48, 120))
    graph.add_edges_from((4 * c + u, 4 * c + v) for c in range(12) for u, v in [(0, 1), (0, 2), (1, 3)])
    graph.add_edges_from((4 * c + 1, 4 * c + 2) for c in range(12) if c != bad)
    numbered = Graph.from_edges(120, list(graph.edges))
    colors = np.array([v // 4 if v < 48 and v % 4 < 2 else 100 + v for v in range(120)])
    found = CliqueFinder(numbered, Limits()).monochromatic(colors).cliques
    assert sorted(found.members) == [4 * bad, 4 * bad + 1]


def test_a_small_contradiction_is_found_behind_many_choices_that_do_not_matter():
    # Color 1 is a cocktail party. An outsider misses one vertex from each of the last three pairs.
    graph = nx.complete_multipartite_graph(*[2] * 60)
    for missed in itertools.product((114, 115), (116, 117), (118, 119)):
        graph.add_edges_from((missed, v) for v in range(120) if v not in missed)
    colors = np.where(np.arange(128) < 120, 1, 2)
    assert family_of(as_graph(graph)).violation(colors, Limits(timeout=120)) is None


def test_a_stopped_verifier_gives_no_verdict():
    limits = Limits()
    limits.stop()
    with pytest.raises(TimeLimitError):
        family_of(as_graph(nx.path_graph(3))).violation(np.ones(3), limits)
