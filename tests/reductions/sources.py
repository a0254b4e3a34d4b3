"""Random source instances, brute force on them, and a SAT solver for the graphs that they become."""

import itertools

import networkx as nx
from hypothesis import strategies as st
from pysat.solvers import Solver

from cliquecolor.reductions import Formula
from tests import brute


@st.composite
def formulas(draw, max_variables=4, max_clauses=6):
    """With empty, unit and tautological clauses, repeated literals and unused variables."""
    n = draw(st.integers(0, max_variables))
    literals = st.sampled_from([sign * x for x in range(1, n + 1) for sign in (1, -1)] or [0])
    sizes = draw(st.lists(st.sampled_from([2, 3] * 6 + [1, 1, 1, 4, 0]), max_size=max_clauses))
    return Formula([[draw(literals) for _ in range(size if n else 0)] for size in sizes], n)


def assignments(formula):
    variables = range(1, formula.variables + 1)
    return [
        dict(zip(variables, values, strict=True))
        for values in itertools.product([False, True], repeat=len(variables))
    ]


def truths(clause, assignment):
    return {assignment[abs(literal)] == (literal > 0) for literal in clause}


def satisfies(formula, assignment):
    return all(True in truths(clause, assignment) for clause in formula.clauses)


def nae_satisfies(formula, assignment):
    return all(len(truths(clause, assignment)) == 2 for clause in formula.clauses)


def find_coloring(graph, k, lists=None, differ=()):
    """A clique coloring of a networkx graph on positive integers, or None. The pairs in `differ` differ."""
    colors = range(1, k + 1)
    allowed = {v: (lists or {}).get(v, colors) for v in graph}
    with Solver(name="cadical195") as solver:
        for v in graph:
            solver.add_clause([v * k + c for c in allowed[v]])
        for clique, c in itertools.product([*brute.maximal_cliques(graph), *differ], colors):
            solver.add_clause([-(v * k + c) for v in clique])
        if not solver.solve():
            return None
        true = set(solver.get_model())
    return {v: next(c for c in allowed[v] if v * k + c in true) for v in graph}


def remainder(reduction):
    graph = reduction.graph.to_networkx()
    graph.remove_nodes_from(reduction.deletion_set)
    return graph


def is_linear_forest(graph):
    return not nx.cycle_basis(graph) and all(degree <= 2 for _, degree in graph.degree)


def is_caterpillar_forest(graph):
    spines = graph.subgraph(v for v, degree in graph.degree if degree > 1)
    return not nx.cycle_basis(graph) and is_linear_forest(spines)


def is_triangle_free(graph):
    return not any(nx.triangles(graph).values())


def with_role(reduction, role):
    return [v for v, its in reduction.roles.items() if its == role]
