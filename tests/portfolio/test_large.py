import logging

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.api.solving import solve_problem
from cliquecolor.core import tuning
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.race import Race
from tests import brute
from tests.search.instances import (
    at_once,
    check,
    colorable,
    context,
    lazy,
    listed,
    lists_within,
    rows,
    seeds,
)


@pytest.fixture
def nothing_is_listed(monkeypatch):
    monkeypatch.setattr(tuning, "FEW_CLIQUES", 0)
    monkeypatch.setattr(tuning, "FEW_PER_EDGE", 0)


def by_dense_parts(constraints):
    """SAT is due only on those."""
    table = [*rows("dense parts", is_due=at_once), *rows("sat", is_due=lambda part, _: part.context.is_aside)]
    with context(table) as shared:
        return Race(Part(constraints, shared))(0.01)


@settings(max_examples=60)
@given(
    brute.graphs(24, 16), st.integers(2, 3), st.sampled_from([0, 0.3]), st.sampled_from([listed, lazy]), seeds
)
def test_a_dense_part_refutes_only_what_has_no_coloring(monkeypatch, graph, k, share, kind, seed):
    monkeypatch.setattr(tuning, "DENSE_PARTS", (5, 8))
    monkeypatch.setattr(tuning, "CROWDED", 0)
    lists = lists_within(graph, k, share, seed)
    verdict = by_dense_parts(kind(graph, k, lists))
    assert not verdict or (verdict.colors is None and not colorable(graph, k, lists))


def test_the_cliques_of_a_dense_part_are_maximal_in_the_whole(monkeypatch):
    """Without the vertices of low degree, its edges would be in no triangle, and hold odd cycles."""
    graph = nx.cycle_graph(5)
    monkeypatch.setattr(tuning, "DENSE_PARTS", (3, 5))
    assert by_dense_parts(lazy(nx.disjoint_union(graph, nx.empty_graph(20)), 2)).colors is None
    graph.add_edges_from((5 + 5 * i + v, u) for i in range(4) for v in range(5) for u in (v, (v + 1) % 5))
    assert by_dense_parts(lazy(graph, 2)) is None


@pytest.mark.usefixtures("nothing_is_listed")
def test_a_graph_that_is_not_listed_gets_both_bounds(caplog):
    graph = families.gnp(700, 0.1).graph
    with caplog.at_level(logging.INFO):
        assert cc.solve(graph, 2).status == "not-colorable"
    assert "a dense part of 256 vertices" in caplog.text
    one, two = (cc.solve(graph, 5, threads=threads) for threads in (1, 2))
    assert (one.status, one.upper_by, one.coloring) == ("colorable", "local-search", two.coloring)


def test_progress_shows_both_bounds():
    stages = []
    limits = Limits(progress=lambda stage, *_: stages.append(stage))
    solve_problem(Problem(as_graph(nx.mycielski_graph(5))), "auto", limits)
    assert {stage.split(";")[0] for stage in stages} >= {"2 to 5 colors", "3 to 5 colors"}


@pytest.mark.parametrize("method", ["auto", "sat", "treewidth", "cliquewidth", "subsets"])
def test_a_valid_start_is_the_first_upper_bound(method):
    start = dict(enumerate("ababc"))
    result = cc.solve(nx.cycle_graph(5), start=start, method=method)
    assert (result.upper, result.upper_by, result.coloring) == (3, "start", dict(enumerate([1, 2, 1, 2, 3])))
    better = cc.solve(nx.cycle_graph(6), start={v: 10 * v + 1 for v in range(6)}, method=method)
    assert (better.status, better.upper) == ("optimal", 2)


@pytest.mark.parametrize(
    ("start", "lists", "cause"),
    [
        (dict.fromkeys(range(5), 1), None, "has only one color"),
        ({0: 1, 1: 2}, None, "the vertex 2 has no color"),
        (dict(enumerate([1, 2, 1, 2, 3])), {4: [4, 5]}, "the vertex 4 has no color that it may take"),
    ],
)
def test_a_start_that_is_not_valid_is_a_hint(start, lists, cause):
    with pytest.warns(cc.InputWarning, match=f"only a hint: .*{cause}"):
        result = cc.solve(nx.cycle_graph(5), start=start, lists=lists)
    assert (result.status, result.upper) == ("optimal", 4 if lists else 3)


@pytest.mark.filterwarnings("ignore:the coloring to start from")
@given(brute.graphs(9), st.sampled_from([0, 0.4]), st.sampled_from([None, 2, 3]), seeds)
def test_no_start_changes_the_answer(graph, share, k, seed):
    lists = lists_within(graph, 4, share, seed)
    start = dict(enumerate(np.random.default_rng(seed).integers(1, 6, len(graph)).tolist()))
    plain, started = (cc.solve(graph, k, lists=lists, start=given) for given in (None, start))
    assert started.status == plain.status
    if started.coloring:
        check(started.coloring, graph, k or plain.upper, lists)


def test_the_command_starts_from_a_file(cli, tmp_path):
    cc.write_graph(nx.cycle_graph(range(1, 6)), tmp_path / "c5.gr")
    cli("solve", "c5.gr", "-o", "best.txt")
    assert "upper bound 3 (start" in cli("solve", "c5.gr", "--start", "best.txt", "-o", "next.txt").stdout
    run = cli("solve", "c5.gr", "--start", "-", stdin="1 1\n2 1\n3 1\n4 1\n5 1\n")
    assert (run.returncode, "only a hint" in run.stderr) == (0, True)
