import gzip
import random
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cliquecolor as cc
from cliquecolor.core import tuning
from cliquecolor.core.errors import InputError, InternalError, MemoryLimitError, TimeLimitError
from tests import brute
from tests.proofs.certificates import checked, proven, resealed, second_opinion

HERE = Path(__file__).parent
GROETZSCH = nx.mycielski_graph(4)
TAILED = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])
TAILED_LISTS = {0: (1,), 1: (1,), 2: (1, 3), 3: (3, 5)}
# Written by the first release: for each, the graph, its lists and the bound.
STORED = {
    "two-colors": (nx.line_graph(nx.complete_graph(6)), None, 3),
    "three-colors": (GROETZSCH, None, 4),
    "lists": (TAILED, TAILED_LISTS, 5),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof"


def stored(name):
    return (HERE / f"{name}-1.cert").read_text()


@settings(max_examples=12)
@given(graph=brute.graphs(8))
def test_the_true_bound_is_proven_and_no_greater_one(path, graph):
    least = brute.clique_chromatic_number(graph)
    assert proven(path, graph, least - 1) == least
    assert second_opinion(path)
    if graph.edges:
        with pytest.raises(InternalError, match="but they do"):
            proven(path, graph, least)


@settings(max_examples=20)
@given(graph=brute.graphs(6, 2), data=st.data())
def test_bounds_under_lists_are_proven(path, graph, data):
    colors = st.sets(st.integers(1, 3), min_size=1, max_size=2).map(sorted).map(tuple)
    lists = data.draw(st.dictionaries(st.sampled_from(list(graph)), colors, min_size=len(graph) - 1))
    k = max(k for k in range(5) if not brute.colorable(graph, k, lists))
    assert proven(path, graph, k, lists) == k + 1


@pytest.mark.parametrize("lists", [{0: ()}, {2: (7,), 3: (7,)}])
def test_lists_that_no_k_can_meet_give_a_small_proof(path, lists):
    assert proven(path, TAILED, 10**12, lists) == 10**12 + 1
    assert not checked(path, TAILED).valid


def test_an_isolated_vertex_proves_something_only_as_a_singleton(path):
    graph = nx.Graph({0: [1], 2: []})
    assert proven(path, graph, 10**12, singletons=True) == 10**12 + 1
    assert "`singletons`" in checked(path, graph).reason
    assert not checked(path, nx.path_graph(3), singletons=True).valid


def test_any_names_in_any_order_will_do(path):
    names = ["drat", "p cnf 1 1", 'a\n"sha256 "', (1, 2), "#é"]
    assert proven(path, nx.cycle_graph(names), 2) == 3
    assert checked(path, nx.cycle_graph(names[::-1])).valid


def test_only_the_cliques_that_matter_are_kept(path):
    assert proven(path, nx.disjoint_union(nx.triangular_lattice_graph(9, 9), nx.cycle_graph(5)), 2) == 3
    assert path.read_text().count("\nclique ") == 5


@pytest.mark.parametrize(
    ("limits", "error"), [({"timeout": 1}, TimeLimitError), ({"memory": "2M"}, MemoryLimitError)]
)
def test_a_limit_leaves_no_file_and_no_process(path, monkeypatch, limits, error):
    started = []
    popen = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    with pytest.raises(error):
        proven(path, nx.random_regular_graph(24, 3000, 0), 5, **limits)
    assert all(process.wait(60) for process in started)
    assert not list(path.parent.iterdir())


@pytest.mark.parametrize("name", STORED)
def test_certificates_of_version_1_hold(name):
    graph, lists, lower = STORED[name]
    assert checked(HERE / f"{name}-1.cert", graph, lists).lower == lower


@pytest.mark.parametrize("name", ["two-colors", "lists"])
def test_a_change_to_any_line_is_rejected(path, name):
    graph, lists, _ = STORED[name]
    lines = stored(name).splitlines(keepends=True)
    for i, line in enumerate(lines[1:], start=1):
        for changed in ("", line * 2, line.replace(" ", " 1", 1) if " " in line else "-\n"):
            path.write_text("".join([*lines[:i], changed, *lines[i + 1 :]]))
            assert not checked(path, graph, lists).valid


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("lower 4", "lower 5", "formula is not the one"),
        ("lower 4", "lower 4000000000000", "formula is not the one"),
        ("lower 4", "lower four", "line 2"),
        ("symmetry 11", "symmetry 3", "does not end with"),
        ("symmetry 11", "symmetry 12", "line 3"),
        ("symmetry 11", "lists", "denies"),
        ("\nvertex 3\n", "\nvertex 3\nvertex 3\n", "expected a new vertex"),
        ("\nvertex 3\n", "\nvertex 3\nvertex x\n", "not a vertex of the graph"),
        ("\np cnf", "\nclique 0 2\np cnf", "{0, 2} is not a maximal clique"),
        ("\np cnf", "\nclique 0\np cnf", "{0} is not a maximal clique"),
        ("\np cnf", "\nclique 0 0\np cnf", "{0, 0} is not a maximal clique"),
        ("\np cnf", "\nclique 0 1\np cnf", "formula is not the one"),
        ("\n1 2 3 0\n", "\n1 2 0\n", "formula is not the one"),
        ("\n1 2 3 0\n", "\n1 2 3 0\n0\n", "formula is not the one"),
        ("\ndrat\n", "\ndrat\n0\n", "fails at its line 1"),
        ("\ndrat\n", "\ndrat\n-1 0\n", "fails at its line 1"),
        ("\ndrat\n", "\ndrat\n1 x 0\n", "not one step"),
        ("\ndrat\n", "\ndrat\n99999999999 0\n", "variable that the formula lacks"),
        ("\n0\nsha256", "\nsha256", "fails at its end"),
        ("\ndrat\n", "\n", "does not end with `drat`"),
        ("\np cnf 33 ", "\np cnf 33 1", "as many clauses"),
        ("\np cnf", "\npermutation 1 0 0\np cnf", "expected a new vertex"),
    ],
)
def test_a_forgery_with_the_right_checksum_is_rejected(path, old, new, reason):
    path.write_text(resealed(stored("three-colors").replace(old, new, 1)))
    verdict = checked(path, GROETZSCH)
    assert (verdict.valid, verdict.lower) == (False, None)
    assert reason in verdict.reason


def test_a_certificate_fails_where_a_clique_is_broken_or_extended():
    for edge in GROETZSCH.edges:
        broken, extended = GROETZSCH.copy(), GROETZSCH.copy()
        broken.remove_edge(*edge)
        extended.add_edges_from(("new", end) for end in edge)
        for graph in (broken, extended):
            assert "not a maximal clique" in checked(HERE / "three-colors-1.cert", graph).reason


def test_a_certificate_under_lists_holds_for_narrower_lists_only():
    assert checked(HERE / "lists-1.cert", TAILED, TAILED_LISTS | {2: (3,)}).valid
    assert not checked(HERE / "lists-1.cert", TAILED, TAILED_LISTS | {3: (3, 4)}).valid


@pytest.mark.parametrize(
    ("text", "cause"), [("p tw 1 0\n", "not a"), ("cliquecolor certificate 9\n", "version 9")]
)
def test_other_files_are_bad_input(path, text, cause):
    path.write_text(text)
    with pytest.raises(InputError, match=cause):
        checked(path, TAILED)


def test_a_certificate_of_version_2_holds():
    assert checked(HERE / "symmetric-2.cert", nx.line_graph(nx.complete_graph(6))).lower == 3


def test_a_certificate_may_be_compressed(tmp_path):
    assert proven(tmp_path / "a.cert.gz", GROETZSCH, 3) == 4
    packed = (tmp_path / "a.cert.gz").read_bytes()
    assert gzip.decompress(packed).startswith(b"cliquecolor certificate 1\n")
    (tmp_path / "a.cert.gz").write_bytes(packed[:-20])
    with pytest.raises(InputError, match="cut short"):
        checked(tmp_path / "a.cert.gz", GROETZSCH)


@pytest.mark.parametrize("block", [1, 7, 100])
@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\r\n")])
def test_it_is_read_alike_in_blocks_of_any_size_and_in_any_encoding(monkeypatch, path, block, encoding, end):
    monkeypatch.setattr(tuning, "TEXT_BLOCK", block)
    path.write_bytes(stored("three-colors").replace("\n", end).encode(encoding))
    assert checked(path, GROETZSCH).lower == 4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16-le", "utf-32"])
def test_accented_names_survive_another_encoding(path, encoding):
    graph = nx.cycle_graph(["é", "à", "b", "c", "d"])
    cc.solve(graph, proof=path)
    path.write_bytes(path.read_text("utf-8").encode(encoding))
    assert cc.verify_proof(graph, path) == 3


def test_memory_goes_by_the_clauses_that_are_not_deleted(path):
    lemmas = [f"1 2 3 {x} {y} 0\n" for x in range(4, 34) for y in range(-33, -3)] * 100
    for steps, fits in [([lemma + "d " + lemma for lemma in lemmas], True), (lemmas, False)]:
        path.write_text(resealed(stored("three-colors").replace("\ndrat\n", "\ndrat\n" + "".join(steps))))
        if fits:
            assert checked(path, GROETZSCH, memory="1M").valid
        else:
            with pytest.raises(MemoryLimitError):
                checked(path, GROETZSCH, memory="1M")


def test_a_file_cut_anywhere_is_never_valid(path):
    text = stored("three-colors")
    for size in random.Random(0).sample(range(30, len(text) - 1), 200):
        path.write_text(text[:size])
        assert not checked(path, GROETZSCH).valid


@pytest.mark.parametrize(("k", "lists"), [(None, None), (2, None), (10**12, None), (3, {3: [2, 3, 7]})])
def test_a_set_of_one_vertex_is_a_proof_against_any_k(path, k, lists):
    sets = cc.Hypergraph([[1, 2], [3], [3, 1]])
    result = cc.solve(sets, k, lists=lists, proof=path)
    assert cc.verify_proof(sets, path, lists=lists) == result.lower == (k or 1) + 1


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        ("lower 30000001\nsymmetry 0\nvertex 0\np cnf 30000000 1\n", "not the one that the cliques give"),
        (
            f"lower {10**17 + 1}\nsymmetry 0\nvertex 0\np cnf {10**17} 1\n",
            "not the one that the cliques give",
        ),
        ("lower 3\nsymmetry 0\n" + "permutation 1\n" * 200_000, "line 1004 .* over 1,000 permutations"),
    ],
    ids=["many colors", "countless colors", "many permutations"],
)
def test_a_huge_claim_is_rejected_in_little_memory(path, lines, reason):
    path.write_text(resealed(f"cliquecolor certificate 2\n{lines}drat\n0\n"))
    with pytest.raises(cc.InvalidProofError, match=reason):
        cc.verify_proof(GROETZSCH, path, memory="64M")
