import json

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import cliquecolor as cc
from benchmarks import baselines
from benchmarks.witnesses import planted
from cliquecolor.api.files import read_witness
from cliquecolor.core import tuning
from cliquecolor.core.errors import InternalError
from cliquecolor.search.rounds import Verdict
from cliquecolor.witnesses import finding, induced, shrinking
from cliquecolor.witnesses.shrinking import Shrinker
from tests import brute
from tests.search.instances import random_lists, seeds


def has_coloring(vertices, sets, k, lists=None):
    sets = [members for members in sets if set(members) <= set(vertices)]
    if len(vertices) > 9:
        return k > 1 and baselines.colorable(max(vertices) + 1, sets, k)
    return next(brute.colorings(vertices, k, lists, sets), None) is not None


def check(found, sets, k, lists=None):
    vertices = found.witness
    assert (found.lower, found.minimal, found.reason) == (k + 1, True, None)
    assert sorted(found.cliques) == sorted(
        sorted(members) for members in sets if set(members) <= set(vertices)
    )
    assert not has_coloring(vertices, sets, k, lists)
    assert all(has_coloring([u for u in vertices if u != v], sets, k, lists) for v in vertices)


@pytest.mark.thousands
def test_every_graph_of_up_to_seven_vertices_has_a_minimal_witness():
    for graph in brute.atlas()[1:]:
        check(cc.witness(graph), brute.maximal_cliques(graph), brute.clique_chromatic_number(graph) - 1)


@settings(max_examples=60)
@given(
    brute.graphs(7),
    st.sampled_from(["maximal", "maximum", 2, 3, "sets"]),
    st.integers(0, 3),
    st.sampled_from([0, 0.5]),
    seeds,
)
def test_every_family_has_witnesses_under_lists(graph, kind, k, share, seed):
    sets, lists = (
        brute.forbidden(graph, 2 + seed % 2 if kind == "sets" else kind),
        random_lists(graph, share, seed),
    )
    subject, kind = (cc.Hypergraph(sets, graph), "maximal") if kind == "sets" else (graph, kind)
    if found := cc.witness(subject, k, cliques=kind, lists=lists):
        check(found, sets, k, lists)
    else:
        assert has_coloring(list(graph), sets, k, lists)


@pytest.mark.parametrize(
    ("n", "p", "kind"), [(40, 0.2, 2), (70, 0.3, "maximal"), (70, 0.2, 3), (120, 0.06, "maximal")]
)
@pytest.mark.parametrize("unlisted", [False, True])
def test_larger_graphs_have_minimal_witnesses(monkeypatch, n, p, kind, unlisted):
    graph = nx.gnp_random_graph(n, p, seed=1)
    if unlisted:
        monkeypatch.setattr(tuning, "FEW_CLIQUES", 1)
        monkeypatch.setattr(tuning, "FEW_PER_EDGE", 0)
    k = cc.clique_chromatic_number(graph, cliques=kind) - 1
    check(cc.witness(graph, k, cliques=kind), brute.forbidden(graph, kind), k)


def test_a_planted_graph_comes_back():
    assert cc.witness(planted(2000, 4, 0), 3).witness == list(range(11))


def test_a_set_of_one_vertex_is_a_witness():
    assert (
        vars(cc.witness(cc.Hypergraph([["a", "b"], ["c"]]), 5)).items()
        >= {"witness": ["c"], "cliques": [["c"]]}.items()
    )
    assert cc.witness(nx.empty_graph("a"), 5, singletons=True).cliques == [["a"]]
    with pytest.raises(cc.InputError, match="no number of colors"):
        cc.witness(cc.Hypergraph([["c"]]))


def test_a_limit_gives_the_smallest_so_far(monkeypatch):
    def give_up(*_):
        raise cc.TimeLimitError("no time")

    monkeypatch.setattr(Shrinker, "_is_colorable", give_up)
    found = cc.witness(nx.Graph([*nx.cycle_graph(5).edges, (5, 0), (5, 2)]))
    assert (len(found.witness), found.minimal, found.reason) == (6, False, "no time")
    with pytest.raises(cc.TimeLimitError):
        cc.witness(nx.gnp_random_graph(1000, 0.03, seed=0), 5, timeout=0.3)


@pytest.mark.parametrize("hereditary", [False, True])
@pytest.mark.parametrize("during", ["the bound", "the shrinking"])
def test_ctrl_c_carries_a_witness_of_the_bound_so_far(monkeypatch, hereditary, during):
    def interrupt(*_):
        raise KeyboardInterrupt

    def settle_briefly(problem, method, bounds, limits):
        monkeypatch.undo()
        bounds.refute(2, "test")
        interrupt()

    if during == "the bound":
        monkeypatch.setattr(induced if hereditary else finding, "settle", settle_briefly)
    else:
        monkeypatch.setattr(Shrinker, "_is_colorable", interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        cc.witness(nx.disjoint_union(nx.path_graph(70), nx.mycielski_graph(4)), hereditary=hereditary)
    found = caught.value.result
    assert (found.lower, found.reason) == (3 if during == "the bound" else 4, "interrupted")
    assert cc.clique_chromatic_number(cc.Hypergraph(found.cliques)) == found.lower


def test_a_false_witness_is_not_shown(monkeypatch):
    monkeypatch.setattr(
        shrinking, "decide", lambda part, *_, **__: Verdict(None if part.domains.n > 3 else 1, "")
    )
    with pytest.raises(InternalError, match="fails its check"):
        cc.witness(nx.cycle_graph(4), 2)


def test_from_a_graph_to_a_picture_and_a_certificate(cli, tmp_path):
    cc.write_graph(planted(40, 3, 0), tmp_path / "g.edges")
    run = cli("witness", "g.edges", "--json", "-o", "why.gr")
    found = json.loads(run.stdout)
    assert (run.returncode, found["witness"], found["lower"], found["minimal"]) == (
        0,
        list(map(str, range(11))),
        4,
        True,
    )
    assert json.loads(cli("solve", "why.gr", "--proof", "why.cert", "--json").stdout)["lower"] == 4
    for text, more in ((run.stdout, []), (cli("witness", "g.edges").stdout, ["--alone"])):
        drawn = cli("draw", "g.edges", "--witness", "-", *more, "-o", "-", stdin=text).stdout
        assert "A witness: 11 vertices in 20 forbidden sets" in drawn
        assert (">39<" in drawn) == (not more)
    run = cli("witness", "g.edges", "-k", 4)
    assert (run.returncode, run.stdout) == (1, "# no witness: 4 colors suffice\n")
    assert "no clique" in cli("draw", "g.edges", "--witness", "-", "-o", "a.svg", stdin="0 1 2\n").stderr


def test_python_draws_a_witness():
    graph = nx.line_graph(nx.complete_graph(7))
    title = cc.draw(graph, witness=cc.witness(graph), alone=True, ax=Figure().subplots()).get_title()
    assert title.startswith("A witness: ")


def test_names_that_would_be_written_alike_are_no_obstacle():
    assert cc.witness(nx.cycle_graph([1, "1", (1, 2), 2.5, "a b"])).witness == [1, "1", (1, 2), 2.5, "a b"]


@pytest.mark.parametrize("indent", [None, 2])
def test_a_witness_is_read_back_however_its_json_is_laid_out(tmp_path, indent):
    (path := tmp_path / "why.json").write_text(
        json.dumps({"witness": [1, 2], "cliques": [[1, 2]]}, indent=indent)
    )
    assert read_witness(path) == (["1", "2"], [["1", "2"]])
