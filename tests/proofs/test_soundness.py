"""Whatever its refutation says, no certificate passes for a graph that has a coloring."""

import contextlib
import io
import itertools
import random
import re
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Solver

import cliquecolor as cc
from cliquecolor.api import proofs
from cliquecolor.api.proofs import ProofCheck
from cliquecolor.cli.app import run
from cliquecolor.cliques.evidence import DELETE
from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats import certificate
from cliquecolor.proofs.checker.claims import check_claims
from cliquecolor.proofs.checker.members import RejectedError, membership
from cliquecolor.proofs.checker.obstruction import Obstruction, Permutation
from cliquecolor.proofs.checker.propagation import Checker
from cliquecolor.proofs.steps import hinted
from cliquecolor.search.sat.encoding import flat
from tests import brute
from tests.proofs.certificates import checked, resealed
from tests.search.instances import colorable, lists_within, seeds

HERE = Path(__file__).parent
HUGE = [2**31 - 1, -(2**31), 2**30, -1, 0]


def verdict_of(path, graph, obstruction, steps):
    certificate.write(obstruction, (), [flat(steps)], text := io.BytesIO(), Limits())
    path.write_bytes(text.getvalue())
    return checked(path, graph)


@pytest.mark.parametrize("seed", range(40))
def test_no_random_refutation_passes_for_a_colorable_graph(tmp_path, seed):
    """It grows from random steps that the checker lets through."""
    chance = random.Random(seed)
    graph = nx.gnp_random_graph(chance.randint(2, 6), 0.6, seed=chance)
    k = max(brute.clique_chromatic_number(graph), 2) + (chance.random() < 0.3)
    obstruction = Obstruction(
        k, list(map(str, graph)), brute.maximal_cliques(graph), ordered=chance.randint(0, 2)
    )
    clauses, steps = list(obstruction.clauses()), []
    for _ in range(40):
        if clauses and chance.random() < 0.4:
            steps.append([DELETE, *clauses.pop(chance.randrange(len(clauses)))])
            continue
        lemma = [
            chance.randint(1, obstruction.variables) * chance.choice([1, -1])
            for _ in range(chance.randint(1, 3))
        ]
        verdict = verdict_of(tmp_path / "proof", graph, obstruction, [*steps, lemma, []])
        assert not verdict.valid
        if f"line {len(steps) + 2}:" in verdict.reason:
            steps.append(lemma)
            clauses.append(lemma)


def random_formula(chance, variables, clauses):
    sizes = chance.choices([1, 2, 3], [1, 6, 6], k=clauses)
    return [[chance.randint(1, variables) * chance.choice([1, -1]) for _ in range(size)] for size in sizes]


def test_whatever_the_hints_say_the_checker_stores_only_what_follows():
    accepted = 0
    for seed in range(300):
        chance = random.Random(seed)
        formula = random_formula(chance, 4, 7)
        checker, places = Checker(4, flat(formula)), len(formula)
        with Solver(bootstrap_with=formula) as solver:
            for _ in range(200):
                lemma = random_formula(chance, 4, 1)[0][: chance.randint(0, 3)]
                step = [
                    chance.randint(1, places + 1),
                    *lemma,
                    0,
                    *chance.choices(range(1, places + 1), k=3),
                    0,
                ]
                if damaged := chance.random() < 0.3:
                    step[chance.randrange(len(step))] = chance.choice(HUGE)
                if checker.follow(np.array(step, np.int32)):
                    places, accepted = max(places, step[0]), accepted + 1
                    assert not solver.solve([-x for x in (step[1 : step.index(0, 1)] if damaged else lemma)])
            assert not (checker.refuted and solver.solve())
    assert accepted > 1000


def propagates(clauses, lemma):
    false = set(lemma)
    while not any(-x in false for x in false):
        units = [
            left
            for clause in clauses
            if len(left := set(clause) - false) <= 1 and not any(-x in false for x in left)
        ]
        if not units or not all(units):
            return bool(units)
        false.add(-units[0].pop())
    return True


def test_hints_are_found_for_just_the_lemmas_that_propagation_confirms():
    for seed in range(150):
        chance = random.Random(seed)
        formula = [clause for clause in random_formula(chance, 9, 22) if len(set(clause)) > 1]
        clauses, steps, lemma = list(formula), [], []
        for _ in range(40):
            lemma = lemma[: chance.randint(0, 4)] + random_formula(chance, 9, 1)[0]  # they share beginnings
            checker = Checker(9, flat(formula))
            with (
                contextlib.nullcontext()
                if (holds := propagates(clauses, lemma))
                else pytest.raises(RejectedError)
            ):
                assert all(map(checker.follow, hinted(9, flat(formula), [flat([*steps, lemma])], Limits())))
            if holds:
                steps.append(lemma)
                clauses.append(lemma)


@settings(max_examples=300)
@given(brute.graphs(6, 2), st.integers(2, 3), st.sampled_from([0, 0.4]), seeds)
def test_permutations_that_pass_leave_a_colorable_graph_a_model(graph, k, share, seed):
    chance, n = random.Random(seed), len(graph)
    given = lists_within(graph, k, share, seed)
    lists = [tuple(c for c in given.get(v, range(1, k + 1)) if c <= k) for v in graph] if given else None
    cliques = [clique for clique in brute.maximal_cliques(graph) if chance.random() < 0.9]
    fields, passed = (k, list(map(str, graph)), cliques, lists, 0 if given else chance.randint(0, n)), []
    maps = [*itertools.permutations(graph), *(chance.choices(range(n), k=n) for _ in range(50))]
    for image in chance.sample(maps, min(len(maps), 150)):
        moved = {u: v for u, v in enumerate(image) if u != v or chance.random() < 0.2}
        with contextlib.suppress(RejectedError):
            permutation = Permutation(chance.choice([2, n, 10**20]), moved)
            check_claims(Problem(as_graph(graph), lists=given), Obstruction(*fields, [permutation]), Limits())
            passed.append(permutation)
    if colorable(graph, k, given):
        with Solver(bootstrap_with=Obstruction(*fields, passed).clauses()) as solver:
            assert solver.solve()


def test_a_false_permutation_is_rejected_though_its_refutation_holds(tmp_path):
    path = nx.path_graph(3)
    for image, reason in [({0: 1, 1: 0}, "keep the cliques"), ({0: 1, 1: 1}, "one to one")]:
        forged = Obstruction(2, ["0", "1", "2"], [[0, 1], [1, 2]], None, 1, [Permutation(3, image)])
        assert reason in verdict_of(tmp_path / "proof", path, forged, [[]]).reason
    forged = Obstruction(2, ["0", "1"], [[0, 1]], [(2,), (1, 2)], 0, [Permutation(2, {0: 1, 1: 0})])
    with pytest.raises(RejectedError, match="keep the lists"):
        check_claims(Problem(as_graph(nx.path_graph(2)), lists={0: (2,)}), forged, Limits())


@pytest.mark.parametrize("name", ["two-colors-1", "symmetric-2", "trees-4"])
def test_no_mutation_proves_more_than_is_true(tmp_path, name):
    graph, chance = nx.line_graph(nx.complete_graph(6)), random.Random(0)
    smaller = graph.subgraph(v for v in graph if v != (0, 1))
    words = re.split(r"( |\n)", (HERE / f"{name}.cert").read_text())
    for _ in range(500):
        changed = words.copy()
        changed[changed.index("lower") + 2] = chance.choice("334")
        for _ in range(chance.randint(1, 3)):
            changed[chance.randrange(len(words))] = chance.choice(
                [*chance.sample(words, 4), "", "9" * 400, *map(str, HUGE)]
            )
        (tmp_path / "proof").write_text(resealed("".join(changed)))
        with contextlib.suppress(InputError, MemoryLimitError):
            assert (checked(tmp_path / "proof", graph).lower or 0) <= 3
            assert (checked(tmp_path / "proof", smaller).lower or 0) <= 2


def test_deleting_the_reason_of_a_literal_does_not_free_its_negation():
    verdict = checked(HERE / "forged-edge.cert", nx.path_graph("ab"))
    assert not verdict.valid
    assert "line 2: unit propagation" in verdict.reason


@pytest.mark.parametrize(("lists", "lower", "code"), [("", 2, 0), ("", 3, 70), ("b 5", 5, 0), ("b 5", 6, 70)])
def test_a_bound_that_a_coloring_contradicts_is_never_valid(
    scratch_folder, monkeypatch, capsys, lists, lower, code
):
    monkeypatch.setattr(proofs, "check_proof", lambda *_: ProofCheck(True, "", lower))
    for name, text in {"graph": "a b\n", "coloring": "a 1\nb 5\n", "lists": lists}.items():
        Path(name).write_text(text)
    assert run(["verify", "graph", "coloring", "--proof", "any", *["--lists", "lists"] * bool(lists)]) == code
    assert capsys.readouterr().out.startswith("valid") == (code == 0)


def test_no_change_to_a_tree_passes_for_a_colorable_graph(tmp_path):
    """The trees are those of the line graph of K6, and the formula lacks a triangle that they need."""
    chance, whole = random.Random(0), nx.line_graph(nx.complete_graph(6))
    with (HERE / "trees-4.cert").open("rb") as file:
        reader = certificate.Reader(file, "", Limits())
        obstruction = reader.obstruction()
        reader.expect_formula(obstruction.variables, obstruction.batches())
        trees, steps = list(reader.trees(15)), list(reader.steps(obstruction.variables))
    fewer = replace(obstruction, cliques=[c for c in obstruction.cliques if 0 not in c], permutations=())

    def verdict(obstruction, trees, steps):
        certificate.write(obstruction, trees, steps, text := io.BytesIO(), Limits())
        (tmp_path / "proof").write_bytes(text.getvalue())
        return checked(tmp_path / "proof", whole)

    assert verdict(obstruction, trees, steps).valid
    assert not verdict(obstruction, trees[1:], steps).valid
    assert "for two colors" in verdict(replace(obstruction, k=3), trees, steps).reason
    for _ in range(150):
        changed = [tree.tolist() for tree in trees]
        for tree in chance.choices(changed, k=3):
            at = chance.randrange(len(tree))
            tree[at : at + chance.randint(0, 2)] = chance.choices(
                [0, 0, 30_002, 30_009, *range(-15, 16)], k=2
            )
        arrays = [np.array([*tree, 0], np.int32) for tree in changed]
        assert not verdict(fewer, arrays, [flat([[]])]).valid
        assert (verdict(obstruction, arrays, steps).lower or 3) == 3


@pytest.mark.parametrize("before", [0, 255, 256, 1000])
@pytest.mark.parametrize("advice", [0, 40])
def test_a_false_tree_among_many_small_ones_is_named(tmp_path, before, advice):
    """With advice they are long enough to go to the threads."""
    true, false = (np.array([1, second, 0, *[30_002] * advice, 0], np.int32) for second in (2, -2))
    with (tmp_path / "proof").open("wb") as file:
        trees = [*[true] * before, false, true]
        certificate.write(Obstruction(2, ["0", "1"], [[0, 1]]), trees, [flat([[]])], file, Limits())
    verdict = checked(tmp_path / "proof", nx.path_graph(2), threads=2)
    assert verdict.reason.startswith(f"tree {before + 1} fails")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"cliques": [[0, -1]]}, "not listed"),
        ({"cliques": [[]]}, "no vertex"),
        ({"ordered": 3}, "not so many"),
        ({"ordered": 1, "lists": [(1, 2), (1, 2)]}, "not so many"),
        ({"lists": [(2, 1), (1, 2)]}, "ascending"),
        ({"lists": [(1, 2)]}, "each vertex needs"),
    ],
)
def test_the_judge_takes_nothing_from_the_reader_on_trust(change, reason):
    with pytest.raises(RejectedError, match=reason):
        forged = replace(Obstruction(2, ["0", "1"], [[0, 1]]), **change)
        check_claims(Problem(as_graph(nx.path_graph(2))), forged, Limits())


@given(brute.graphs(9, 1), st.sampled_from(["maximal", "maximum", 2, 3, 4]))
def test_the_checker_knows_just_the_sets_of_each_family(graph, kind):
    is_member, right = (
        membership(as_graph(graph), kind, Limits()),
        list(map(set, brute.forbidden(graph, kind))),
    )
    for size in range(2, len(graph) + 1):
        assert all(is_member(set(c)) == (set(c) in right) for c in itertools.combinations(graph, size))


def test_a_certificate_holds_only_for_its_own_family(tmp_path):
    cycle, path = nx.cycle_graph(5), HERE / "maximum-3.cert"
    assert cc.verify_proof(cycle, path, cliques="maximum") == 3
    for other, kind in [(cycle, "maximal"), (cycle, 2), (cc.Hypergraph(cycle.edges), "maximal")]:
        with pytest.raises(cc.InvalidProofError, match="forbids each maximum clique"):
            cc.verify_proof(other, path, cliques=kind)
    with pytest.raises(cc.InvalidProofError, match="not a maximum clique"):  # though each edge is maximal
        cc.verify_proof(nx.disjoint_union(cycle, nx.complete_graph(3)), path, cliques="maximum")
    cc.solve(cc.Hypergraph(cycle.edges), proof=tmp_path / "p")
    with pytest.raises(cc.InvalidProofError, match="not a set of the hypergraph"):
        cc.verify_proof(cc.Hypergraph([(0, 1, 2), *list(cycle.edges)[1:]]), tmp_path / "p")


def test_certificates_of_version_4_hold():
    assert cc.verify_proof(nx.line_graph(nx.complete_graph(6)), HERE / "trees-4.cert") == 3
    assert cc.verify_proof(nx.mycielski_graph(6), HERE / "cones-4.cert") == 6
