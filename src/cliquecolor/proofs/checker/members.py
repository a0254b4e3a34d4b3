"""Whether sets are forbidden ones, by their definitions alone."""

from collections.abc import Callable
from functools import cache

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import GIVEN, MAXIMAL, MAXIMUM, Kind
from cliquecolor.proofs.checker.pairs import first_stray


class RejectedError(Exception):
    """Evidence does not prove what it claims. The message says why."""


def describe(kind: Kind) -> str:
    return {GIVEN: "set of the hypergraph", MAXIMAL: "maximal clique of the graph"}.get(
        str(kind), "maximum clique of the graph" if kind == MAXIMUM else f"clique of {kind} vertices"
    )


def membership(graph: Graph, kind: Kind, limits: Limits) -> Callable[[set[int]], bool]:
    """The test for a set that is not empty. A clique of one vertex passes it too."""
    if kind == GIVEN:
        starts, members, first, through = vars(graph)["sets"].incidence(graph.n)

        @cache
        def sets_at(v: int) -> set[frozenset[int]]:
            own = through[first[v] : first[v + 1]]
            return {frozenset(members[starts[i] : starts[i + 1]].tolist()) for i in own}

        return lambda vertices: vertices in sets_at(min(vertices, key=lambda v: first[v + 1] - first[v]))
    closed = cache(lambda v: {v, *graph.neighbors(v).tolist()})
    is_exceeded = cache(lambda size: has_clique(graph, size + 1, limits))

    def is_member(vertices: set[int]) -> bool:
        shared = set.intersection(*sorted(map(closed, vertices), key=len))
        if isinstance(kind, int):
            return len(vertices) == kind and vertices <= shared
        return shared == vertices and (kind == MAXIMAL or not is_exceeded(len(vertices)))

    return is_member


def pair_test(graph: Graph, kind: Kind) -> Callable[[Array], tuple[int, int] | None]:
    """The same for many pairs at once. It gives one that is not forbidden, if there is any."""
    if kind == GIVEN:
        sets = vars(graph)["sets"]
        graph = Graph.from_edges(graph.n, sets.select(sets.sizes == 2).members)
    degrees = graph.degrees

    def find_stray(pairs: Array) -> tuple[int, int] | None:
        pairs = np.where(degrees[pairs[:, :1]] < degrees[pairs[:, 1:]], pairs[:, ::-1], pairs)
        return first_stray(graph, pairs[pairs[:, 0].argsort()].astype(np.int64), kind in (MAXIMAL, MAXIMUM))

    if kind in (MAXIMAL, GIVEN, 2) or (kind == MAXIMUM and not find_stray(graph.edges())):
        return find_stray
    return lambda pairs: tuple(pairs[0].tolist())


def has_clique(graph: Graph, size: int, limits: Limits) -> bool:
    """Each vertex in turn is the first of the clique, in the order of their degrees."""
    passed: set[int] = set()
    for done, first in enumerate(graph.degrees.argsort().tolist()):
        limits.report("checking the clique number", done, graph.n)
        passed.add(first)
        later = [v for v in graph.neighbors(first).tolist() if v not in passed]
        if len(later) >= size - 1:
            bit = {v: 1 << i for i, v in enumerate(sorted(later, key=lambda v: -len(graph.neighbors(v))))}
            rows = {bit[v]: sum(bit.get(u, 0) for u in graph.neighbors(v).tolist()) for v in later}
            if _extends(rows, size - 1, limits):
                return True
    return False


def _extends(rows: dict[int, int], missing: int, limits: Limits) -> bool:
    """Sets are bits. A clique has a vertex outside any independent sets that are fewer than its vertices."""
    stack = [(sum(rows), missing)]
    while stack:
        limits.check()
        candidates, missing = stack.pop()
        if not missing:
            return True
        outside = candidates
        for _ in range(missing - 1):
            free = outside
            while v := free & -free:
                outside, free = outside ^ v, free & ~(rows[v] | v)
        while v := outside & -outside:
            outside, candidates = outside ^ v, candidates ^ v
            stack.append((candidates & rows[v], missing - 1))
    return False
