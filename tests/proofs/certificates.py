"""Making and checking certificates of networkx graphs."""

import hashlib

import dratify

from cliquecolor.api.proofs import check_proof, write_proof
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem


def proven(path, graph, k, lists=None, singletons=False, by="sat", **limits):
    write_proof(Problem(as_graph(graph), lists=lists), k, by, path, Limits(**limits), singletons)
    return checked(path, graph, lists, singletons).lower


def checked(path, graph, lists=None, singletons=False, **limits):
    return check_proof(Problem(as_graph(graph), lists=lists), path, Limits(**limits), singletons)


def resealed(text):
    """As a forger would, so that the checksum is not what gives the change away."""
    body = text.rpartition("sha256 ")[0] or text
    return f"{body}sha256 {hashlib.sha256(body.encode()).hexdigest()}\n"


def second_opinion(path):
    """Whether another checker accepts the formula and the refutation, cut out as the manual says."""
    formula, _, rest = path.read_text().partition("\np cnf ")[2].partition("\ndrat\n")
    cnf = dratify.CNF(int(formula.split()[0]))
    for line in formula.splitlines()[1:]:
        cnf.add(dratify.from_dimacs(int(word)) for word in line.split()[:-1])
    return dratify.check_proof(cnf, dratify.parse_proof(rest.rpartition("sha256 ")[0]), check_rat=False).ok
