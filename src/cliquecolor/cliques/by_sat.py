"""The verifier's second resort: ask a SAT solver for a maximal clique of G inside a set of vertices."""

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

_MOST_CELLS = 4_000_000  # of the adjacency matrix that the formula is read from
_STEPS_PER_CELL = 50
_STEPS_PER_CONFLICT = 50_000  # generous, so that the solver takes the smaller share of the time
_SLICE = 500  # conflicts; the solver holds the GIL for so long


def clique_within(graph: Graph, vertices: Array, steps: int, limits: Limits) -> list[int] | None:
    """Such a clique of two or more vertices; empty if there is none; None if `steps` do not settle it."""
    from pysat.solvers import Solver

    inside = [v for v in vertices.tolist() if np.isin(graph.neighbors(v), vertices).any()]
    if not inside:
        return []
    rows, counts = np.unique(np.concatenate([graph.neighbors(v) for v in inside]), return_counts=True)
    rows = np.concatenate((inside, np.setdiff1d(rows[counts > 1], inside)))  # no others can extend a clique
    if len(rows) * len(inside) > min(_MOST_CELLS, steps // _STEPS_PER_CELL):
        return None
    apart = np.stack([~np.isin(rows, graph.neighbors(v)) for v in inside], axis=1)
    with Solver(name="cadical195") as solver:
        solver.add_clause(list(range(1, len(inside) + 1)))
        for pair in (-1 - np.argwhere(np.triu(apart[: len(inside)], 1))).tolist():
            solver.add_clause(pair)
        for row in apart:  # each vertex is in the clique, or is not adjacent to all of it
            solver.add_clause((np.flatnonzero(row) + 1).tolist())
        for _ in range(steps // _STEPS_PER_CONFLICT // _SLICE + 1):
            limits.check()
            solver.conf_budget(_SLICE)
            if (found := solver.solve_limited()) is not None:
                return [inside[literal - 1] for literal in solver.get_model() if literal > 0] if found else []
    return None
