import io
import itertools
import json
from functools import cache

import networkx as nx
import pytest

import cliquecolor as cc
from benchmarks import baselines
from cliquecolor.core import tuning
from tests import brute

KINDS = ["maximal", "maximum", 3]


@cache
def value_of(n, edges, kind):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    sets = brute.forbidden(graph, kind)
    if n > 7 and sets:
        return next(k for k in itertools.count(2) if baselines.colorable(n, sets, k))
    return next(k for k in itertools.count() if next(brute.colorings(graph, k, None, sets), None) is not None)


def without(n, edges, v):
    return n - 1, frozenset((a - (a > v), b - (b > v)) for a, b in edges if v not in (a, b))


@cache
def hereditary_of(n, edges, kind):
    return max([value_of(n, edges, kind), *(hereditary_of(*without(n, edges, v), kind) for v in range(n))])


def key(graph):
    return len(graph), frozenset(map(tuple, map(sorted, nx.convert_node_labels_to_integers(graph).edges)))


def is_critical(graph, kind, value):
    return all(value(*without(*key(graph), v), kind) < value(*key(graph), kind) for v in range(len(graph)))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("value", [value_of, hereditary_of])
def test_the_census_of_every_graph_of_up_to_seven_vertices(kind, value):
    graphs = brute.atlas()
    census = cc.take_census(graphs, cliques=kind, hereditary=value is hereditary_of, critical=True, each=True)
    assert census.values == [value(*key(graph), kind) for graph in graphs]
    assert census.matches == [graph for graph in graphs if is_critical(graph, kind, value)]


@pytest.mark.parametrize("hereditary", [False, True])
def test_graphs_that_the_kernel_leaves_get_the_same_answers(monkeypatch, hereditary):
    graphs = [*brute.atlas()[::40], nx.cycle_graph(5), nx.mycielski_graph(4), nx.wheel_graph(6)]
    options = {"hereditary": hereditary, "critical": True, "each": True, "at_least": 2}
    expected = cc.take_census(graphs, **options)
    monkeypatch.setattr(tuning, "CENSUS_STEPS", 0)
    assert cc.take_census(graphs, **options) == expected
    cycles = [nx.cycle_graph(67), nx.cycle_graph(68)]
    assert cc.take_census(cycles, hereditary=hereditary, critical=True).matches == cycles[:1]


@pytest.mark.parametrize("kind", KINDS)
def test_a_subgraph_attains_the_number_and_needs_all_its_vertices(kind):
    larger = [nx.gnp_random_graph(10, p, seed) for p in (0.3, 0.5, 0.7) for seed in range(2)]
    for graph in [*brute.atlas()[::25], *larger]:
        number, found = hereditary_of(*key(graph), kind), cc.witness(graph, hereditary=True, cliques=kind)
        subgraph = graph.subgraph(found.witness)
        assert cc.hereditary_clique_chromatic_number(graph, cliques=kind) == found.lower == number
        assert (
            value_of(*key(subgraph), kind) == number
            and found.minimal
            and is_critical(subgraph, kind, value_of)
        )
        assert sorted(found.cliques) == sorted(map(sorted, brute.forbidden(subgraph, kind)))
        assert cc.witness(graph, number, hereditary=True, cliques=kind) is None


@pytest.mark.parametrize("seed", range(8))
def test_a_subgraph_is_found_under_vertices_that_hide_it(seed):
    graph = nx.gnp_random_graph(20, 0.5, seed)
    hidden = [int(v) for v in nx.utils.create_py_random_state(seed).sample(range(20), 11)]
    graph.remove_edges_from(itertools.combinations(hidden, 2))
    graph.add_edges_from((hidden[u], hidden[v]) for u, v in nx.mycielski_graph(4).edges)
    assert cc.clique_chromatic_number(graph) < cc.hereditary_clique_chromatic_number(graph) == 4


def test_past_its_reach_there_is_a_lower_bound():
    graph = nx.gnp_random_graph(70, 0.6, seed=0)
    with pytest.raises(cc.LimitError, match="up to 64 vertices") as caught:
        cc.hereditary_clique_chromatic_number(graph)
    found = cc.witness(graph, hereditary=True)
    assert caught.value.lower == found.lower == cc.clique_chromatic_number(graph.subgraph(found.witness)) > 2
    assert found.reason
    wheels = nx.disjoint_union_all([nx.wheel_graph(8), nx.path_graph(30)] * 5)
    assert cc.hereditary_clique_chromatic_number(wheels) == 3


def test_the_options_work_with_shards_and_checkpoints(cli, geng):
    job = ["census", "--geng", "-c 7", "--shards", 3, "--hereditary", "--critical", "--checkpoint", "a.json"]
    runs = [cli(*job, "--at-least", 3, "--json") for _ in range(2)]
    graphs = [graph for graph in brute.atlas() if len(graph) == 7 and nx.is_connected(graph)]
    expected = [graph for graph in graphs if hereditary_of(*key(graph), "maximal") == 3]
    assert runs[0].stdout == runs[1].stdout
    assert json.loads(runs[1].stderr)["counts"]["3"] == len(expected)
    printed = list(cc.read_graphs(io.StringIO(runs[1].stdout)))
    assert len(printed) == sum(is_critical(graph, "maximal", hereditary_of) for graph in expected) > 0
    assert "different job" in cli(*job[:5], *job[6:], "--at-least", 3).stderr


def test_a_file_of_many_graphs_is_read_one_by_one():
    assert list(cc.read_graphs(io.StringIO(""))) == []
    assert [graph.n for graph in cc.read_graphs(io.StringIO("1 2\n2 3\n3 4\n"))] == [4]
    graphs = cc.read_graphs(io.StringIO(">>graph6<<Dhc\n:Fa@x^\nD\n"))
    assert [next(graphs).n, next(graphs).n] == [5, 7]
    with pytest.raises(cc.InputError, match=":3"):
        next(graphs)
