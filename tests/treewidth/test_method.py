import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import baselines
from cliquecolor import families
from cliquecolor.cliques.family import family_of
from cliquecolor.core import tuning
from cliquecolor.core.arrays import owners
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.treewidth import reference, walk
from cliquecolor.treewidth.cliques import find_cliques
from cliquecolor.treewidth.method import decide
from cliquecolor.treewidth.plan import JOIN
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.traceback import trace_coloring
from tests import brute
from tests.treewidth.random_decompositions import in_order, random_decomposition


def tuned(graph, decomposition, q, lists=None, **limits):
    """Whether the tables find a coloring, which must then be a right one."""
    planner = Planner(Problem(graph, q, lists, decomposition), Limits(**limits))
    colors = decide(planner, planner.domains(q))
    if colors is not None:
        assert all(1 <= c <= q and c in (lists or {}).get(v, [c]) for v, c in enumerate(colors.tolist()))
        assert family_of(graph).violation(colors, Limits()) is None
    return colors is not None


@pytest.mark.thousands
def test_the_tables_equal_brute_force_on_every_graph_of_up_to_seven_vertices():
    for number, g in enumerate(brute.atlas()):
        graph, least = as_graph(g), brute.clique_chromatic_number(g)
        for seed in range(3):
            decomposition = random_decomposition(g, graph, 3 * number + seed)
            assert [tuned(graph, decomposition, q) for q in range(1, 5)] == [q >= least for q in range(1, 5)]


@given(g=brute.graphs(7), q=st.integers(1, 3), seed=st.integers())
def test_the_reference_equals_brute_force_and_the_tuned_version(g, q, seed):
    graph = as_graph(g)
    decomposition = random_decomposition(g, graph, seed)
    *_, (_, root) = reference.tables(graph, decomposition, q, Limits())
    assert bool(root) == brute.colorable(g, q) == tuned(graph, decomposition, q)


@pytest.mark.parametrize(("n", "p"), [(9, 0.5), (25, 0.3), (25, 0.8), (63, 0.4), (63, 1)])
def test_the_steps_answer_for_each_maximal_clique_once(n, p):
    for seed in range(5):
        g = nx.gnp_random_graph(n, p, seed)
        graph, found = as_graph(g), []
        plan = Planner(Problem(graph, decomposition=random_decomposition(g, graph, seed)), Limits()).plan
        _, starts, masks = find_cliques(graph, plan, Limits())
        for t, mask in zip(owners(starts), masks.tolist(), strict=True):
            scope = plan.scopes[plan.scope_starts[t] : plan.scope_starts[t + 1]]
            found.append(sorted([plan.vertex[t], *(v for j, v in enumerate(scope) if mask >> j & 1)]))
        assert sorted(found) == sorted(sorted(clique) for clique in nx.find_cliques(g) if len(clique) > 1)


def test_a_forgotten_vertex_can_make_a_clique_non_maximal():
    g = nx.complete_graph(3)
    graph = as_graph(g)
    decomposition = validate_tree_decomposition(TreeDecomposition.from_bags(*in_order(g, [0, 1, 2])), graph)
    assert tuned(graph, decomposition, 2, lists={1: (1,), 2: (1,)})


@settings(max_examples=40)
@given(g=brute.graphs(9, 1), q=st.integers(1, 5), seed=st.integers())
def test_lists_are_obeyed(g, q, seed, both_builds):
    rng, graph = random.Random(seed), as_graph(g)
    lists = {v: tuple(sorted(rng.sample(range(1, 5), rng.randint(1, 2)))) for v in g if rng.random() < 0.8}
    assert tuned(graph, random_decomposition(g, graph, seed), q, lists) == brute.colorable(g, q, lists)


@pytest.mark.parametrize("seed", range(30))
def test_wide_tables_on_threads_agree_with_a_sat_solver(seed, monkeypatch, both_builds):
    monkeypatch.setattr(tuning, "THREADED_CELLS", 2000)
    rng = random.Random(seed)
    q, width = rng.choice([(2, 19), (2, 15), (3, 11), (4, 8)])
    graph, decomposition = families.band(70, width, rng.choice([0.15, 0.25, 0.35, 0.8]), seed)
    expected = baselines.colorable(graph.n, baselines.numbered_cliques(graph.to_networkx()), q)
    assert tuned(graph, decomposition, q, threads=3) == expected


@pytest.mark.parametrize("odd", [False, True])
def test_a_parity_grid_has_two_colors_exactly_when_it_is_even(odd):
    graph, decomposition = families.parity_grid(7, 8, odd=odd)
    assert tuned(graph, decomposition, 2) != odd
    assert tuned(graph, find_tree_decomposition(graph, Limits()), 2) != odd


@pytest.mark.parametrize("q", [2, 3])
def test_the_traceback_recomputes_what_does_not_fit(q):
    graph, decomposition = families.parity_grid(6, 12, odd=False) if q == 2 else families.band(200, 10, 0.3)
    planner = Planner(Problem(graph, decomposition=decomposition), Limits())
    plan, domains = planner.plan, planner.domains(q)
    roomy = walk.Walk(graph, plan, domains, walk.DECIDE, Limits())
    expected, schedule = trace_coloring(roomy), roomy.schedule
    assert family_of(graph).violation(expected, Limits()) is None
    near, _, masks = find_cliques(graph, plan, Limits())
    overhead = plan.overhead + walk._WAY_BACK_BYTES * len(plan.vertex)
    fixed = overhead + (8 << roomy.tables.oracle_dimensions(near)) + masks.nbytes
    for room in (schedule.least, 2 * schedule.least, schedule.most / 2):
        tight = walk.Walk(graph, plan, domains, walk.DECIDE, Limits(memory=fixed + 8 * int(room)))
        assert len(tight.arena) <= room
        assert len(list(schedule.passes(int(room)))) > 1
        assert np.array_equal(trace_coloring(tight), expected)


def test_tables_that_cannot_fit_are_refused_with_the_width_and_the_memory():
    graph, decomposition = families.band(100, 45, 0.9)
    with pytest.raises(MemoryLimitError, match=r"need [\d.]+ TiB at width 45, over the limit of 4 GiB"):
        tuned(graph, decomposition, 2)
    graph, decomposition = families.band(200, 150, 0.9)
    with pytest.raises(MemoryLimitError, match=r"need 2\^147 bytes at width 150"):
        tuned(graph, decomposition, 2)


def test_cliques_count_against_the_memory_too():
    g = nx.complete_multipartite_graph(*[3] * 13)
    graph, precolored = as_graph(g), {v: (1 + v % 2,) for v in g}
    with pytest.raises(MemoryLimitError, match="the cliques need over"):
        tuned(graph, find_tree_decomposition(graph, Limits()), 2, precolored, memory="1M")


def test_many_children_are_merged_as_they_come():
    graph, decomposition = families.complete_bipartite(18, 500)
    assert (Planner(Problem(graph, decomposition=decomposition), Limits()).plan.vertex == JOIN).any()
    assert tuned(graph, decomposition, 2, memory="1M")


def test_a_path_of_a_million_vertices_needs_two_colors():
    n = 10**6
    graph = Graph.from_edges(n, np.stack((np.arange(n - 1), np.arange(1, n)), axis=1))
    assert tuned(graph, find_tree_decomposition(graph, Limits()), 2)
