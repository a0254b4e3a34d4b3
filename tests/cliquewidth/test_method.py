import math
import tracemalloc
from functools import partial

import networkx as nx
import numpy as np
import pytest

from cliquecolor import families
from cliquecolor.api.solving import solve
from cliquecolor.api.tracing import trace
from cliquecolor.bounds import Bounds
from cliquecolor.cliquewidth import method
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.relaxations import Relaxations
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.cliquewidth.search import Search
from cliquecolor.cliquewidth.skeletons import Planner
from cliquecolor.core import tuning
from cliquecolor.core.errors import (
    InputError,
    InternalError,
    MemoryLimitError,
    OverBudgetError,
    TimeLimitError,
)
from cliquecolor.core.graph import Graph, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.conversions import branch_to_expression
from cliquecolor.decompositions.tree.finder import find_tree_decomposition
from cliquecolor.formats.decompositions import newick
from tests import brute
from tests.branch_samples import caterpillar_text, random_branch
from tests.cliquewidth.packing import plan_of


def run(graph, decomposition=None, k=None, limits=None):
    problem, limits = Problem(graph, k, decomposition=decomposition), limits or Limits()
    bounds = Bounds(problem, limits)
    method.run(problem, bounds, limits)
    return bounds


def decide(graph, branch, k, limits, budget=math.inf):
    """A checked coloring with at most k colors, or None."""
    if not graph.m:
        return np.ones(graph.n, np.int32) if k or not graph.n else None
    problem = Problem(graph, k)
    bounds = Bounds(problem, limits)
    if not bounds.settled:
        method.settle(problem, branch, bounds, limits, budget)
    return bounds.coloring


@pytest.mark.thousands
def test_pruned_and_unpruned_equal_brute_force_on_every_graph_of_up_to_7_vertices():
    unpruned = partial(trace, method="cliquewidth", plain=True)
    for seed, original in enumerate(brute.atlas()):
        graph = as_graph(original)
        branch, least = random_branch(graph, seed), brute.clique_chromatic_number(original)
        colors = decide(graph, branch, least, Limits())
        assert colors.max(initial=0) == least and brute.is_valid(original, colors)
        assert unpruned(graph, max(least, 1), decomposition=branch).colorable
        if least > 1:
            assert decide(graph, branch, least - 1, Limits()) is None
            assert not unpruned(graph, least - 1, decomposition=branch).colorable


@pytest.mark.parametrize("seed", range(20))
def test_it_equals_the_treewidth_method_on_larger_graphs(seed):
    graph, branch = families.labeled_joins(24, 5, 0.22, seed)
    if seed % 2:
        graph, branch = families.band(60, 5, 0.4, seed)
    bounds = run(graph, branch)
    assert bounds.lower == bounds.upper == solve(graph, method="treewidth").upper


@pytest.mark.parametrize("seed", range(12))
def test_a_beam_that_starts_at_one_signature_loses_no_answer(monkeypatch, seed):
    monkeypatch.setattr(tuning, "FIRST_BEAM", 1)
    original = nx.random_regular_graph(3 + seed % 2, 12, seed=seed)
    graph, meter = as_graph(original), Meter(Limits())
    branch = random_branch(graph, seed)
    plan = plan_of(graph, branch)
    for k in (2, 3):
        search = Search(plan, k, meter)
        while not search.advance():
            pass
        assert (search.coloring is not None) == brute.colorable(original, k)
        assert search.coloring is None or brute.is_valid(original, search.coloring)


def test_a_substitution_needs_the_colors_of_its_base_graph():
    graph = families.shuffled(families.substitution(nx.mycielski_graph(4), 20), 1).graph
    bounds = run(graph)
    assert (bounds.lower, bounds.upper, bounds.width) == (4, 4, 4)


def test_every_kind_of_decomposition_serves():
    graph = as_graph(nx.petersen_graph())
    branch = random_branch(graph, 0)
    for given in (branch, branch_to_expression(graph, branch), find_tree_decomposition(graph, Limits())):
        assert run(graph, given).upper == 3


def test_a_huge_k_costs_no_more_than_the_least():
    assert run(as_graph(nx.petersen_graph()), k=10**12).upper == 3


def test_a_caterpillar_with_100000_leaves_parses_and_solves():
    n = 100_001
    cycle = Graph.from_edges(n, np.stack((np.arange(n), (np.arange(n) + 1) % n), axis=1))
    bounds = run(cycle, newick.parse(caterpillar_text(n)))
    assert (bounds.lower, bounds.upper, bounds.width) == (3, 3, 3)


def test_more_than_64_classes_are_no_obstacle():
    matching = Graph.from_edges(140, [(v, v + 70) for v in range(70)])
    bounds = run(matching, newick.parse(caterpillar_text(140)))
    assert (bounds.upper, bounds.width) == (2, 70)


def test_small_cliques_refute_what_whole_tables_cannot_within_the_budget():
    assert decide(*families.labeled_joins(200, 12, 0.3, 21), 2, Limits(), budget=0.3) is None


def test_a_wrong_coloring_does_not_get_past_the_check(monkeypatch):
    monkeypatch.setattr(Search, "_trace_back", lambda _: np.array([1, 1, 2]))
    with pytest.raises(InternalError):
        run(as_graph(nx.path_graph(3)))


def test_lists_are_refused():
    with pytest.raises(InputError, match="lists"):
        solve(nx.path_graph(3), lists={0: [1]}, method="cliquewidth")


def test_a_budget_that_runs_out_leaves_the_bounds_so_far():
    graph, branch = families.labeled_joins(200, 20, 0.3, 9)
    problem = Problem(graph)
    bounds = Bounds(problem, Limits())
    with pytest.raises(OverBudgetError):
        method.settle(problem, branch, bounds, Limits(), budget=0.3)
    assert bounds.lower == 2 < bounds.upper <= 4


def test_a_stop_ends_the_work():
    limits = Limits(progress=lambda stage, *_: "beam" in stage and limits.stop())
    with pytest.raises(TimeLimitError):
        run(*families.labeled_joins(50, 5, 0.3), limits=limits)


@pytest.mark.parametrize("p", [0.3, 0.6])
def test_the_memory_limit_holds(p):
    graph, branch = families.labeled_joins(200, 24, p, 0)
    find_nodes(graph, branch, Meter(Limits()))  # loads the compiled kernel
    tracemalloc.start()
    try:
        with pytest.raises(MemoryLimitError):
            run(graph, branch, k=2, limits=Limits(memory="6M"))
        assert tracemalloc.get_traced_memory()[1] < 6 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("seed", range(6))
def test_relaxations_on_a_thread_of_their_own_change_no_answer(seed):
    graph, branch = families.labeled_joins(120, 12, 0.22, seed)
    one, two = (run(graph, branch, limits=Limits(threads=threads)) for threads in (1, 2))
    assert one.lower == two.lower == solve(graph).upper
    assert one.coloring.tolist() == two.coloring.tolist()


def test_a_refutation_from_aside_ends_the_work_at_hand_and_leaves_the_meter_whole():
    graph, branch = families.labeled_joins(120, 12, 0.1, 0)
    assert solve(graph, 2).status == "not-colorable"
    meter = Meter(Limits(threads=2))
    planner = Planner(graph, branch, find_nodes(graph, branch, meter)[0], meter)
    with Relaxations(planner, 7, 2, meter, aside=True) as relaxations:
        relaxations.refute(1)
        while True:
            meter.spend(1)
    assert relaxations.refuted
    meter.spend(10**12)
