"""Subgraphs whose shape alone gives a lower bound: iterated cones, and a large clique."""

from collections.abc import Iterator, Sequence

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Kind
from cliquecolor.proofs.checker.members import RejectedError, describe, membership, pair_test


def bound_of_clique(graph: Graph, kind: Kind, vertices: Array, limits: Limits) -> int:
    """If the cliques of r vertices are forbidden, a color has at most r - 1 of its vertices."""
    members = set(vertices.tolist())
    if not isinstance(kind, int) or not membership(graph, len(members), limits)(members):
        raise RejectedError("the vertices are no clique, or the forbidden sets are not those of one size")
    return -(-len(members) // (kind - 1))


def bound_of_cones(graph: Graph, kind: Kind, heights: Sequence[int], image: Array, limits: Limits) -> int:
    """By Stiebitz's theorem, t cones that map into the forbidden pairs need t + 2 colors."""
    if min(heights, default=1) < 1:
        raise RejectedError("a cone has height 1 or more")
    if _count_vertices(heights, len(image)) != len(image):
        raise RejectedError("the cones have another number of vertices than the image")
    find_stray = pair_test(graph, kind)
    for edges in cone_edges(heights, limits):
        if stray := find_stray(image[edges]):
            u, v = graph.names[stray[0]], graph.names[stray[1]]
            raise RejectedError(f"{{{u}, {v}}} is not a {describe(kind)}")
    return len(heights) + 2


def _count_vertices(heights: Sequence[int], most: int) -> int:
    """Those of the last cone, or any number above `most`."""
    n = 2
    for height in heights:
        n = min(n * height + 1, most + 1)
    return n


def cone_edges(heights: Sequence[int], limits: Limits) -> Iterator[Array]:
    """The edges that each cone adds.

    Over n vertices, copy j of vertex v is j * n + v, and the apex comes last. So each cone keeps the
    numbers of its base, and the first base is the edge 0-1.
    """
    edges, n = np.array([[0, 1]]), 2
    yield edges
    for height in heights:
        limits.check()
        limits.require(128 * height * (len(edges) + n), "the cones need {}")
        arcs = np.concatenate((edges, edges[:, ::-1])) + np.array([0, n])
        between = (arcs + n * np.arange(height - 1)[:, None, None]).reshape(-1, 2)
        to_apex = np.stack((np.arange((height - 1) * n, height * n), np.full(n, height * n)), axis=1)
        yield (fresh := np.concatenate((between, to_apex)))
        edges, n = np.concatenate((edges, fresh)), height * n + 1
