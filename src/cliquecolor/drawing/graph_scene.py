"""A graph in the plane, with some of its sets shaded."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from cliquecolor.core.arguments import choice
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.drawing.scene import Disc, Line, Point, Scene, Weight, labels
from cliquecolor.drawing.stress import gaps, stress_layout
from cliquecolor.families.instance import generator

Layout: TypeAlias = str | Mapping[Any, Any]  # one of `LAYOUTS`, or the x and y of each vertex

LAYOUTS = ("auto", "circular")
_BENDS = np.array([0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2])
_WIDEST = 1000  # units


def graph_scene(
    graph: Graph, weight: Callable[[int, int], Weight], shaded: list[list[int]], pos: Layout, seed: int | None
) -> Scene:
    scene = Scene("", labels(graph.names))
    clearance = max(3.4, min(scene.label_width, 7))
    if isinstance(pos, Mapping):
        positions = _scaled(_given(graph, pos), clearance)
    elif choice(pos, LAYOUTS, "layout") == "circular":  # clockwise from the top
        angles = np.linspace(0, 2 * np.pi, graph.n, endpoint=False)
        positions = _scaled(np.c_[np.sin(angles), np.cos(angles)], clearance)
    else:
        positions = stress_layout(graph, clearance, generator(seed))
    at = [(x, y) for x, y in positions.tolist()]
    scene.discs = [Disc(point, v) for v, point in enumerate(at)]
    edges = graph.edges().tolist()
    scene.lines = [Line(at[u], at[v], weight(u, v), _detour(positions, u, v)) for u, v in edges]
    scene.faces = [_around([at[v] for v in members]) for members in shaded]
    return scene


def _given(graph: Graph, pos: Mapping[Any, Any]) -> Array:
    of_vertex, taken = {graph.find(name): point for name, point in pos.items()}, dict[Point, Any]()
    for v, name in enumerate(graph.names):
        try:
            x, y = np.asarray_chkfinite(of_vertex[v], float).reshape(2).tolist()
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError(f"the layout needs two finite numbers for the vertex {name!r}") from None
        if taken.setdefault((x, y), name) is not name:
            raise InputError(f"the layout puts the vertices {taken[x, y]!r} and {name!r} at one point")
    return np.reshape(list(taken), (-1, 2))


def _scaled(points: Array, clearance: float) -> Array:
    """The same shape, large enough for the closest two to have room, within reason."""
    if len(points) < 2:
        return 0 * points
    points = points / 2 - points[0] / 2
    points = points / abs(points).max()
    nearest = gaps(points).min(axis=1)
    usual = max(clearance / np.median(nearest), 2 * clearance * len(points) ** 0.5 / np.ptp(points, 0).max())
    return np.asarray(points * min(np.clip(clearance / nearest.min(), usual, 3 * usual), _WIDEST))


def _detour(positions: Array, u: int, v: int) -> float:
    """The least bend, if a slight one will do, that keeps an edge from seeming to end at a third vertex."""
    points = positions @ (1, 1j)
    way = points[v] - points[u]
    seen = (np.delete(points, (u, v)) - points[u]) / way  # u is at 0, and v at 1
    between = seen[(seen.real > 0) & (seen.real < 1)]
    t, left = between.real, between.imag * abs(way)
    clear = (abs(left - 4 * t * (1 - t) * _BENDS[:, None]) > 1.3).all(axis=1)
    return float(_BENDS[clear.argmax()])


def _around(points: list[Point]) -> list[Point]:
    """The points in the order of a walk around their center."""
    x, y = np.mean(points, axis=0)
    return sorted(points, key=lambda point: math.atan2(point[1] - y, point[0] - x))
