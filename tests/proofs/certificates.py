"""Making and checking certificates of networkx graphs."""

import hashlib
import os
import subprocess

import dratify

from cliquecolor.api.proofs import check_proof, write_proof
from cliquecolor.api.solving import solve_problem
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem


def proven(path, graph, k, lists=None, singletons=False, **limits):
    """As after a refutation that left no evidence."""
    write_proof(Problem(as_graph(graph), lists=lists, singletons=singletons), k, None, path, Limits(**limits))
    return checked(path, graph, lists, singletons).lower


def certified(path, graph, k, lists=None, method="auto", **fields):
    """The result of deciding k. If that is no, the first search must have left evidence that passes."""
    problem = Problem(as_graph(graph), k, lists, proving=True, **fields)
    answer = solve_problem(problem, method, Limits())
    if answer.result.status == "not-colorable":
        assert answer.why or answer.result.lower_by == "trivial"
        write_proof(problem, answer.result.lower - 1, answer.why, path, Limits())
        assert check_proof(problem, path, Limits()).lower == answer.result.lower
    return answer.result


def checked(path, graph, lists=None, singletons=False, **limits):
    return check_proof(Problem(as_graph(graph), lists=lists, singletons=singletons), path, Limits(**limits))


def resealed(text):
    """As a forger would, so that the checksum is not what gives the change away."""
    body = text.rpartition("sha256 ")[0] or text
    return f"{body}sha256 {hashlib.sha256(body.encode()).hexdigest()}\n"


def second_opinion(path):
    """Whether another checker accepts the formula and the refutation, cut out of the text."""
    formula, _, rest = path.read_text().partition("\np cnf ")[2].partition("\ndrat\n")
    cnf = dratify.CNF(int(formula.split()[0]))
    for line in formula.splitlines()[1:]:
        cnf.add(dratify.from_dimacs(int(word)) for word in line.split()[:-1])
    return dratify.check_proof(cnf, dratify.parse_proof(rest.rpartition("sha256 ")[0]), check_rat=False).ok


def lrat_holds(path, graph, lists=None, singletons=False):
    """As chains of resolution; and by cake_lpr and lrat-trim, if CAKE_LPR and LRAT_TRIM have their paths."""
    cnf, lrat = path.with_suffix(".cnf"), path.with_suffix(".lrat")
    assert check_proof(
        Problem(as_graph(graph), lists=lists, singletons=singletons), path, Limits(), cnf, lrat
    ).valid
    if program := os.environ.get("CAKE_LPR"):
        sizes = {"CML_HEAP_SIZE": "512", "CML_STACK_SIZE": "256"}
        assert "s VERIFIED UNSAT" in subprocess.check_output([program, cnf, lrat], env=sizes, text=True)
    if program := os.environ.get("LRAT_TRIM"):
        assert subprocess.run([program, "--strict", "--no-trim", cnf, lrat]).returncode == 20
    clauses = {
        i: list(map(int, line.split()[:-1])) for i, line in enumerate(cnf.read_text().splitlines()[1:], 1)
    }
    assert all(0 < len(clause) == len(set(clause)) for clause in clauses.values())
    last = len(clauses)
    for number, *words in map(str.split, lrat.read_text().splitlines()):
        if words[0] == "d":
            list(map(clauses.pop, map(int, words[1:-1])))
            continue
        lemma, hints = list(map(int, words[: words.index("0")])), words[words.index("0") + 1 : -1]
        assert int(number) > last and len(set(lemma)) == len(lemma)
        resolvent = set(clauses[int(hints.pop())])
        for hint in map(int, reversed(hints)):
            (pivot,) = {literal for literal in clauses[hint] if -literal in resolvent}
            resolvent = (resolvent | set(clauses[hint])) - {pivot, -pivot}
        if resolvent != set(lemma):
            return False
        clauses[last := int(number)] = lemma
    return clauses[last] == []
