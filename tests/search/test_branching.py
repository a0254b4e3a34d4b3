import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks import baselines
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.search import branching
from cliquecolor.search.constraints import Constraints
from tests import brute
from tests.search.instances import check, lazy, listed


def decide(constraints, seconds=10):
    job = branching.conquest(constraints, Limits(), 0)
    return job.solver(job, Limits()).decide((), seconds)


@settings(max_examples=100)
@given(brute.graphs(15, 1))
def test_branching_decides_two_colors(both_builds, graph):
    check(decide(listed(graph, 2)).colors, graph, 2)


def test_branching_is_right_near_the_threshold_where_it_backtracks_most():
    graphs = [nx.gnp_random_graph(n, p, seed=seed) for n, p in [(44, 0.3), (64, 0.4)] for seed in range(20)]
    verdicts = [decide(listed(graph, 2)) for graph in graphs]
    for graph, verdict in zip(graphs, verdicts, strict=True):
        check(verdict.colors, graph, 2)
    assert {verdict.colors is None for verdict in verdicts} == {True, False}


@pytest.mark.parametrize("first", [0, 1000])
@pytest.mark.thousands
def test_cliques_that_are_dropped_low_in_the_tree_change_no_verdict(first):
    """Sets of four guide the search, and those of six or more, which get dropped, decide the answer."""
    refuted = 0
    for seed in range(first, first + 1000):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(26, 37))
        sizes = [4] * (7 * n // 2) + [6] * (10 * n) + [7] * (8 * n) + [8] * (3 * n) + [9] * n
        orders = rng.random((len(sizes), n)).argsort().tolist()
        sets = [sorted(order[:size]) for order, size in zip(orders, sizes, strict=True)]
        cliques = Cliques.from_lists(sets)
        colors = decide(Constraints(Domains.of(n, 2), cliques)).colors
        refuted += colors is None
        assert not (
            baselines.colorable(n, sets, 2) if colors is None else cliques.monochromatic(colors).any()
        )
    assert 200 < refuted < 800


@pytest.mark.parametrize("size", [3, 4, 7, 8, 9, 15, 16, 17])
def test_a_clique_of_any_size_is_never_left_monochromatic(size):
    # The edges to vertex `size` force one color on all the others.
    cliques = Cliques.from_lists([list(range(size)), *([v, size] for v in range(size))])
    assert decide(Constraints(Domains.of(size + 1, 2), cliques)).colors is None


def test_branching_is_only_for_two_interchangeable_colors_and_listed_cliques():
    graph = nx.gnp_random_graph(40, 0.5, seed=0)
    assert branching.suits(listed(graph, 2), Limits())
    partial = lazy(graph, 2)._replace(cliques=listed(graph, 2).cliques)
    assert not any(
        branching.suits(c, Limits()) for c in [listed(graph, 3), listed(graph, 2, {0: (2,)}), partial]
    )
    assert not branching.suits(listed(graph, 2), Limits(memory="10K"))
