import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from benchmarks.proofs import cone, cones, shuffled
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.patterns import cone_edges
from cliquecolor.search.cones import Cones
from tests.proofs.certificates import checked, resealed
from tests.search.instances import colorable, listed, seeds


def bound(graph, k=3):
    verdict = Cones(listed(graph, k), Limits()).step(0.2)
    return len(verdict.pattern.heights) + 2 if verdict else 0


def forged(path, graph, heights, image, lower=None):
    lines = ["cliquecolor certificate 4", "cliques 2", f"lower {lower or len(heights) + 2}"]
    lines += [" ".join(map(str, ["cones", *heights])), *(f"vertex {v}" for v in graph)]
    path.write_text(resealed("\n".join([*lines, " ".join(map(str, ["image", *image])), ""])))
    return cc.verify_proof(graph, path, cliques=2, timeout=20)


@settings(max_examples=25)
@given(st.lists(st.integers(2, 4), min_size=2, max_size=3), seeds)
def test_cones_are_found_on_any_numbering(heights, seed):
    assert bound(shuffled(cones(heights), seed)) == len(heights) + 2


@pytest.mark.parametrize("seed", range(6))
def test_cones_are_found_inside_a_larger_graph(tmp_path, seed):
    rng, inner = random.Random(seed), cones([[2, 2, 2, 2], [3, 3, 3], [2, 3, 2, 2]][seed % 3])
    graph = nx.disjoint_union(inner, nx.bipartite.random_graph(150, 150, 0.06, seed))
    for v in rng.sample(range(len(inner)), 25):
        graph.add_edge(v, len(inner) + rng.randrange(300) if seed < 3 else len(inner) + rng.randrange(150))
    graph.remove_edges_from(
        [(u, v) for u, v in graph.edges if v >= len(inner) and set(graph[u]) & set(graph[v])]
    )
    graph, needed = shuffled(graph, seed), 6 - (seed % 3 == 1)
    assert bound(graph, needed - 1) == needed
    assert cc.solve(graph, needed - 1, proof=tmp_path / "p").status == "not-colorable"
    assert cc.verify_proof(graph, tmp_path / "p") == needed


@settings(max_examples=60)
@given(st.lists(st.integers(2, 3), min_size=2, max_size=2), st.integers(0, 3), st.integers(0, 6), seeds)
def test_no_bound_is_above_what_sat_finds(heights, removed, added, seed):
    rng, graph = random.Random(seed), cones(heights)
    graph.remove_edges_from(rng.sample(list(graph.edges), removed))
    graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(added))
    assert not (needed := bound(graph)) or not colorable(graph, needed - 1)


def test_a_higher_cone_over_another_base_need_not_add_a_color(tmp_path):
    base = nx.complement(nx.cycle_graph(7))
    for height, value in ((3, 4), (2, 5)):
        pairs = cc.Hypergraph((graph := cone(base, height)).edges)
        assert cc.solve(pairs, proof=tmp_path / "p").upper == cc.verify_proof(pairs, tmp_path / "p") == value
        constraints = listed(nx.empty_graph(len(graph)), 4)._replace(cliques=pairs.graph.sets)
        assert not Cones(constraints, Limits()).step(1) or height == 2


@given(st.lists(st.integers(1, 4), max_size=4))
def test_the_checker_builds_the_cones_of_the_definition(heights):
    graph = cones(heights)
    edges = [sorted(edge) for added in cone_edges(heights, Limits()) for edge in added.tolist()]
    assert sorted(edges) == sorted(map(sorted, graph.edges))


def test_no_edge_of_the_cones_may_be_missing(tmp_path):
    graph = cones([2, 3])
    assert forged(tmp_path / "p", graph, [2, 3], range(16)) == 4
    for edge in graph.edges:
        with pytest.raises(cc.InvalidProofError, match="is not a clique of 2"):
            forged(tmp_path / "p", nx.restricted_view(graph, [], [edge]), [2, 3], range(16))


@pytest.mark.parametrize(
    ("heights", "image", "lower", "reason"),
    [
        ([2], range(5), 4, "no other number"),
        ([2, 0], range(1), 4, "height 1 or more"),
        ([2, 2], range(5), 4, "another number of vertices"),
        ([10**30] * 9, range(5), 11, "another number of vertices"),
        ([2, 1], [0, 1, 2, 3, 4, 4], 4, "is not a clique of 2"),
        ([], [0, 0], 2, "is not a clique of 2"),
        ([1] * 20_000, [0, 1] * 10_001, 20_002, "is not a clique of 2"),
        ([2], [0, 1, 2, 3, 7], 3, "damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_false_cones_are_refused_at_once(tmp_path, heights, image, lower, reason):
    with pytest.raises(cc.InvalidProofError, match=reason):
        forged(tmp_path / "p", cones([2]), heights, image, lower)


def test_verify_says_what_the_bound_rests_on(cli, tmp_path):
    cc.write_graph(graph := shuffled(cones([2] * 5), 0), tmp_path / "g.g6")
    assert "lower bound 7 (cones)" in cli("solve", "g.g6", "--proof", "g.cert").stdout
    assert "rests on Stiebitz's theorem" in cli("verify", "g.g6", "--proof", "g.cert").stdout
    assert cli("verify", "g.g6", "--proof", "g.cert", "--cnf-out", "g.cnf").returncode == 2
    graph.add_edges_from(("new", v) for v in next(iter(graph.edges)))
    assert "not a maximal clique" in checked(tmp_path / "g.cert", graph).reason


def test_cones_are_found_where_a_dense_part_would_refute_one_color_after_another():
    result = cc.solve(shuffled(cones([2] * 9), 0), timeout=200)
    assert (result.lower, result.lower_by) == (11, "cones")


@pytest.mark.parametrize(("colors", "k", "lower"), [((1, 2, 3, 9), None, 9), ((1, 2, 3), 7, 8)])
def test_a_bound_past_a_gap_in_the_lists_is_not_left_to_the_cones(tmp_path, monkeypatch, colors, k, lower):
    monkeypatch.setattr(tuning, "LATER", 0)
    graph = cones([2, 2])
    lists = dict.fromkeys(graph, colors)
    result = cc.solve(graph, k, lists=lists, proof=tmp_path / "p")
    assert (result.lower, result.lower_by) == (lower, "cones")
    assert cc.verify_proof(graph, tmp_path / "p", lists=lists) == lower
