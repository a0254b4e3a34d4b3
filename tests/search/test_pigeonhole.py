import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor.cliques.evidence import Pattern
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import refutations
from cliquecolor.search import pigeonhole
from cliquecolor.search.rounds import Verdict
from tests import brute


def most_refuted(graph, kind):
    problem = Problem(as_graph(graph), cliques=kind)
    clique = pigeonhole.large_clique(Family.of(problem), Limits())
    if not pigeonhole.refutes(Family.of(problem), clique, 2):
        return 0
    return refutations.most_refuted(problem, 2, Verdict(None, "test", pattern=Pattern(clique)), Limits())


@given(brute.graphs(7, 1), st.integers(2, 5))
def test_what_it_refutes_has_no_coloring(graph, r):
    k = most_refuted(graph, r)
    assert next(brute.colorings(graph, k, cliques=brute.forbidden(graph, r)), None) is None


@given(st.integers(10, 90), st.floats(0.02, 0.6), st.integers(0, 99), st.integers(2, 5))
def test_it_gives_all_that_the_clique_number_does(n, p, seed, r):
    graph = nx.gnp_random_graph(n, p, seed)
    needed = math.ceil(max(map(len, nx.find_cliques(graph))) / (r - 1))
    assert most_refuted(graph, r) == (needed - 1 if needed > 2 else 0)


@pytest.mark.parametrize("kind", ["maximal", "maximum"])
def test_it_serves_no_other_kind(kind):
    assert most_refuted(nx.complete_graph(9), kind) == 0


def test_a_search_that_gives_up_leaves_the_greedy_clique(monkeypatch):
    monkeypatch.setattr(tuning, "PIGEONHOLE_STEPS", 1)
    monkeypatch.setattr(tuning, "PIGEONHOLE_PER_EDGE", 0)
    assert most_refuted(nx.disjoint_union(nx.turan_graph(60, 6), nx.complete_graph(30)), 2) == 5


@pytest.mark.parametrize(("n", "r"), [(30, 3), (31, 3), (70, 2), (100, 4), (41, 6), (900, 3)])
def test_complete_graphs(n, r):
    graph, value = nx.complete_graph(n), math.ceil(n / (r - 1))
    assert cc.clique_chromatic_number(graph, cliques=r) == value
    assert cc.clique_coloring(graph, value, cliques=r)
    assert cc.clique_coloring(graph, value - 1, cliques=r) is None


def test_a_proof_and_a_witness_do_without_it(tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_VERTICES", 0)
    graph = nx.lollipop_graph(7, 80)
    assert cc.solve(graph, cliques=3).lower_by == "pigeonhole"
    result = cc.solve(graph, cliques=3, proof=tmp_path / "g.cert")
    assert result.lower_by != "pigeonhole"
    assert cc.verify_proof(graph, result.proof, cliques=3) == 4
    assert sorted(cc.witness(graph, cliques=3).witness) == list(range(7))
