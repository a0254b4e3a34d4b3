"""Each method's own refutations, with SAT out of reach, before our checker and another."""

import itertools

import networkx as nx
import pytest

from cliquecolor import families, write_graph
from cliquecolor.api.proofs import write_proof
from cliquecolor.core.errors import InternalError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs import by_cubes, by_sat, by_tables
from cliquecolor.search import branching
from cliquecolor.search.cubes.frontier import Frontier
from tests.proofs.certificates import checked, proven, second_opinion
from tests.search.instances import colorable, glued
from tests.search.symmetric import cases


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


@pytest.fixture
def no_fallback(monkeypatch):
    def give_up(*_):
        yield

    monkeypatch.setattr(by_sat, "attempt", give_up)
    monkeypatch.setattr(branching, "_CROWDED", 0)


def check_prover(path, by, instances):
    """Returns the versions of the certificates."""
    versions = []
    for graph, k, lists in instances:
        if colorable(graph, k, lists):
            with pytest.raises(InternalError, match="but they do"):
                proven(path, graph, k, lists, by=by)
        else:
            assert proven(path, graph, k, lists, by=by) == k + 1
            assert path.stat().st_size > 50_000 or second_opinion(path)
            versions.append(int(path.read_text().split()[2]))
    return versions


@pytest.mark.parametrize("chain", [1, 24])
def test_the_tables_explain_themselves(monkeypatch, no_fallback, path, chain):
    monkeypatch.setattr(by_tables, "_CHAIN", chain)
    small = (case for case in cases(range(chain, 400, 2), (1, 2, 2, 3), True) if len(case[0]) <= 20)
    assert check_prover(path, "treewidth", small).count(1) > 20


def test_the_tables_take_a_given_decomposition_and_its_joins(no_fallback, path):
    graph, tree = families.parity_grid(3, 4)
    write_proof(Problem(graph, decomposition=tree), 2, "treewidth", path, Limits())
    assert checked(path, graph).lower == 3 and second_opinion(path)
    book = nx.Graph([(0, 1), *((end, v) for end in (0, 1) for v in range(2, 40))])
    lists = {0: (1,), 1: (1, 2), **{v: (1 + v % 2,) for v in range(2, 40)}, 40: (2,)}
    book.add_edge(1, 40)
    assert proven(path, book, 2, lists, by="treewidth") == 3


@pytest.mark.parametrize("budget", [1e-6, 1])
def test_branching_writes_its_tree(monkeypatch, no_fallback, path, budget):
    monkeypatch.setattr(by_cubes, "Frontier", lambda _: Frontier(budget))
    harder = ((nx.gnp_random_graph(70, 0.4, seed), 2, None) for seed in range(3))
    versions = check_prover(path, "branching", itertools.chain(cases(range(100)), harder))
    assert min(versions.count(1), versions.count(2)) > 1


def test_cubes_are_refuted_one_by_one(no_fallback, path):
    lists = {0: (1, 3), 5: (2, 3)}
    instances = [
        (nx.mycielski_graph(5), 4, None),
        (nx.mycielski_graph(4), 3, lists),
        (nx.mycielski_graph(4), 4, None),
        (nx.convert_node_labels_to_integers(nx.line_graph(nx.complete_graph(7))), 2, None),
    ]
    assert len(check_prover(path, "cubes", instances)) == 3


@pytest.mark.parametrize("by", ["treewidth", "branching"])
def test_only_the_block_that_matters_is_kept(no_fallback, path, by):
    graph = glued([nx.complete_bipartite_graph(4, 4), nx.petersen_graph()], 0)
    assert proven(path, graph, 2, by=by) == 3
    assert path.read_text().count("\nvertex ") == 10


def test_sat_takes_symmetry_only_where_it_must(monkeypatch, path):
    assert check_prover(path, "sat", [(nx.mycielski_graph(5), 4, None)]) == [1]
    monkeypatch.setattr(by_sat, "_CONFLICTS", 3)
    mycielski = [(nx.mycielski_graph(5), 4, lists) for lists in (None, {22: (1, 3)})]
    assert check_prover(path, "sat", [*mycielski, *cases(range(30))])[:2] == [2, 2]


def test_tables_that_do_not_fit_leave_the_proof_to_sat(path):
    graph = nx.disjoint_union(nx.random_regular_graph(12, 200, seed=0), nx.cycle_graph(4))
    assert proven(path, graph, 1, by="treewidth") == 2


@pytest.mark.parametrize(
    ("graph", "by", "lower"),
    [(families.parity_grid(6, 12).graph, "treewidth", 3), (nx.line_graph(nx.complete_graph(17)), "auto", 4)],
    ids=["parity", "ramsey"],
)
def test_the_commands_certify_what_plain_sat_finds_hard(cli, tmp_path, graph, by, lower):
    write_graph(graph, tmp_path / "g.gr")
    assert cli("solve", "g.gr", "--method", by, "--proof", "g.cert.xz").returncode == 0
    assert f"at least {lower} colors" in cli("verify", "g.gr", "--proof", "g.cert.xz").stdout
