"""Graphs of up to 64 vertices, in which a set of vertices is one word and a graph is a word a vertex."""

import numpy as np

from cliquecolor.core.arrays import Int64s, owners
from cliquecolor.core.bits import Word, bit, lowest, popcount
from cliquecolor.core.graph import Graph
from cliquecolor.core.jit import inline_kernel

WORD = 64
GAVE_UP = -1

# The columns of the search's stack, which has a row for each depth.
_CLIQUE, _CANDIDATES, _EXCLUDED, _BRANCHES = range(4)


def neighborhoods(graph: Graph) -> Int64s:
    """The neighbors of each vertex, as a word."""
    adjacent = np.zeros(WORD, np.int64)
    np.bitwise_or.at(adjacent, owners(graph.indptr), np.int64(1) << graph.indices.astype(np.int64))
    return adjacent


def clique_stack() -> Int64s:
    """Room for `list_cliques` to work in."""
    return np.zeros((WORD + 1, 4), np.int64)


@inline_kernel
def _branches(adjacent: Int64s, candidates: Word, excluded: Word) -> Word:
    """The candidates to branch on: those not adjacent to the best pivot (Tomita, Tanaka and Takahashi)."""
    fewest, size = candidates, WORD
    pivots = candidates | excluded
    while pivots:
        missed = candidates & ~adjacent[lowest(pivots)]
        pivots &= pivots - 1
        if popcount(missed) < size:
            fewest, size = missed, popcount(missed)
    return fewest


@inline_kernel
def list_cliques(
    adjacent: Int64s, inside: Word, outside: Word, stack: Int64s, cliques: Int64s, most: int, steps: int
) -> int:
    """Put in `cliques` up to `most` maximal cliques of the graph that lie `inside`, and return how many.

    `outside` holds the other vertices. Cliques of one vertex are left out. After `steps` branches of the
    Bron-Kerbosch search the answer is GAVE_UP.
    """
    found = depth = 0
    clique, candidates, excluded = np.int64(0), inside, outside
    branches = _branches(adjacent, candidates, excluded)
    for _ in range(steps):
        if not branches:
            if depth == 0:
                return found
            depth -= 1
            clique, candidates = stack[depth, _CLIQUE], stack[depth, _CANDIDATES]
            excluded, branches = stack[depth, _EXCLUDED], stack[depth, _BRANCHES]
        v = lowest(branches)
        branches ^= bit(v)
        candidates ^= bit(v)
        excluded |= bit(v)
        if candidates & adjacent[v]:
            if branches:
                stack[depth, _CLIQUE], stack[depth, _CANDIDATES] = clique, candidates
                stack[depth, _EXCLUDED], stack[depth, _BRANCHES] = excluded, branches
                depth += 1
            clique, candidates, excluded = clique | bit(v), candidates & adjacent[v], excluded & adjacent[v]
            branches = _branches(adjacent, candidates, excluded)
        elif clique and not excluded & adjacent[v]:
            cliques[found] = clique | bit(v)
            found += 1
            if found == most:
                return found
    return GAVE_UP
