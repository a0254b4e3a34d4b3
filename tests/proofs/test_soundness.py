"""Whatever its refutation says, no certificate passes for a graph that has a coloring."""

import random
from pathlib import Path

import networkx as nx
import pytest

from cliquecolor.api import proofs
from cliquecolor.cli.app import run
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.certificate import Certificate, Obstruction
from cliquecolor.proofs.checking import ProofCheck, RejectedError, check
from cliquecolor.search.sat.encoding import split
from tests import brute


def line(clause):
    return " ".join(map(str, [*clause, 0])) + "\n"


def forge(graph, obstruction, chance):
    """Grow a refutation from random steps that the checker lets through, and try to finish it."""
    formula = obstruction.formula()
    clauses, steps = split(formula.clauses), []
    for _ in range(25):
        if clauses and chance.random() < 0.5:
            steps.append("d " + line(clauses.pop(chance.randrange(len(clauses)))))
            continue
        variables = chance.sample(range(1, formula.variables + 1), chance.choice([1, 1, 1, 2]))
        lemma = [x * chance.choice([1, -1]) for x in variables]
        with pytest.raises(RejectedError) as rejection:
            check(graph, Certificate(obstruction, formula, "".join([*steps, line(lemma), "0\n"])), Limits())
        if f"line {len(steps) + 2}:" in str(rejection.value):
            steps.append(line(lemma))
            clauses.append(lemma)


@pytest.mark.parametrize("seed", range(4))
def test_no_random_refutation_passes_for_a_colorable_graph(both_checkers, seed):
    chance = random.Random(seed)
    for _ in range(40):
        graph = nx.gnp_random_graph(chance.randint(2, 6), 0.6, seed=chance)
        k = max(brute.clique_chromatic_number(graph), 2) + (chance.random() < 0.3)
        cliques = Cliques.from_lists(brute.maximal_cliques(graph))
        obstruction = Obstruction(k, list(map(str, graph)), cliques, ordered=chance.randint(0, 2))
        forge(as_graph(graph), obstruction, chance)


def test_deleting_the_reason_of_a_literal_does_not_free_its_negation(both_checkers):
    forged = Path(__file__).with_name("forged-edge.cert")
    verdict = proofs.check_proof(as_graph(nx.path_graph("ab")), forged, Limits())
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
