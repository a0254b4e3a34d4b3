"""Families that come without a decomposition."""

import numpy as np

from cliquecolor.core.arguments import whole
from cliquecolor.core.graph import Graph
from cliquecolor.families.instance import Instance, nearby_pairs, probability
from cliquecolor.reductions.color_selection import color_selection_gadget, mycielski_graph
from cliquecolor.reductions.requirements import MAX_VERTICES, require_size


def gnp(n: int, p: float, seed: int | None = 0) -> Instance:
    """G(n, p): each pair of the n vertices is an edge with probability p.

    >>> gnp(5, 1).graph
    <Graph with 5 vertices and 10 edges>
    """
    n, p = whole(n, "n", 0, MAX_VERTICES), probability(p)
    require_size("the graph", edges=p * n * (n - 1) / 2)
    return Instance(Graph.from_edges(n, nearby_pairs(n, max(n - 1, 0), p, seed)), None)


def mycielski(p: int) -> Instance:
    """The Mycielski graph M_p, which is triangle-free and needs p colors.

    >>> mycielski(4).graph
    <Graph with 11 vertices and 20 edges>
    """
    edges, colors = mycielski_graph(p)
    return Instance(Graph.from_edges(len(colors), edges), None)


def gadget(q: int) -> Instance:
    """The color selection gadget H_q of the lower bound, which is triangle-free and needs q colors.

    >>> gadget(3).graph
    <Graph with 36 vertices and 66 edges>
    """
    built = color_selection_gadget(q)
    return Instance(Graph.from_edges(len(built.colors), built.edges), None)


def line_of_complete(n: int) -> Instance:
    """The line graph of K_n. It needs 2 colors for n = 3..5, 3 for n = 6..16, and more from there.

    >>> line_of_complete(5).graph
    <Graph with 10 vertices and 30 edges>
    """
    n = whole(n, "n", 2)
    vertices = n * (n - 1) // 2
    require_size("the graph", vertices=vertices, edges=vertices * (n - 2))
    number = np.zeros((n, n), np.int32)
    number[np.triu_indices(n, 1)] = np.arange(vertices)
    stars = (number + number.T)[~np.eye(n, dtype=np.bool_)].reshape(n, n - 1)
    return Instance(Graph.from_edges(vertices, stars[:, np.column_stack(np.triu_indices(n - 1, 1))]), None)
