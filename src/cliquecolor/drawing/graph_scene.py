"""A graph, with its larger forbidden sets shaded if they are few."""

import math
from collections.abc import Callable, Collection
from itertools import permutations

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.drawing.scene import Disc, Line, Point, Scene, Weight, labels
from cliquecolor.drawing.stress import stress_layout
from cliquecolor.families.instance import generator

_CROWDED = 200  # edges
_BENDS = np.array([0, 0.5, -0.5, 1, -1, 1.5, -1.5, 2, -2])


def graph_scene(family: Family, marked: Collection[int], seed: int | None, limits: Limits) -> Scene:
    graph = family.graph
    usual: Weight = "faint" if graph.m > _CROWDED else "plain"
    shaded = _few_cliques(family, limits) if graph.m <= _CROWDED else []
    return _scene(graph, lambda u, v: "marked" if u in marked and v in marked else usual, shaded, seed)


def witness_scene(graph: Graph, sets: list[list[int]], alone: bool, seed: int | None) -> Scene:
    """The edges in none of its sets are faint."""
    pairs = {pair for members in sets for pair in permutations(members, 2)}
    own: Weight = "plain" if alone else "strong"
    large = [members for members in sets if len(members) > 2]
    shaded = large if len(large) <= 2 * graph.n else []
    return _scene(graph, lambda u, v: own if (u, v) in pairs else "faint", shaded, seed)


def _scene(
    graph: Graph, weight: Callable[[int, int], Weight], shaded: list[list[int]], seed: int | None
) -> Scene:
    scene = Scene("", labels(graph.names))
    clearance = max(3.4, min(scene.label_width, 7))
    positions = stress_layout(graph, clearance, generator(seed))
    at = [(x, y) for x, y in positions.tolist()]
    scene.discs = [Disc(point, v) for v, point in enumerate(at)]
    edges = graph.edges().tolist()
    scene.lines = [Line(at[u], at[v], weight(u, v), _detour(positions, u, v)) for u, v in edges]
    scene.faces = [_around([at[v] for v in members]) for members in shaded]
    return scene


def _detour(positions: Array, u: int, v: int) -> float:
    """The least bend, if a slight one will do, that keeps an edge from seeming to end at a third vertex."""
    points = positions @ (1, 1j)
    way = points[v] - points[u]
    seen = (np.delete(points, (u, v)) - points[u]) / way  # u is at 0, and v at 1
    between = seen[(seen.real > 0) & (seen.real < 1)]
    t, left = between.real, between.imag * abs(way)
    clear = (abs(left - 4 * t * (1 - t) * _BENDS[:, None]) > 1.3).all(axis=1)
    return float(_BENDS[clear.argmax()])


def _few_cliques(family: Family, limits: Limits) -> list[list[int]]:
    """The forbidden sets of three or more vertices, unless shading them all would hide them."""
    graph = family.graph
    cliques, finished = family.find(limits, cap=graph.m + graph.n + 1)
    large = cliques.select(cliques.sizes > 2)
    return large.tolist() if finished and len(large) <= graph.n else []


def _around(points: list[Point]) -> list[Point]:
    """The points in the order of a walk around their center."""
    x, y = np.mean(points, axis=0)
    return sorted(points, key=lambda point: math.atan2(point[1] - y, point[0] - x))
