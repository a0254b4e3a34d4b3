import networkx as nx
import pytest
from hypothesis import given, settings

from cliquecolor.bounds import Bounds
from cliquecolor.core import tuning
from cliquecolor.core.errors import MemoryLimitError, TimeLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.search.subsets import method as subsets
from tests import brute


def solved(graph, k=None, limits=None):
    problem, limits = Problem(as_graph(graph), k), limits or Limits()
    bounds = Bounds(problem, limits)
    subsets.run(problem, bounds, limits)
    assert bounds.coloring is None or brute.is_valid(graph, dict(zip(graph, bounds.coloring, strict=True)))
    return bounds


def test_subsets_agree_with_brute_force_on_all_small_graphs():
    for graph in filter(nx.number_of_edges, brute.atlas()):
        bounds = solved(graph)
        assert bounds.lower == bounds.upper == brute.clique_chromatic_number(graph)


@settings(max_examples=12)
@given(graph=brute.graphs(8, 3))
def test_subsets_agree_with_brute_force_beside_an_odd_cycle(both_builds, graph):
    graph = nx.compose(graph, nx.cycle_graph([2, 20, 21, 22, 23]))
    assert solved(graph).upper == 3


@pytest.mark.parametrize("p", [2, 3, 4, 5])
def test_mycielski_graphs_need_their_chromatic_number(p):
    graph = nx.mycielski_graph(p)
    assert (solved(graph).lower, solved(graph, k=p - 1).upper) == (p, None if p > 2 else 2)


@pytest.mark.parametrize("dimensions", [3, 6, 9])
def test_vertices_past_the_transform_are_shared_out(both_builds, monkeypatch, dimensions):
    monkeypatch.setattr(tuning, "MOST_DIMENSIONS", dimensions)
    graph = nx.mycielski_graph(4)
    assert solved(graph).upper == 4
    graph.remove_edge(*next(iter(graph.edges)))
    assert solved(graph).upper == 3


def test_little_memory_gives_the_same_answer():
    assert solved(nx.mycielski_graph(5), limits=Limits(memory="40M")).upper == 5


@pytest.mark.parametrize(("n", "memory"), [(25, "8M"), (30, "9M"), (41, "1E")])
def test_too_many_vertices_are_refused(n, memory):
    with pytest.raises(MemoryLimitError):
        solved(nx.cycle_graph(n), limits=Limits(memory=memory))


def test_stopped_work_proves_nothing():
    limits = Limits(progress=lambda *_: limits.stop())
    with pytest.raises(TimeLimitError):
        solved(nx.cycle_graph(5), limits=limits)
