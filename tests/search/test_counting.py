"""The counter by search, on instances that reach each of its parts."""

import itertools
import json
import math
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import counting
from cliquecolor.treewidth.conditioning import Conditioned
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import SAMPLE
from tests import brute


def count(subject, k, method="branching", **options):
    return cc.count_clique_colorings(subject, k, method=method, **options)


def tuples(colorings):
    return [tuple(coloring.values()) for coloring in colorings]


def partition(colors):
    return tuple(map(colors.index, colors))


def assert_uniform(seen, cells):
    excess = sum((number - 20) ** 2 / 20 for number in seen.values()) - len(cells)
    assert set(seen) == cells and abs(excess) < 4 * (2 * len(cells)) ** 0.5


def narrow(rng, n, reach):
    """Sets of nearby vertices, which the tables can count at any length."""
    near = [range(v, min(v + reach, n)) for v in rng.choices(range(n - 2), k=int(rng.uniform(0.3, 1.5) * n))]
    names = rng.sample(range(n), n)
    sets = {frozenset(rng.sample(own, min(rng.choice([2, 3, 3, 4]), len(own)))) for own in near}
    return cc.Hypergraph([[names[v] for v in members] for members in sets], range(n))


def some_lists(rng, n, k):
    share = rng.choice([0, 0, 0.1, 0.5])
    return {v: rng.sample(range(1, k + 2), rng.randint(2, k)) for v in range(n) if rng.random() < share}


@pytest.mark.parametrize("n", [12, 40, 63, 64, 65, 128, 129, 192, 193, 300])
def test_counts_of_any_length_agree_with_the_tables(both_builds, monkeypatch, n):
    rng = random.Random(n)
    for k in (2, 2, 3, 4, 5) * (1 + 50 // n):
        monkeypatch.setattr(tuning, "CACHE_WORDS", rng.choice([1 << 18, 1 << 20]))
        monkeypatch.setattr(tuning, "BITS_PER_SET", rng.choice([1, 1500]))
        subject, lists = narrow(rng, n, 8 if k == 2 else 4), some_lists(rng, n, k)
        assert count(subject, k, lists=lists) == count(subject, k, "treewidth", lists=lists)


@pytest.mark.parametrize("words", [1, 100, 1000])
def test_a_cache_that_overwrites_itself_changes_no_count(monkeypatch, words):
    monkeypatch.setattr(tuning, "CACHE_WORDS", words)
    for seed in range(6):
        graph = nx.gnp_random_graph(22, 0.2, seed)
        assert count(graph, 3) == count(graph, 3, "treewidth")


@pytest.mark.parametrize(("p", "k"), [(0.3, 2), (0.5, 2), (0.8, 2), (0.4, 3), (0.7, 3), (0.3, 5)])
def test_dense_graphs_agree_with_the_subsets(both_builds, p, k):
    for seed in range(3):
        graph = nx.gnp_random_graph({2: 24, 3: 15, 5: 13}[k], p, seed)
        assert count(graph, k) == count(graph, k, "subsets")


@pytest.mark.parametrize(
    ("n", "p", "k", "expected"), [(44, 0.5, 2, 840_630), (60, 0.3, 2, 0), (60, 0.12, 3, 1_466_805_192)]
)
def test_graphs_too_wide_for_the_tables_have_the_counts_that_ganak_finds(n, p, k, expected):
    assert count(families.gnp(n, p).graph, k, "auto") == expected


def test_the_number_of_colors_costs_nothing():
    k, graph = 2**31 - 1, nx.petersen_graph()
    assert count(nx.cycle_graph(100), k) == (k - 1) ** 100 + k - 1
    assert count(graph, k) == count(graph, k, "subsets")
    assert count(nx.path_graph(3), k, lists={0: [5, k], 2: [5]}) == (k - 1) + (k - 2)


def test_cubes_add_up_and_resume_from_any_part_of_a_checkpoint(monkeypatch, tmp_path):
    monkeypatch.setattr(tuning, "LONGEST_TASK", 1e-3)
    monkeypatch.setattr(tuning, "FAN", 1)
    graph, path = nx.gnp_random_graph(24, 0.25, 1), tmp_path / "count.jsonl"
    options = {"lists": {0: [1, 2]}}
    expected = count(graph, 3, "treewidth", **options)
    assert count(graph, 3, threads=3, checkpoint=path, **options) == expected
    whole = path.read_bytes()
    assert sum(bool(json.loads(line)["tasks"]) for line in whole.splitlines()[1:]) > 2
    for share in (0.5, 1):
        path.write_bytes(whole[: int(share * len(whole))])
        assert count(graph, 3, "auto", checkpoint=path, **options) == expected
    assert path.read_bytes() == whole
    with pytest.raises(cc.InputError, match="different job"):
        count(graph, 4, checkpoint=path, **options)


def test_cubes_that_color_every_vertex_are_counted_as_they_are_cut(tmp_path):
    graph = nx.bull_graph()
    assert count(graph, 3, checkpoint=tmp_path / "count.jsonl") == brute.count(graph, 3)


def test_a_stored_checkpoint_spares_its_work(tmp_path):
    stored = Path(__file__).with_name("count-checkpoint-1.jsonl").read_bytes()
    (path := tmp_path / "count.jsonl").write_bytes(stored)
    assert count(nx.petersen_graph(), 4, checkpoint=path) == 12960
    assert path.read_bytes().count(b"\n") == stored.count(b"\n") + 1


@pytest.fixture(params=["branching", "guided search", "solve"])
def listing(request, monkeypatch):
    """The options of one route of `enumerate`."""
    monkeypatch.setattr(tuning, "BRIEF_VERTICES", 0)
    monkeypatch.setattr("cliquecolor.portfolio.tables.Treewidth.seconds", lambda *_: math.inf)
    monkeypatch.setattr(tuning, "CHEAP_COUNT", 1e-6)  # some cubes are too hard for the search
    if request.param == "solve":
        monkeypatch.setattr(counting, "MOST_VERTICES", 0)
    return {"method": "branching" if request.param == "branching" else "auto"}


def test_each_route_lists_every_coloring_once(listing):
    rng = random.Random(1)
    for _ in range(12):
        n, k = rng.randint(3, 7), rng.choice([2, 3])
        graph, lists = nx.gnp_random_graph(n, 0.6, rng), some_lists(rng, n, k)
        expected = sorted(tuples(brute.colorings(graph, k, lists)))
        assert sorted(tuples(cc.enumerate_clique_colorings(graph, k, lists=lists, **listing))) == expected
        renamed = tuples(cc.enumerate_clique_colorings(graph, k + 1, up_to_renaming=True, **listing))
        expected = set(map(partition, tuples(brute.colorings(graph, k + 1))))
        assert sorted(map(partition, renamed)) == sorted(expected)


@pytest.mark.parametrize(("n", "p", "k"), [(40, 0.8, 2), (90, 0.85, 3), (1500, 0.004, 4)])
def test_what_nobody_counts_is_listed(n, p, k):
    graph = families.gnp(n, p).graph
    first = list(itertools.islice(cc.enumerate_clique_colorings(graph, k, up_to_renaming=True), 5))
    assert len(set(map(partition, tuples(first)))) == 5
    assert all(cc.is_clique_coloring(graph, coloring) for coloring in first)


@pytest.mark.parametrize("route", ["branching", "rejection"])
@pytest.mark.parametrize(
    ("graph", "k", "lists"),
    [
        (nx.bull_graph(), 3, {}),
        (nx.path_graph(3), 5, {0: [2, 4, 9]}),
        (nx.disjoint_union(nx.house_x_graph(), nx.path_graph(2)), 2, {}),
        (nx.star_graph(3), 4, {0: [1, 2], 1: [2, 3]}),
    ],
)
def test_samples_pass_a_chi_squared_test(monkeypatch, caplog, route, graph, k, lists):
    cells = set(tuples(brute.colorings(graph, k, lists)))
    monkeypatch.setattr("cliquecolor.portfolio.tables.Treewidth.seconds", lambda *_: math.inf)
    monkeypatch.setattr(counting, "MOST_VERTICES", 0)
    monkeypatch.setattr("cliquecolor.portfolio.tables.Subsets.seconds", lambda *_: math.inf)
    monkeypatch.setattr("cliquecolor.portfolio.tables.Cliquewidth.branch", None)
    with caplog.at_level("INFO", "cliquecolor"):
        method = "auto" if route == "rejection" else route
        seen = Counter(
            tuples(cc.sample_clique_colorings(graph, k, 20 * len(cells), lists=lists, method=method))
        )
    assert ("by rejection" in caplog.text) == (route == "rejection")
    assert_uniform(seen, cells)


@pytest.mark.parametrize(("n", "p", "k"), [(44, 0.5, 2), (60, 0.12, 3), (90, 0.85, 3)])
def test_wide_graphs_are_sampled(n, p, k):
    graph = families.gnp(n, p).graph
    drawn = cc.sample_clique_colorings(graph, k, 3)
    assert len(set(tuples(drawn))) == 3 and all(cc.is_clique_coloring(graph, coloring) for coloring in drawn)
    assert drawn == cc.sample_clique_colorings(graph, k, 3, threads=1)


@pytest.mark.parametrize("lists", [{}, {3: [1, 3], 7: [2]}])
def test_tables_that_do_not_fit_are_cut_into_cubes(monkeypatch, caplog, lists):
    graph = nx.compose(nx.gnp_random_graph(20, 0.5, 1), nx.cycle_graph([0, *range(19, 1100)]))
    expected = count(graph, 3, "treewidth", lists=lists)
    monkeypatch.setattr(tuning, "CHEAP_COUNT", 1e-3)
    with caplog.at_level("INFO", "cliquecolor"):
        assert count(graph, 3, "auto", lists=lists, memory="450K") == expected
    assert "by conditioned" in caplog.text


@pytest.mark.parametrize("lists", [{}, {0: [1, 3], 4: [2, 3]}])
def test_samples_that_are_glued_from_blocks_pass_a_chi_squared_test(monkeypatch, caplog, lists):
    graph = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
    graph.add_node(4)
    monkeypatch.setattr(tuning, "BRIEF_VERTICES", 3)
    monkeypatch.setattr(counting.Counting, "_narrow", lambda *_, **__: None)
    cells = set(tuples(brute.colorings(graph, 3, lists)))
    with caplog.at_level("INFO", "cliquecolor"):
        assert count(graph, 3, "auto", lists=lists) == len(cells)
    assert "by product" in caplog.text
    assert_uniform(Counter(tuples(cc.sample_clique_colorings(graph, 3, 20 * len(cells), lists=lists))), cells)


def test_samples_from_cubes_of_tables_pass_a_chi_squared_test():
    graph, lists = nx.wheel_graph(6), {1: (1, 2)}
    problem = Problem(as_graph(graph), 3, lists)
    domains, planner = Domains.of(6, 3, lists), Planner(problem, Limits())
    conditioned = Conditioned(planner, domains, 0, planner.cost(domains, SAMPLE).memory - 100)
    cells = set(tuples(brute.colorings(graph, 3, lists)))
    assert conditioned.count(3) == len(cells) and conditioned.seconds < math.inf
    seen = Counter(map(tuple, np.concatenate(list(conditioned.samples(3, 20 * len(cells)))).tolist()))
    assert_uniform(seen, cells)


@pytest.mark.parametrize("lists", [{}, {100: [2], 1500: [1, 5]}])
def test_a_wide_core_is_searched_and_its_long_tail_goes_to_the_tables(lists):
    graph = nx.empty_graph(1600)
    graph.add_edges_from(families.gnp(44, 0.5).graph.edges().tolist())
    nx.add_path(graph, range(60, 1400))
    graph.add_edge(0 if not lists else 59, 60)
    free = 1600 - 44 - 1340 - bool(lists)
    assert count(graph, 2, "auto", lists=lists) == 840_630 * 2**free // (2 if lists else 1)
    assert cc.is_clique_coloring(graph, cc.sample_clique_colorings(graph, 2, lists=lists)[0], lists=lists)


def test_with_two_colors_a_large_grid_is_two_vertices(monkeypatch, caplog):
    graph = nx.disjoint_union(nx.grid_2d_graph(40, 40), nx.complete_graph(4))
    graph.add_edges_from(nx.complete_graph([0, 2, 1600]).edges)  # 0 and 2 are on one side, so 1600 is not
    assert count(graph, 2, "auto") == 2 * 7
    assert len(set(tuples(cc.sample_clique_colorings(graph, 2, 200)))) == 14
    monkeypatch.setattr(tuning, "BRIEF_VERTICES", 3)
    monkeypatch.setattr(tuning, "SHRINKAGE", 0.99)
    monkeypatch.setattr(counting.Counting, "_narrow", lambda *_, **__: None)
    caplog.set_level("INFO", "cliquecolor")
    for seed in range(30):
        subject = narrow(random.Random(seed), 30, 8)
        assert count(subject, 2, "auto") == count(subject, 2, "treewidth")
    assert caplog.text.count("by contraction") > 5


def test_count_takes_many_graphs_and_a_bad_one_fails_alone(cli, tmp_path):
    (tmp_path / "many.g6").write_text("Dhc\nC~\n")
    assert cli("count", "many.g6", "-k", 3).stdout == "count\tfile\n30\tmany.g6:1\n78\tmany.g6:2\n"
    run = cli("count", "missing.gr", "many.g6", "-k", 2, "--json")
    rows = list(map(json.loads, run.stdout.splitlines()))
    assert (run.returncode, [row["count"] for row in rows]) == (2, [None, "0", "14"]) and "error" in rows[0]
    run = cli("count", "many.g6", "-k", 2, "--checkpoint", "many.jsonl")
    assert (run.returncode, run.stdout) == (2, "") and "belong to one graph" in run.stderr


def test_a_large_wide_graph_without_a_coloring_has_none():
    graph = families.gnp(2000, 0.005).graph
    assert count(graph, 2, "auto") == 0
    assert not cc.sample_clique_colorings(graph, 2) and not list(cc.enumerate_clique_colorings(graph, 2))


def test_the_tables_follow_the_triangles_and_not_the_graph():
    graph = nx.random_regular_graph(4, 2000, seed=0)
    triangles = [clique for clique in nx.find_cliques(graph) if len(clique) == 3]
    assert triangles and len(set().union(*triangles)) == 3 * len(triangles)
    expected = 6 ** len(triangles) * 2 ** (2000 - 3 * len(triangles))
    assert count(graph, 2, "auto", cliques=3) == count(graph, 2, "treewidth", cliques=3) == expected


def test_the_polynomial_reaches_past_the_tables():
    graph = nx.gnp_random_graph(34, 0.11, 3)
    polynomial = cc.clique_coloring_polynomial(graph)
    assert sum(a * 3**i for i, a in enumerate(polynomial)) == count(graph, 3, "treewidth")


def test_branching_states_its_limits():
    with pytest.raises(cc.MemoryLimitError, match="at most 1,024 vertices, not 1,025"):
        count(nx.path_graph(1025), 2)
    with pytest.raises(cc.MemoryLimitError, match="cannot hold all the cliques"):
        count(families.gnp(90, 0.85).graph, 2, memory="10M")
    with pytest.raises(cc.MemoryLimitError, match="needs more memory"):
        count(nx.path_graph(1000), 3, memory="100K")
    with pytest.raises(cc.TimeLimitError):
        count(families.gnp(60, 0.5).graph, 3, timeout=0.2)
