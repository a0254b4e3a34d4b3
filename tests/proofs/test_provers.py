"""The evidence that each search keeps, before our checker and others."""

import json
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor import families
from cliquecolor.core import tuning
from cliquecolor.portfolio import table
from cliquecolor.portfolio.runners import Cubes, Row
from cliquecolor.search import branching
from cliquecolor.search.cubes.tasks import Conquest
from cliquecolor.search.sat import cubes
from tests import brute
from tests.proofs.certificates import certified, checked, lrat_holds, proven, second_opinion
from tests.search.instances import colorable, glued, random_lists, rows, seeds
from tests.search.symmetric import cases

REFUTED = nx.gnp_random_graph(72, 0.36, 0)
LINE_OF_K6 = nx.convert_node_labels_to_integers(nx.line_graph(nx.complete_graph(6)))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


@pytest.fixture
def cubes_alone(monkeypatch):
    def install(module, budget):
        def make(part):
            return module.conquest(part.constraints, part.context.limits, 0)._replace(least_budget=budget)

        monkeypatch.setattr(table, "SAT", [Row("cubes", Cubes, make, exact=True)])

    return install


@pytest.fixture
def nothing_is_listed(monkeypatch):
    monkeypatch.setattr(tuning, "FEW_CLIQUES", 1)
    monkeypatch.setattr(tuning, "FEW_PER_EDGE", 0)


def check_prover(path, method, instances):
    """Returns the texts of the certificates."""
    texts = []
    for graph, k, lists in instances:
        result = certified(path, graph, k, lists, method)
        assert (result.status == "colorable") == colorable(graph, k, lists)
        if result.status != "colorable":
            texts.append(text := path.read_text())
            assert len(text) > 50_000 or "\ntree " in text or second_opinion(path)
            assert lrat_holds(path, graph, lists)
    return texts


@pytest.mark.parametrize("chain", [1, 24])
def test_the_tables_explain_themselves(monkeypatch, path, chain):
    monkeypatch.setattr(tuning, "CHAIN", chain)
    few = (case for case in cases(range(chain, 900, 2), (2,), True) if len(case[0]) <= 20)
    assert len(check_prover(path, "treewidth", few)) > 20


def test_the_tables_take_a_given_decomposition_and_its_joins(path):
    graph, tree = families.parity_grid(3, 4)
    assert certified(path, graph, 2, decomposition=tree).lower_by == "treewidth" and second_opinion(path)
    book = nx.Graph([(0, 1), *((end, v) for end in (0, 1) for v in range(2, 40)), (1, 40)])
    lists = {0: (1,), 1: (1, 2), **{v: (1 + v % 2,) for v in range(2, 40)}, 40: (2,)}
    assert certified(path, book, 2, lists, "treewidth").lower == 3


@pytest.mark.usefixtures("both_builds")
@pytest.mark.parametrize("budget", [1e-6, 1])
def test_branching_keeps_its_trees(cubes_alone, path, budget):
    cubes_alone(branching, budget)
    texts = check_prover(path, "sat", [*cases(range(40)), (REFUTED, 2, None)])
    assert sum("\npermutation " in text for text in texts) > 1


def test_a_tree_says_where_the_large_clauses_go(cubes_alone, path):
    cubes_alone(branching, 1)
    assert certified(path, nx.gnp_random_graph(90, 0.45, 0), 2, method="sat").lower == 3
    assert " w5 " in path.read_text()


def test_a_tree_may_end_in_a_large_clique(cubes_alone, path):
    cubes_alone(branching, 1)
    hypergraph = cc.Hypergraph([range(9), *({v, 9} for v in range(9))])
    assert certified(path, hypergraph, 2, method="sat").status == "not-colorable"
    pairs = [(v, (v + 1) % 8) for v in range(8)]  # these leave two colorings of 0..7, and a choice for 8
    hypergraph = cc.Hypergraph(
        [
            *pairs,
            *((v, 9 + v) for v in range(8)),
            *({0, 2, 4, 6, 10, 12, 14, 16, v} for v in (8, 17)),
            (8, 17),
        ]
    )
    assert certified(path, hypergraph, 2, method="sat").status == "not-colorable"


def test_sat_refutes_cubes_one_by_one(cubes_alone, path):
    cubes_alone(cubes, 1e-3)
    groetzsch, lists = nx.mycielski_graph(4), {0: (1, 3), 5: (2, 3)}
    instances = [
        (nx.mycielski_graph(5), 4, None),
        (groetzsch, 3, lists),
        (groetzsch, 4, None),
        (LINE_OF_K6, 2, None),
    ]
    assert len(check_prover(path, "sat", [*instances, *cases(range(12), (2, 3), True)])) > 3


@pytest.mark.usefixtures("nothing_is_listed")
@pytest.mark.parametrize("in_cubes", [False, True])
def test_cliques_too_many_to_list_are_kept_as_they_are_found(cubes_alone, path, in_cubes):
    if in_cubes:
        cubes_alone(cubes, 1e-3)
    assert (
        len(check_prover(path, "sat", [(LINE_OF_K6, 2, None), (nx.gnp_random_graph(60, 0.3, 1), 2, None)]))
        == 2
    )


def test_sat_states_the_symmetries_that_it_comes_to_use(monkeypatch, path):
    assert "permutation" not in check_prover(path, "sat", [(nx.mycielski_graph(5), 4, None)])[0]
    monkeypatch.setattr(tuning, "SYMMETRY_AFTER", 1e-9)
    monkeypatch.setattr(tuning, "SYMMETRY_SHARE", 100)
    monkeypatch.setattr(tuning, "LONGEST_ROUND", 1e-4)
    mycielski = [(nx.mycielski_graph(5), 4, lists) for lists in (None, {22: (1, 3)})]
    assert all(
        "permutation" in text for text in check_prover(path, "sat", [*mycielski, *cases(range(30))])[:2]
    )


@settings(max_examples=40)
@given(
    st.lists(brute.graphs(9, 3), min_size=1, max_size=3), st.integers(2, 3), st.sampled_from([0, 0.3]), seeds
)
def test_evidence_finds_its_way_through_the_simplification(path, parts, k, share, seed):
    graph = glued([nx.mycielski_graph(3 + seed % 2), *parts], seed)
    lists, kind = random_lists(graph, share, seed) or None, ["maximal", "maximal", "maximum", 2, 3][seed % 5]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "SMALL_VERTICES", 0)
        certified(path, graph, k, lists, cliques=kind)
        patch.setattr(tuning, "FEW_CLIQUES", 1)
        patch.setattr(tuning, "FEW_PER_EDGE", 0)
        result = cc.solve(graph, k, lists=lists, cliques=kind, proof=path)
    assert cc.verify_proof(graph, path, lists=lists, cliques=kind) >= result.lower


def test_an_odd_cycle_is_its_own_evidence(path, monkeypatch):
    monkeypatch.setattr(tuning, "SMALL_VERTICES", 0)
    graph = nx.disjoint_union(nx.grid_2d_graph(9, 9), nx.circular_ladder_graph(11))
    assert certified(path, graph, 2).lower_by == "odd-cycle"
    assert (path.read_text().count("\nclique "), path.read_text().split("drat\n")[1][:2]) == (11, "0\n")
    assert lrat_holds(path, graph)


@pytest.mark.parametrize("method", ["auto", "cliquewidth", "subsets"])
def test_a_method_without_evidence_is_followed_by_one_with(path, method):
    assert cc.solve(LINE_OF_K6, method=method, proof=path).proof == str(path)
    assert cc.verify_proof(LINE_OF_K6, path) == 3


def test_tables_that_cannot_all_be_kept_leave_the_proof_to_the_search(path, caplog):
    graph = nx.disjoint_union(nx.complete_bipartite_graph(24, 24), nx.cycle_graph(5))
    graph.add_edges_from([(0, 48), *((v, 100 + i) for i in range(300) for v in range(24))])
    with caplog.at_level("INFO"):
        assert cc.solve(graph, 2, method="treewidth", memory="40M", proof=path).proof
    assert "no proof from the tables" in caplog.text


@pytest.mark.parametrize(
    ("graph", "k", "lists"),
    [
        (nx.Graph(), -1, None),
        (nx.path_graph(1), 0, None),
        (nx.path_graph(2), 1, None),
        (nx.path_graph(2), 3, {0: (5,)}),
    ],
)
def test_the_least_bounds_have_formulas_that_other_checkers_take(path, graph, k, lists):
    assert proven(path, graph, k, lists) == k + 1
    assert lrat_holds(path, graph, lists)


def test_symmetry_clauses_repeat_no_literal_for_other_checkers(path):
    graph = nx.convert_node_labels_to_integers(nx.Graph(nx.paley_graph(61)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(table, "SAT", rows("branching", "cubes"))
        assert "permutation" in check_prover(path, "sat", [(graph, 2, None)])[0]


@pytest.mark.parametrize("module", [branching, cubes])
def test_a_resumed_run_is_certified_from_its_checkpoint(cubes_alone, monkeypatch, path, module):
    cubes_alone(module, 1e-3)
    graph, k = (REFUTED, 2) if module is branching else (nx.mycielski_graph(5), 4)
    checkpoint = path.with_suffix(".json")
    cc.solve(graph, k, method="sat", checkpoint=checkpoint)  # which keeps no evidence
    assert certified(path, graph, k, method="sat", checkpoint=str(checkpoint)).lower == k + 1
    monkeypatch.setattr(Conquest, "run", None)
    assert certified(path, graph, k, method="sat", checkpoint=str(checkpoint)).lower == k + 1


def test_a_run_on_a_cluster_is_certified(cubes_alone, path):
    distributed = pytest.importorskip("distributed")
    cubes_alone(branching, 0.01)
    with distributed.Client(n_workers=1, dashboard_address=None, host="127.0.0.1") as client:
        assert certified(path, REFUTED, 2, method="sat", scheduler=client).lower == 3


def test_a_folder_takes_a_certificate_for_each_graph(cli, tmp_path):
    graphs = [nx.petersen_graph(), nx.path_graph(3), nx.mycielski_graph(4)]
    (tmp_path / "many.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
    rows = list(map(json.loads, cli("solve", "many.g6", "--proof", "certs", "--json").stdout.splitlines()))
    assert rows[2]["proof"].endswith("many.g6-3.cert")
    assert [cc.verify_proof(g, tmp_path / row["proof"]) for g, row in zip(graphs, rows, strict=True)] == [
        3,
        2,
        4,
    ]
    assert "name a folder" in cli("solve", "many.g6", "--proof", "one.cert").stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of a file")
@pytest.mark.parametrize(
    "graph", [nx.mycielski_graph(6), families.parity_grid(5, 12).graph], ids=["log", "draft"]
)
def test_a_full_temporary_folder_leaves_the_result(tmp_path, graph):
    cc.write_graph(graph, tmp_path / "g.gr")
    method = "sat" if isinstance(graph, nx.Graph) else "treewidth"
    command = f'ulimit -f 64; "{sys.executable}" -m cliquecolor solve g.gr --method {method} --proof g.cert'
    run = subprocess.run(["sh", "-c", command], cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stdout[:9], [file.name for file in tmp_path.iterdir()]) == (
        3,
        "# optimal",
        ["g.gr"],
    )
    assert "the proof cannot be kept in" in run.stderr


def test_the_commands_certify_what_plain_sat_finds_hard(cli, tmp_path):
    cc.write_graph(graph := nx.line_graph(nx.complete_graph(17)), tmp_path / "g.gr")
    assert cli("solve", "g.gr", "--proof", "g.cert.xz").returncode == 0
    run = cli("verify", "g.gr", "--proof", "g.cert.xz", "--cnf-out", "g.cnf", "--lrat-out", "g.lrat")
    assert "at least 4 colors" in run.stdout
    assert (tmp_path / "g.cnf").read_text().startswith("p cnf ") and (tmp_path / "g.lrat").stat().st_size
    assert not checked(tmp_path / "g.cert.xz", graph).valid  # its vertices have other names
