import contextlib
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cliquecolor.cluster.threads import Threads
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.search.peeling import large_neighborhoods
from cliquecolor.search.sweeping import Sweeps
from tests import brute
from tests.search.instances import check, colorable, lazy, lists_within, seeds


def sweeps(graph, k, lists=None, seed=0, classes=0):
    domains, _, family = lazy(graph, k, lists)
    return Sweeps(family, domains, Limits(), seed, large_neighborhoods(family, classes))


@settings(max_examples=80)
@given(brute.graphs(10, 2), st.integers(2, 3), st.sampled_from([0, 0.5]), seeds)
def test_it_colors_the_small_graphs_that_can_be(graph, k, share, seed):
    assume(graph.edges)
    lists = lists_within(graph, k, share, seed)
    possible = colorable(graph, k, lists)
    verdict = sweeps(graph, k, lists, seed).step(1 if possible else 1e-4)
    assert (verdict is not None) == possible
    if verdict:
        check(verdict.colors, graph, k, lists)


@pytest.mark.parametrize(("n", "p", "classes"), [(60, 0.1, 0), (120, 0.2, 0), (120, 0.2, 1), (900, 0.008, 0)])
@pytest.mark.parametrize("patience", [tuning.PRICE_STEPS, 500])
def test_the_counts_of_violated_cliques_stay_right(monkeypatch, patience, n, p, classes):
    monkeypatch.setattr(tuning, "PRICE_STEPS", patience)
    graph = nx.gnp_random_graph(n, p, seed=2)
    search = sweeps(graph, 2, classes=classes)
    assert search.step(0.01) is None
    colors = search._colors
    violated = [c for c in brute.maximal_cliques(graph) if colors[c[0]] and len(set(colors[c])) == 1]
    through = Counter(v for clique in violated for v in clique)
    assert np.asarray(search._sweeper.conflicts).tolist() == [through[v] for v in graph]
    assert search._sweeper.troubles == len(violated) + np.count_nonzero(colors == 0)


def test_the_last_conflicts_of_a_large_sparse_graph_go():
    graph = nx.gnm_random_graph(20_000, 80_000, seed=0)
    assert brute.is_valid(graph, sweeps(graph, 5).step(0.2).colors)


def test_threads_make_the_same_moves(monkeypatch):
    monkeypatch.setattr(tuning, "THREADED_SWEEP", 100)
    graph, seen = nx.gnp_random_graph(200, 0.2, seed=0), []
    for count in (1, 2, 5):
        search = sweeps(graph, 2)
        with contextlib.closing(Threads(count)) as threads:
            assert search.step(0.005, threads) is None
        assert len(search._pricers) == count
        seen.append(search._colors.tolist())
    assert seen[0] == seen[1] == seen[2]
