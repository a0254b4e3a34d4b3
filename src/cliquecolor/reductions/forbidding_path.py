"""The path that forbids one coloring, which the paper takes from Jaffke and Jansen without details.

Vertices v_1, ..., v_m must not have the colors c_1, ..., c_m all at once. Each v_i is matched to a vertex
of a path whose lists pass a signal, a forced color s, from one end to the other:

    {s}   then for each i:   {s, t}   {s, t, c_i}   and at the end:   {s}
                                           |
                                          v_i

Here s, t and c_i differ, which takes three colors. If s = c_i, one more vertex with the list {s, s'} first
changes the signal to s'.

If every v_i has color c_i, each vertex forces the next, and the last two both need s. Otherwise, a path
vertex whose v_i has another color takes c_i, which neither neighbor wants. Before the first of those, each
vertex takes the color that it passes on; after it, the color that it would have received.
"""

from collections.abc import Sequence
from typing import NamedTuple


class PathVertex(NamedTuple):
    forced: int  # its color while the signal lasts
    relaxed: int  # its color once the signal is broken
    escape: int = 0  # c_i, on the vertex that is matched to v_i


def forbidding_path(colors: Sequence[int]) -> list[PathVertex]:
    """The path against these colors. A vertex's list is its fields, other than 0."""
    signal = _other_than(*colors[:1])
    path = [PathVertex(signal, signal)]
    for color in colors:
        if color == signal:
            signal = _other_than(color)
            path.append(PathVertex(signal, color))
        between = _other_than(signal, color)
        path += [PathVertex(between, signal), PathVertex(signal, between, color)]
    return [*path, PathVertex(signal, signal)]


def _other_than(*colors: int) -> int:
    return next(color for color in (1, 2, 3) if color not in colors)


def color_path(path: Sequence[PathVertex], actual: Sequence[int]) -> list[int]:
    """Color the path from its lists, when v_1, ..., v_m have `actual` colors and not the forbidden ones."""
    matched = iter(actual)
    colors = []
    broken = False
    for vertex in path:
        if vertex.escape and next(matched) != vertex.escape:
            broken = True
            colors.append(vertex.escape)
        else:
            colors.append(vertex.relaxed if broken else vertex.forced)
    return colors
