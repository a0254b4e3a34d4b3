"""Mycielski graphs, and the color selection gadget H_q that is made of them.

M_2 is an edge. M_p is M_(p-1), a shadow u_i of each vertex v_i that is adjacent to the neighbors of v_i,
and an apex adjacent to the shadows. It is triangle-free and needs p colors, but p - 1 suffice without any
one edge xy. That graph is M'_p, and all its (p - 1)-colorings give x and y the same color.

H_q has q copies of M'_(q+1). In copy i, y is replaced by q - 1 false twins y_ij, and y_ij is adjacent to
y_ji. So every q-coloring gives the selectors x_1, ..., x_q different colors.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arguments import whole
from cliquecolor.core.arrays import Array
from cliquecolor.reductions.reduction import Role
from cliquecolor.reductions.requirements import require_size

_PAST_ALL_LIMITS = 64  # spares us computing 3^p for an absurd p


class ColoredGraph(NamedTuple):
    edges: Array
    colors: Array  # a proper coloring, from 1


def mycielski_size(p: int) -> tuple[int, int]:
    """The numbers of vertices and edges of M_p."""
    p = min(p, _PAST_ALL_LIMITS)
    return 3 * 2 ** (p - 2) - 1, (7 * 3 ** (p - 2) + 1) // 2 - 3 * 2 ** (p - 2)


def mycielski_graph(p: int) -> ColoredGraph:
    """M_p, in which only the apex has color p. The last edge joins the last two vertices."""
    vertices, size = mycielski_size(whole(p, "p", 2))
    require_size(f"the Mycielski graph M_{p}", vertices=vertices, edges=size)
    edges, colors = np.array([[0, 1]], np.int32), np.array([1, 2], np.int32)
    for color in range(3, p + 1):
        n = len(colors)
        to_shadow = np.array([0, n], np.int32)
        spokes = np.column_stack((np.arange(n, 2 * n), np.full(n, 2 * n))).astype(np.int32)
        edges = np.concatenate((edges, edges + to_shadow, edges + to_shadow[::-1], spokes))
        colors = np.concatenate((colors, colors, [color]))
    return ColoredGraph(edges, colors)


class Gadget(NamedTuple):
    edges: Array
    colors: Array  # a proper coloring in which x_i has color i
    roles: Array
    selectors: Array  # x_1, ..., x_q


def gadget_size(q: int) -> tuple[int, int]:
    """The numbers of vertices and edges of H_q."""
    vertices, edges = mycielski_size(q + 1)
    degree_of_y = mycielski_size(q - 1)[0] if q > 2 else 1
    return q * (vertices + q - 2), q * (edges - 1 + (q - 2) * degree_of_y) + q * (q - 1) // 2


def color_selection_gadget(q: int) -> Gadget:
    """H_q, copy by copy. A copy ends with its selector and then its twins."""
    q = whole(q, "q", 2)
    vertices, size = gadget_size(q)
    require_size(f"the gadget H_{q}", vertices=vertices, edges=size)
    # x is the apex and y the shadow of the apex before it: the only neighbor of x with color q.
    edges, colors = mycielski_graph(q + 1)
    edges = edges[:-1]  # without xy, x can have color q too
    selector = len(colors) - 2  # x takes the number of y, and the twins follow it
    at_y = (edges == selector).any(axis=1)
    neighbors_of_y = edges[at_y].min(axis=1)
    twins = selector + np.arange(1, q)
    to_twins = np.column_stack((np.tile(neighbors_of_y, q - 1), np.repeat(twins, len(neighbors_of_y))))
    copy = np.concatenate((np.minimum(edges[~at_y], selector), to_twins), dtype=np.int32)
    copy_colors = np.concatenate((colors[:selector], np.full(q, q)))
    copy_roles = [Role.MYCIELSKI] * selector + [Role.SELECTOR] + [Role.TWIN] * (q - 1)

    starts = np.arange(q, dtype=np.int32) * len(copy_colors)
    i, j = np.triu_indices(q, 1)
    links = np.column_stack((starts[i] + twins[j - 1], starts[j] + twins[i]))
    return Gadget(
        np.concatenate([*(copy + start for start in starts), links], dtype=np.int32),
        np.concatenate([(copy_colors + shift) % q + 1 for shift in range(q)]),
        np.tile(np.array(copy_roles, np.uint8), q),
        starts + selector,
    )
