"""A graph for a part of the cliques, since the table methods work on graphs."""

import numpy as np

from cliquecolor.cliques.listing import Cliques, maximal_cliques
from cliquecolor.core.arrays import Int64s, owners, runs, scrambled
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits


def realize(n: int, cliques: Cliques, limits: Limits) -> Graph | None:
    """A graph whose colorings, cut to the first n vertices, are those of these maximal cliques of some graph.

    Their edges alone can form other maximal cliques too. Each of those gets a new vertex, adjacent to just
    that clique, which can always take another color. None if there are too many.
    """
    sizes = cliques.sizes
    if 40 * int((sizes**2).sum()) > limits.memory // 4:
        return None
    after = cliques.starts[1:][owners(cliques.starts)] - np.arange(len(cliques.members)) - 1
    others = cliques.members[runs(np.arange(len(after)) + 1, after)]
    graph = Graph.from_edges(n, np.stack((np.repeat(cliques.members, after), others), axis=1))
    present = maximal_cliques(graph, limits, cap=4 * len(cliques) + n)
    if present is None:
        return None
    extra = present.select(~np.isin(_hashes(n, present), _hashes(n, cliques)))
    if len(extra) + len(cliques) != len(present):  # two hashes collided
        return None
    spokes = np.stack((extra.members, n + owners(extra.starts)), axis=1)
    return Graph.from_edges(n + len(extra), np.concatenate((graph.edges(), spokes))) if len(extra) else graph


def _hashes(n: int, cliques: Cliques) -> Int64s:
    return np.add.reduceat(scrambled(n, 0)[cliques.members], cliques.starts[:-1])
