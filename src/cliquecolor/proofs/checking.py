"""Checking a certificate against a graph. Nothing that found it is trusted, apart from the encoding."""

import importlib
from collections.abc import Iterator
from typing import NamedTuple

import dratify
import numpy as np

from cliquecolor.cliques.listing import is_maximal_clique
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists
from cliquecolor.proofs.certificate import Certificate, Formula, Obstruction
from cliquecolor.search.sat.encoding import split

# What the checker, which keeps Python objects, needs for each literal, character of DRAT, and variable.
_LITERAL_BYTES, _CHARACTER_BYTES, _VARIABLE_BYTES = 200, 24, 400


class RejectedError(Exception):
    """A certificate does not prove what it claims. The message says why."""


class ProofCheck(NamedTuple):
    valid: bool
    reason: str
    lower: int | None  # the bound on the number of colors that the certificate proves, if it is valid


def check(
    graph: Graph,
    certificate: Certificate,
    limits: Limits,
    lists: Lists | None = None,
    singletons: bool = False,
) -> None:
    """Raise RejectedError unless the certificate proves that its k colors do not suffice for the graph."""
    obstruction = certificate.obstruction
    vertices = _find_vertices(graph, obstruction)
    _check_cliques(graph, obstruction, vertices, singletons, limits)
    _check_lists(graph, obstruction, vertices, lists or {})
    _check_formula(obstruction, certificate.formula, limits)
    _check_refutation(certificate.formula, certificate.refutation, limits)


def _find_vertices(graph: Graph, obstruction: Obstruction) -> list[int]:
    vertices: dict[int, None] = {}
    for name in obstruction.names:
        v = graph.find(name)
        if v is None or v in vertices:
            raise RejectedError(f"{name!r} is {'not a vertex of the graph' if v is None else 'listed twice'}")
        vertices[v] = None
    return list(vertices)


def _check_cliques(
    graph: Graph, obstruction: Obstruction, vertices: list[int], singletons: bool, limits: Limits
) -> None:
    for done, clique in enumerate(obstruction.cliques.tolist()):
        limits.report("checking the cliques", done, len(obstruction.cliques))
        members = [vertices[position] for position in clique]
        isolated = len(members) == 1 and len(graph.neighbors(members[0])) == 0
        if not (singletons if isolated else is_maximal_clique(graph, members)):
            shown = ", ".join(obstruction.names[position] for position in clique)
            cause = "a clique only with --singletons" if isolated else "not a maximal clique of the graph"
            raise RejectedError(f"{{{shown}}} is {cause}")


def _check_lists(graph: Graph, obstruction: Obstruction, vertices: list[int], lists: Lists) -> None:
    """A list must hold all the vertex's colors, or enough for it to differ from all its neighbors."""
    if obstruction.lists is None:
        return
    k = obstruction.k
    for name, v, stated in zip(obstruction.names, vertices, obstruction.lists, strict=True):
        if len(stated) <= len(graph.neighbors(v)):
            kept = set(stated)
            for color in lists.get(v, range(1, k + 1)):
                if color <= k and color not in kept:
                    raise RejectedError(
                        f"the certificate denies {name!r} the color {color}; give it the same --lists"
                    )


def _check_formula(obstruction: Obstruction, stated: Formula, limits: Limits) -> None:
    mismatch = RejectedError("the formula is not the one that the cliques give")
    if obstruction.lists is None and obstruction.k > 2 and obstruction.literals() > 4 * len(stated.clauses):
        raise mismatch  # without building the formula of an absurd k
    limits.require(40 * obstruction.literals(), "the certificate's formula needs {}")
    expected = obstruction.formula()
    if expected.variables != stated.variables or not np.array_equal(expected.clauses, stated.clauses):
        raise mismatch


def _check_refutation(formula: Formula, refutation: str, limits: Limits) -> None:
    held = _LITERAL_BYTES * len(formula.clauses) + _CHARACTER_BYTES * len(refutation)
    limits.require(held + _VARIABLE_BYTES * formula.variables, "checking the refutation needs {}")
    cnf = dratify.CNF(formula.variables)
    for clause in split(formula.clauses):
        limits.check()
        cnf.add(map(dratify.from_dimacs, clause))
    steps = _steps(refutation, formula.variables, limits)
    # Without RAT every lemma follows from the formula, whatever was deleted. With it, dratify proves
    # anything: it keeps a literal whose reason is deleted, and then accepts that literal's negation.
    if _has_native_checker():
        result = dratify.check_proof(cnf, steps, check_rat=False, engine="native")
    else:
        result = dratify.DRATChecker(cnf, check_rat=False).check(steps)
    if not result.ok:
        if result.failed_step > 0:
            cause = f"at its line {result.failed_step}: unit propagation does not confirm the clause"
        else:
            cause = "at its end: it never derives the empty clause"
        raise RejectedError(f"the refutation fails {cause}")


def _has_native_checker() -> bool:
    """Whether dratify's engine in Rust is installed. It is an order of magnitude faster."""
    try:
        dratify.register_native(importlib.import_module("cdclkit_native"))
    except ImportError:
        return False
    return True


def _steps(refutation: str, variables: int, limits: Limits) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The steps, one a line, parsed as the checker asks for them so that the limits can stop it."""
    lines = refutation.splitlines()
    for number, line in enumerate(lines, start=1):
        limits.report("checking the refutation", number, len(lines))
        try:
            ((kind, literals),) = dratify.parse_proof(line)
        except ValueError:
            raise RejectedError(f"line {number} of the refutation is not one step of DRAT") from None
        if literals and abs(dratify.to_dimacs(max(literals))) > variables:
            raise RejectedError(f"line {number} of the refutation has a variable that the formula lacks")
        yield kind, literals
