"""Every method, rule and engine with every family of forbidden sets, against brute force."""

import dataclasses
import itertools
import json
import random
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from benchmarks import baselines
from benchmarks.sets import progressions, sums
from cliquecolor.api.inputs import make_problem
from cliquecolor.cliques import listing
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio import table
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from tests import brute
from tests.search.instances import at_once, context, finish, random_lists, rows, seeds, whole

pytestmark = pytest.mark.filterwarnings("ignore:dropped .* repeated set")

FANO = [{i, (i + 1) % 7, (i + 3) % 7} for i in range(7)]
kinds = st.sampled_from(["maximum", 2, 3, 4])


class Case(NamedTuple):
    subject: object
    cliques: object
    n: int
    sets: list

    def colorings(self, k, lists=None):
        return list(brute.colorings(range(self.n), k, lists, self.sets))

    def is_valid(self, coloring):
        return all(len({coloring[v] for v in members}) > 1 for members in self.sets)

    def value(self):
        """By the plain SAT baseline."""
        enough = (k for k in itertools.count(2) if baselines.colorable(self.n, self.sets, k))
        return next(enough) if self.sets else min(self.n, 1)


def of_graph(graph, kind):
    return Case(graph, kind, len(graph), brute.forbidden(graph, kind))


def of_sets(n, density, seed, least=2):
    rng = random.Random(seed)
    sets = [rng.sample(range(n), min(rng.choice([least, 2, 3, 3, 4]), n)) for _ in range(int(density * n))]
    return Case(cc.Hypergraph(sets, range(n)), "maximal", n, sets)


def cases(most, least=2):
    hypergraphs = st.builds(
        of_sets, st.integers(2, most), st.sampled_from([0, 1, 2, 5]), seeds, st.just(least)
    )
    return st.builds(of_graph, brute.graphs(most), kinds) | hypergraphs


@settings(max_examples=150)
@given(cases(7), st.sampled_from(["auto", "sat", "treewidth", "subsets"]))
def test_each_method_finds_the_least_number_of_colors(case, method):
    result = cc.solve(case.subject, cliques=case.cliques, method=method)
    assert (result.status, result.upper) == ("optimal", case.value())
    assert case.is_valid(result.coloring)


@given(cases(6, least=1), st.integers(0, 4), st.sampled_from(["auto", "sat", "treewidth"]), seeds)
def test_lists_and_sets_of_one_vertex_are_heeded(case, k, method, seed):
    lists = random_lists(range(case.n), 0.6, seed)
    result = cc.solve(case.subject, k, cliques=case.cliques, lists=lists, method=method)
    right = case.colorings(k, lists)
    assert result.coloring in right if right else result.status == "not-colorable"


@pytest.mark.parametrize("row", table.AUTO, ids=lambda row: row.name)
@settings(max_examples=15)
@given(brute.graphs(9, 4), kinds, st.integers(2, 3), st.booleans())
def test_each_row_that_answers_is_right_for_each_family(row, graph, kind, k, unlisted):
    """SAT takes the parts that a rule leaves."""
    case, first = of_graph(graph, kind), dataclasses.replace(row, is_due=at_once)
    assume(case.sets)
    with pytest.MonkeyPatch.context() as patch, context([first, *rows("sat")]) as shared:
        patch.setattr(tuning, "BRANCHING_CROWDED", 0)
        patch.setattr(tuning, "SOON", 0.003)
        patch.setattr("cliquecolor.core.costs.sat_task", lambda _: 0.01)
        listed = Part(Constraints(Domains.of(case.n, k), listing.Cliques.from_lists(case.sets)), shared)
        verdict = finish(Race(whole(graph, k, shared, kind=kind) if unlisted else listed))
    assert case.value() > k if verdict.colors is None else case.is_valid(verdict.colors)


@given(cases(6, least=1), st.integers(0, 3), st.sampled_from(["auto", "treewidth", "subsets"]))
def test_counting_listing_and_sampling(case, k, method):
    right, options = case.colorings(k), {"cliques": case.cliques, "method": method}
    assert cc.count_clique_colorings(case.subject, k, **options) == len(right)
    assert sorted(map(str, cc.enumerate_clique_colorings(case.subject, k, **options))) == sorted(
        map(str, right)
    )
    samples = cc.sample_clique_colorings(case.subject, k, 3, **options)
    assert (len(samples), all(sample in right for sample in samples)) == (3 * bool(right), True)
    polynomial = cc.clique_coloring_polynomial(case.subject, **options)
    assert sum(c * k**i for i, c in enumerate(polynomial)) == len(right)


@given(cases(12), seeds)
def test_the_verifier_names_a_forbidden_set(case, seed):
    coloring = dict(enumerate(np.random.default_rng(seed).integers(1, 4, case.n).tolist()))
    found = cc.monochromatic_clique(case.subject, coloring, cliques=case.cliques)
    assert cc.is_clique_coloring(case.subject, coloring, cliques=case.cliques) == case.is_valid(coloring)
    assert case.is_valid(coloring) if found is None else set(found) in map(set, case.sets)


@pytest.mark.parametrize(("n", "p"), [(20, 0.7), (70, 0.5), (150, 0.3), (200, 0.1)])
@pytest.mark.parametrize("kind", ["maximum", 2, 3, 5])
def test_cliques_of_one_size_are_listed_once_each(n, p, kind):
    graph = nx.gnp_random_graph(n, p, seed=n)
    found = Family.of(make_problem(as_graph(graph), None, cliques=kind)).find(Limits())
    assert sorted(map(sorted, found.cliques.tolist())) == sorted(map(sorted, brute.forbidden(graph, kind)))


@pytest.mark.parametrize("kind", ["maximum", 2, 3, 4])
def test_the_census_of_all_graphs_of_up_to_seven_vertices(kind):
    graphs = brute.atlas()
    assert cc.take_census(graphs, cliques=kind, each=True).values == [
        of_graph(g, kind).value() for g in graphs
    ]


def test_known_values():
    for n, r in [(5, 2), (9, 3), (13, 4), (10, 6), (3, 4), (70, 36)]:
        assert cc.clique_chromatic_number(nx.complete_graph(n), cliques=r) == -(-n // (r - 1))
    for sets, values in [
        (lambda n: progressions(n, 3), {8: 2, 9: 3, 26: 3, 27: 4}),
        (sums, {4: 2, 5: 3, 13: 3, 14: 4}),
    ]:
        assert {n: cc.clique_chromatic_number(cc.Hypergraph(sets(n))) for n in values} == values


def test_the_edges_of_a_graph_and_the_values_of_a_dict_are_sets():
    assert cc.Hypergraph(nx.path_graph(3).edges).sets() == cc.Hypergraph({"a": {0, 1}, "b": {1, 2}}).sets()


def test_repeats_and_supersets_change_no_answer():
    with pytest.warns(cc.InputWarning, match="dropped 7 repeated sets"):
        more = cc.Hypergraph(
            [*FANO, *([*line, *line] for line in FANO), *({*line, 0, 1} for line in FANO[4:6])]
        )
    assert cc.clique_coloring_polynomial(more) == cc.clique_coloring_polynomial(cc.Hypergraph(FANO))
    assert cc.clique_chromatic_number(more) == 3


def test_large_sets_need_no_primal_graph():
    rng = random.Random(0)
    hypergraph = cc.Hypergraph([*FANO, *(rng.sample(range(40_000), 20_000) for _ in range(3))])
    assert cc.clique_chromatic_number(hypergraph) == 3
    assert "pairs of vertices" in cc.solve(hypergraph, method="treewidth").reason


def test_singletons_count_only_where_they_are_cliques_of_the_kind():
    graph = nx.Graph({0: [1], 2: []})
    assert [cc.solve(graph, cliques=kind, singletons=True).upper for kind in ("maximal", "maximum", 2)] == [
        None,
        2,
        2,
    ]
    assert cc.solve(nx.empty_graph(2), cliques="maximum", singletons=True).status == "not-colorable"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: cc.Hypergraph([{1, 2}, set()]), "set 2 of the hypergraph is empty"),
        (lambda: cc.Hypergraph([1, 2]), "sets of hashable vertices"),
        (lambda: cc.Hypergraph(nx.path_graph(3)), "not of a Graph"),
        (lambda: cc.solve(cc.Hypergraph(FANO), cliques=3), "leave out `cliques`"),
        (lambda: cc.solve(cc.Hypergraph(FANO), method="cliquewidth"), "only the maximal cliques"),
        (lambda: cc.count_clique_colorings("Dhc", 2, cliques=3, method="cliquewidth"), "only the maximal"),
        (lambda: cc.solve("Dhc", cliques=1), "a size from 2 up, not 1"),
        (lambda: cc.solve("Dhc", cliques="given"), "a size from 2 up"),
        (lambda: cc.take_census([cc.Hypergraph(FANO)]), "not a hypergraph"),
        (lambda: cc.clique_chromatic_number(cc.Hypergraph([{1}])), "a set of one vertex"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(cc.InputError, match=cause):
        call()


def test_a_checkpoint_is_refused_for_another_family(tmp_path):
    graph, path = nx.complete_graph(7), tmp_path / "run.json"
    assert [cc.solve(graph, cliques=3, checkpoint=path).upper for _ in range(2)] == [4, 4]
    for other in ({}, {"cliques": 4}, {"cliques": "maximum"}):
        with pytest.raises(cc.InputError, match="different job"):
            cc.solve(graph, checkpoint=path, **other)
    cc.solve(cc.Hypergraph([{0, 1, 2}]), checkpoint=(path := tmp_path / "sets.json"))
    with pytest.raises(cc.InputError, match="different job"):
        cc.solve(cc.Hypergraph([{0, 1}, {1, 2}, {0, 2}]), checkpoint=path)


def test_the_commands_take_every_family(cli, tmp_path):
    cc.write_graph(cc.Hypergraph(FANO), tmp_path / "fano.hgr")
    cc.write_graph(nx.complete_graph(5), tmp_path / "k5.gr")
    for subject in (["fano.hgr"], ["k5.gr", "--cliques", "3"]):
        answer = json.loads(cli("solve", *subject, "--json", "-o", "c.txt", "--proof", "p.cert").stdout)
        assert (answer["upper"], answer["edges"]) == (3, 7 if len(subject) == 1 else 10)
        assert "at least 3" in cli("verify", *subject, "c.txt", "--proof", "p.cert").stdout
        assert cli("draw", *subject, "--coloring", "c.txt", "-o", "p.svg").returncode == 0
        assert cli("count", *subject, "-k", 2).stdout == "0\n"
        assert [cli(name, *subject, "-k", 2).returncode for name in ("enumerate", "sample")] == [1, 1]
        assert cli("solve", *subject, "--method", "cliquewidth").returncode == 2
    assert (
        cli("census", "--cliques", 3, "--each", "--checkpoint", "c.json", stdin="D~{\n").stdout == "D~{ 3\n"
    )
    assert "different job" in cli("census", "--each", "--checkpoint", "c.json", stdin="D~{\n").stderr
