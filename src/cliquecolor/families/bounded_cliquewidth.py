"""Families that come with a branch decomposition of small module-width."""

import numpy as np

from cliquecolor.core.arguments import whole
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_plain_graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import Merges
from cliquecolor.decompositions.branch.finder import find_branch_decomposition
from cliquecolor.families.instance import Instance, generator, probability
from cliquecolor.reductions.requirements import require_size, require_triangle_free

MAX_JOINED = 10_000  # vertices; one join may make an edge of every pair, whatever p is
MAX_LABELS = 1_000
_RENAMING = 0.2
_USEFUL_WIDTH = 24  # past it, the search for a narrow decomposition is slow and helps no method


def labeled_joins(n: int, w: int, p: float, seed: int | None = 0) -> Instance:
    """A random graph of module-width at most w, with its merge tree.

    The n vertices start as parts of their own, with random labels out of w. Again and again two random parts
    are merged, each pair of labels across them is joined with probability p, and each label is then renamed
    at random with probability 0.2.

    >>> labeled_joins(50, 3, 0.5).decomposition
    <BranchDecomposition with 50 leaves>
    """
    n, w, p = whole(n, "n", 1, MAX_JOINED), whole(w, "w", 1, MAX_LABELS), probability(p)
    rng = generator(seed)
    label = rng.integers(w, size=n)
    parts = [(v, np.array([v], np.int32)) for v in range(n)]  # each with its node in the tree
    tree = Merges(n)
    edges = [np.empty((0, 2), np.int32)]

    def take_part() -> tuple[int, Array]:
        i = rng.integers(len(parts))
        parts[i], parts[-1] = parts[-1], parts[i]
        return parts.pop()

    while len(parts) > 1:
        (r, left), (s, right) = take_part(), take_part()
        rows, columns = (np.unique(label[side], return_inverse=True)[1] for side in (left, right))
        joined = rng.random((rows.max() + 1, columns.max() + 1)) < p
        i, j = np.nonzero(joined[rows][:, columns])
        edges.append(np.column_stack((left[i], right[j])))
        both = np.concatenate((left, right))
        label[both] = np.where(rng.random(w) < _RENAMING, rng.integers(w, size=w), np.arange(w))[label[both]]
        parts.append((tree.add(r, s), both))
    graph = Graph.from_edges(n, np.concatenate(edges))
    return Instance(graph, tree.finish(graph.names))


def cograph(n: int, p: float = 0.5, seed: int | None = 0) -> Instance:
    """A random cograph with its cotree, in which each node is a join with probability p.

    >>> cograph(4, 1).graph
    <Graph with 4 vertices and 6 edges>
    """
    return labeled_joins(n, 1, p, seed)


def substitution(H: GraphLike, m: int, seed: int | None = 0) -> Instance:
    """H with each vertex replaced by a cocktail-party graph on 2m vertices and one isolated vertex.

    H is triangle-free and has no isolated vertex. Each of its edges gives over 4^m maximal cliques, and the
    result needs as many colors as a proper coloring of H. The branch decomposition is as wide as the one
    that is found for H, from the seed; if H is very wide, it follows the order of H's vertices.

    >>> import networkx as nx
    >>> substitution(nx.cycle_graph(5), 2).graph
    <Graph with 25 vertices and 145 edges>
    """
    host, m = as_plain_graph(H), whole(m, "m", 1)
    size = 2 * m + 1
    require_size("the graph", vertices=host.n * size, edges=host.m * size**2 + host.n * 2 * m * (m - 1))
    require_triangle_free(host)
    if not host.m or not host.degrees.all():
        raise InputError("the graph must have an edge at every vertex", host.source)

    first = np.arange(host.n, dtype=np.int32) * size
    pairs = np.indices((size, size), np.int32).reshape(2, -1).T
    party = pairs[(pairs[:, 0] // 2 < pairs[:, 1] // 2) & (pairs[:, 1] < 2 * m)]
    inside, across = first[:, None, None] + party, first[host.edges()][:, None] + pairs
    graph = Graph.from_edges(host.n * size, np.concatenate((inside.ravel(), across.ravel())))

    tree = Merges(graph.n)
    nodes = [
        tree.chain([*(tree.add(v, v + 1) for v in range(start, start + 2 * m, 2)), start + 2 * m])
        for start in first.tolist()
    ]
    seed = int(generator(None).integers(1 << 62)) if seed is None else seed
    found = find_branch_decomposition(host, Limits(), seed, max_width=_USEFUL_WIDTH)
    if found is None:
        tree.chain(nodes)
    else:
        for r, s in found.merges.tolist():
            nodes.append(tree.add(nodes[r], nodes[s]))
    return Instance(graph, tree.finish(graph.names))
