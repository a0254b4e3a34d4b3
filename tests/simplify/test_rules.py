"""Each rule alone, with brute force or the plain baseline solving what the rule leaves."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cliquecolor.cliques.evidence import Pattern
from cliquecolor.cliques.family import family_of
from cliquecolor.core import tuning
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import two_sides
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.modules import Modules
from cliquecolor.simplify.stripping import Stripped
from cliquecolor.simplify.twins import color_twins
from tests import brute
from tests.search.instances import check, finish, glued, listed, lists_within, seeds, substituted

ks = st.integers(2, 3)
shares = st.sampled_from([0, 0, 0.4, 1])
hard_graphs = st.sampled_from([nx.cycle_graph(5), nx.path_graph(4), nx.bull_graph(), nx.mycielski_graph(4)])
small_modules = st.one_of(st.just(nx.empty_graph(1)), brute.graphs(4, 1), hard_graphs)


def by_brute_force(domains, cliques):
    for colors in itertools.product(*np.split(domains.colors, domains.starts[1:])[:-1]):
        if all(len({colors[v] for v in clique}) > 1 for clique in cliques.tolist()):
            return np.array(colors, np.int32)
    return None


@settings(max_examples=200)
@given(brute.graphs(9, 1), ks, shares, seeds)
def test_stripping_keeps_the_answer_and_leaves_no_vertex_in_few_cliques(graph, k, share, seed):
    lists = lists_within(graph, k, share, seed)
    stripped = Stripped(listed(graph, k, lists))
    domains, cliques, *_ = stripped.core
    assert (np.bincount(cliques.members, minlength=domains.n) >= domains.sizes).all()
    colors = by_brute_force(domains, cliques)
    check(None if colors is None else stripped.extend(colors), graph, k, lists)


def test_stripped_vertices_get_their_colors_around_hubs_and_beside_short_lists():
    for seed in range(60):
        graph = nx.powerlaw_cluster_graph(60, 2, 0.3, seed=seed)
        lists = lists_within(graph, 4, 0.25 * (seed % 2), seed)
        stripped = Stripped(listed(graph, 3 + seed % 2, lists))
        core = stripped.core
        verdict = SatSearch(core, None, Limits(), 0).step(0.1) if core.domains.n else Verdict(np.zeros(0), "")
        check(None if verdict.colors is None else stripped.extend(verdict.colors), graph, 3 + seed % 2, lists)


@given(brute.graphs(9, 1), shares, seeds)
def test_exactly_the_true_twins_without_lists_are_told_apart(graph, share, seed):
    lists = lists_within(graph, 4, share, seed)
    colors = color_twins(family_of(as_graph(graph)), lists)
    for v in graph:
        twins = [u for u in graph if {u, *graph[u]} == {v, *graph[v]} and u not in lists]
        if v in lists or len(twins) == 1:
            assert colors[v] == 0
        else:
            assert set(colors[twins]) == {1, 2}


@settings(max_examples=100)
@given(st.lists(brute.graphs(6, 2), min_size=1, max_size=5), ks, shares, seeds, st.sampled_from([1, 2, 99]))
def test_blocks_are_colored_alone_and_glued(monkeypatch, parts, k, share, seed, groups):
    monkeypatch.setattr(tuning, "BLOCK_GROUPS", groups)
    graph = glued([nx.path_graph(2), *parts], seed)
    lists = lists_within(graph, k, share, seed)
    domains, cliques, *_ = listed(graph, k, lists)
    blocks = Blocks(len(graph), cliques, at_cut_vertices=not lists)
    expected = nx.connected_components(graph) if lists else nx.biconnected_components(graph)
    expected = sorted(sorted(part) for part in expected if len(part) > 1)
    assert len(blocks) == len(expected) and min(len(blocks), 2) <= len(blocks.groups) <= 2 * groups
    assert groups < 99 or sorted(vertices.tolist() for vertices, _ in blocks.groups) == expected
    parts = [Constraints(domains.restrict(vertices), sets) for vertices, sets in blocks.groups]
    colorings = [SatSearch(part, None, Limits(), seed).step(0.1).colors for part in parts]
    if any(colors is None for colors in colorings):
        check(None, graph, k, lists)
    else:
        colors = blocks.glue(colorings)
        check(np.where(colors, colors, domains.colors_of(0)), graph, k, lists)


def by_modules(graph, k):
    def solve(vertices):
        quotient = as_graph(graph).induced(vertices)
        assert quotient.n <= modules.largest_quotient
        part = nx.convert_node_labels_to_integers(quotient.to_networkx())
        verdicts = iter([None, SatSearch(listed(part, k), None, Limits(), 0).step(0.1)])
        return lambda _: next(verdicts)

    modules = Modules(as_graph(graph), Limits())
    return finish(modules.search(solve)).colors


@settings(max_examples=250)
@given(st.data(), ks)
def test_modules_keep_the_answer(data, k):
    def nested(depth):
        outer = data.draw(st.one_of(hard_graphs, brute.graphs(4, 1)))
        inner = [nx.empty_graph(1)] * len(outer)
        for v in data.draw(st.sets(st.sampled_from(list(outer)), max_size=3)):
            inner[v] = nested(depth - 1) if depth and data.draw(st.booleans()) else data.draw(small_modules)
        return substituted(outer, inner)

    graph = nested(1)
    if graph.edges and next(itertools.islice(nx.find_cliques(graph), 500, None), None) is None:
        check(by_modules(graph, k), graph, k)


@pytest.mark.parametrize(
    ("other", "colorable"),
    [
        (nx.path_graph(2), True),
        (nx.path_graph(4), True),
        (nx.cycle_graph(5), False),
        (nx.empty_graph(1), False),
    ],
)
def test_a_parallel_module_breaks_an_odd_cycle_only_if_all_its_children_are_split(other, colorable):
    graph = substituted(
        nx.cycle_graph(5), [nx.disjoint_union(nx.path_graph(2), other), *[nx.empty_graph(1)] * 4]
    )
    colors = by_modules(graph, 2)
    assert (colors is not None) == colorable
    check(colors, graph, 2)


def test_a_cograph_leaves_no_quotient():
    graph = nx.complete_multipartite_graph(2, 3, 4)
    verdict = finish(Modules(as_graph(graph), Limits()).search(None))
    check(verdict.colors, graph, 2)


@given(brute.graphs(12, 1))
def test_the_edges_in_no_triangle_are_two_colored_if_they_can_be(graph):
    cliques = brute.maximal_cliques(graph)
    skeleton = nx.Graph(clique for clique in cliques if len(clique) == 2)
    pairs = Graph.from_edges(len(graph), list(skeleton.edges))
    sides, cycle = two_sides(pairs.indptr, pairs.indices)
    assert (cycle is None) == nx.is_bipartite(skeleton)
    if cycle is None:
        assert all({sides[u], sides[v]} == {1, 2} for u, v in skeleton.edges)
        assert np.count_nonzero(sides) == len(skeleton)
    else:
        verdict = Verdict(None, "test", pattern=Pattern(cycle, [len(cycle) // 2]))
        assert most_refuted(Problem(as_graph(graph)), 2, verdict, Limits()) == 2
