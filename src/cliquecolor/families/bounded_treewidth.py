"""Families that come with a tree decomposition."""

import random
from collections.abc import Iterator
from itertools import product

import numpy as np

from cliquecolor.core.arguments import flag, whole
from cliquecolor.core.arrays import Array, owners
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.families.instance import Instance, generator, nearby_pairs, probability
from cliquecolor.reductions.formula import Clause, Formula
from cliquecolor.reductions.not_all_equal import TwoColors
from cliquecolor.reductions.path_decomposition import path_decomposition, path_edges
from cliquecolor.reductions.requirements import MAX_VERTICES, require_size


def band(n: int, w: int, p: float, seed: int | None = 0) -> Instance:
    """Each pair of the vertices 1..n that is at most w apart is an edge with probability p.

    The windows of w + 1 consecutive vertices are its path decomposition.

    >>> band(5, 2, 1).decomposition.bags
    [[1, 2, 3], [2, 3, 4], [3, 4, 5]]
    """
    n, p = whole(n, "n", 1, MAX_VERTICES), probability(p)
    w = min(whole(w, "w", 0), n - 1)
    require_size("the band", edges=p * w * (n - (w + 1) / 2), bag_entries=(n - w) * (w + 1))
    windows = np.arange(n - w, dtype=np.int32)[:, None] + np.arange(w + 1, dtype=np.int32)
    return _with_bags(Graph.from_edges(n, nearby_pairs(n, w, p, seed)), windows, path_edges(n - w))


def partial_k_tree(n: int, k: int, p: float, seed: int | None = 0) -> Instance:
    """A random k-tree on n vertices, of which each edge is kept with probability p.

    >>> graph, decomposition = partial_k_tree(10, 3, 1)
    >>> graph.m, decomposition.width
    (24, 3)
    """
    n, p = whole(n, "n", 1, MAX_VERTICES), probability(p)
    k = min(whole(k, "k", 0), n - 1)
    require_size("the k-tree", edges=k * n - k * (k + 1) // 2)
    rng = generator(seed)
    later = np.arange(1, n - k)
    parents, dropped = rng.integers(later), rng.integers(k + 1, size=len(later))
    bags = np.empty((n - k, k + 1), np.int32)
    bags[0] = np.arange(k + 1)
    for t, (parent, place) in enumerate(zip(parents.tolist(), dropped.tolist(), strict=True), 1):
        bags[t] = bags[parent]
        bags[t, place] = k + t
    attached = np.column_stack((np.repeat(later + k, k + 1).astype(np.int32), bags[1:].ravel()))
    edges = np.concatenate((np.column_stack(np.triu_indices(k + 1, 1)), attached), dtype=np.int32)
    graph = Graph.from_edges(n, edges[rng.random(len(edges)) < p])
    return _with_bags(graph, bags, np.column_stack((parents, later)))


def complete_bipartite(a: int, b: int) -> Instance:
    """K_(a,b), with a path decomposition of width min(a, b). The first side is 1..a.

    >>> complete_bipartite(1, 2).decomposition.bags
    [[1, 2], [1, 3]]
    """
    a, b = whole(a, "a", 1), whole(b, "b", 1)
    require_size("the graph", vertices=a + b, edges=a * b)
    left, right = np.arange(a, dtype=np.int32), np.arange(a, a + b, dtype=np.int32)
    graph = Graph.from_edges(a + b, np.column_stack((np.repeat(left, b), np.tile(right, a))))
    small, large = (left, right) if a <= b else (right, left)
    bags = np.column_stack((np.tile(small, (len(large), 1)), large))
    return _with_bags(graph, bags, path_edges(len(large)))


def _with_bags(graph: Graph, bags: Array, edges: Array) -> Instance:
    """The graph, with the rows of `bags` as its tree decomposition."""
    starts = np.arange(len(bags) + 1, dtype=np.int64) * bags.shape[1]
    return Instance(graph, TreeDecomposition(starts, bags.ravel(), edges, graph.names))


def parity_grid(r: int, c: int, odd: bool = True, seed: int | None = 0) -> Instance:
    """The Tseitin formula of the r x c grid, reduced to 2-clique coloring. It is hard for SAT solvers.

    Each edge of the grid is a variable, and each grid vertex fixes the parity of its edges at random. Two
    colors suffice exactly if the parities sum to an even number, that is with `odd=False`. The path
    decomposition sweeps along the longer side.

    >>> parity_grid(5, 20).graph.n
    2049
    """
    r, c = sorted((whole(r, "r", 1), whole(c, "c", 1)))
    require_size("the parity grid", vertices=27 * r * c, edges=95 * r * c, bag_entries=27 * r * c * (r + 8))
    # With the 1, the default seed gives the grids whose sizes the manual lists.
    rng = random.Random(None if seed is None else whole(seed, "the seed") + 1)
    parities = [rng.random() < 0.5 for _ in range(r * c)]
    parities[0] ^= sum(parities) % 2 != flag(odd, "odd")
    stars = _grid_stars(r, c)
    clauses = (clause for star, parity in zip(stars, parities, strict=True) for clause in _xor(star, parity))
    formula = Formula(clauses)
    graph = TwoColors(formula, not_all_equal=False).graph
    return Instance(graph, path_decomposition(graph, _sweep(graph, formula.variables)))


def _grid_stars(r: int, c: int) -> list[list[int]]:
    """The edges at each vertex of the grid, column by column. They are numbered from 1 in that order."""
    stars: list[list[int]] = [[] for _ in range(r * c)]
    edge = 0
    for v in range(r * c):
        for neighbor, exists in ((v + 1, (v + 1) % r > 0), (v + r, v + r < r * c)):
            if exists:
                edge += 1
                stars[v].append(edge)
                stars[neighbor].append(edge)
    return stars


def _xor(variables: list[int], parity: bool) -> Iterator[Clause]:
    """One clause against each assignment with the wrong parity."""
    for values in product((False, True), repeat=len(variables)):
        if sum(values) % 2 != parity:
            yield tuple(-x if value else x for x, value in zip(variables, values, strict=True))


def _sweep(graph: Graph, variables: int) -> Array:
    """The clause paths in their order, each variable just before the first that it is adjacent to.

    The reference, u and v are left out, and so are in every bag.
    """
    paths = variables + 3
    turn = np.arange(graph.n)
    turn[:variables] = graph.n
    tails = owners(graph.indptr)
    to_path = (tails < variables) & (graph.indices >= paths)
    np.minimum.at(turn, tails[to_path], graph.indices[to_path])
    order = np.argsort(turn, kind="stable")
    return order[(order < variables) | (order >= paths)]
