import contextlib
import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from benchmarks.threshold import random_sets
from cliquecolor.cliques.listing import Cliques
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import costs, tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.search import local
from cliquecolor.search.beliefs import MATCHINGS, Beliefs, first_fit
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.reinforcement import Reinforcement, fits
from tests import brute
from tests.search.instances import check, colorable, listed, lists_within, seeds


@settings(max_examples=60)
@given(brute.graphs(10, 2), st.integers(2, 5), st.sampled_from([0, 0.5]), seeds)
def test_what_it_finds_is_a_coloring_from_the_lists(graph, k, share, seed):
    graph.add_edge(0, 1)
    lists = lists_within(graph, k, share, seed)
    possible = colorable(graph, k, lists)
    verdict = Reinforcement(listed(graph, k, lists), Limits(), seed, None).step(2 if possible else 0.01)
    assert (verdict is not None) == possible
    if verdict:
        check(verdict.colors, graph, k, lists)


@pytest.mark.parametrize("seed", range(20))
def test_on_a_tree_of_sets_the_likeliest_color_is_that_of_most_colorings(seed):
    rng, sets, k = np.random.default_rng(seed), [[0, 1], [1, 2, 3], [3, 4, 5, 6], [2, 7]], 3
    allowed = rng.random((8, k)) < 0.5
    allowed[np.arange(8), rng.integers(k, size=8)] = allowed[1:4, :2] = True
    counts = np.zeros((8, k))
    for colors in itertools.product(*map(np.flatnonzero, allowed)):
        counts[np.arange(8), colors] += all(len({colors[v] for v in members}) > 1 for members in sets)
    beliefs = Beliefs(Cliques.from_lists(sets), allowed, rng)
    for _ in range(8):
        beliefs.reinforce(0, seed, 0, 8)
        violations = beliefs.propagate(0, len(sets))
    assert (counts[np.arange(8), beliefs.color] > 0.95 * counts.max(axis=1)).all()
    assert violations == Cliques.from_lists(sets).monochromatic(np.array(beliefs.color)).sum()


@pytest.mark.parametrize(
    ("k", "densities"), [(3, {2: 2.2}), (5, {2: 6.3}), (2, {4: 4.6}), (3, {2: 1, 3: 3.7, 5: 5})], ids=str
)
def test_it_colors_random_sets_near_their_threshold_where_the_walk_does_not(k, densities):
    cliques = Cliques.from_lists(random_sets(3000, densities, seed=0))
    constraints = Constraints(Domains.of(3000, k), cliques)
    assert not cliques.monochromatic(Reinforcement(constraints, Limits(), 0, None).step(2).colors).any()
    assert local.LocalSearch(constraints, Limits(), 0).step(0.05) is None


def test_the_first_run_colors_sets_that_come_in_order():
    cliques = Cliques.from_lists(sorted(random_sets(3000, {2: 13.5}, seed=0)))
    search = Reinforcement(Constraints(Domains.of(3000, 8), cliques), Limits(), 0, None)
    verdict = search.step(tuning.FIRST_RUN * costs.belief_sweep(len(cliques.members), 8))
    assert not cliques.monochromatic(verdict.colors).any()


@pytest.mark.parametrize("densities", [{2: 4}, {2: 1, 3: 2, 5: 3}, {4: 30}], ids=str)
def test_the_sets_of_a_matching_share_no_vertex(densities):
    cliques = Cliques.from_lists(random_sets(500, densities, seed=0))
    numbers = first_fit(cliques, 500)
    assert (numbers >= MATCHINGS).any() == (densities == {4: 30})
    for number in range(MATCHINGS):
        assert np.bincount(cliques.select(numbers == number).members).max(initial=0) <= 1


def test_threads_share_the_sweeps_and_end_with_the_same_coloring(monkeypatch):
    monkeypatch.setattr(tuning, "THREADED_BELIEFS", 100)
    constraints = Constraints(Domains.of(2000, 4), Cliques.from_lists(random_sets(2000, {2: 4}, seed=0)))
    found = []
    for count in (1, 2, 5):
        with contextlib.closing(Threads(count)) as threads:
            found.append(Reinforcement(constraints, Limits(), 0, threads).step(2).colors.tolist())
            assert bool(threads.spreading) == (count > 1)
    assert found[0] == found[1] == found[2]


def test_a_hub_with_thousands_of_frozen_neighbors_keeps_its_one_color():
    lists = {v: (1 + v % 2,) for v in range(1, 5001)}
    verdict = Reinforcement(listed(nx.star_graph(5000), 3, lists), Limits(), 0, None).step(10)
    assert (verdict.by, verdict.colors[0]) == ("beliefs", 3)


@pytest.mark.parametrize("k", [4, None])
def test_solve_gets_there_with_or_without_k_and_on_any_threads(k):
    graph = nx.Graph(random_sets(3000, {2: 4.1}, seed=1))
    graph.update(nx.relabel_nodes(nx.mycielski_graph(4), str))  # which needs four colors
    one, two = (cc.solve(graph, k, threads=threads) for threads in (1, 2))
    assert (one.upper, one.upper_by, one.coloring) == (4, "beliefs", two.coloring)


def test_its_messages_need_more_room_than_the_walk():
    constraints = listed(nx.path_graph(1000), 3)
    assert local.fits(constraints, Limits(memory=450_000))
    assert not fits(constraints, Limits(memory=450_000))
    assert fits(constraints, Limits(memory=500_000))
