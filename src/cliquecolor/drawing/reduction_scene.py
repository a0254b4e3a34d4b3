"""A reduction in rows by role, as in the paper's figures. The deletion set is shaded."""

from collections.abc import Collection
from typing import Any

import numpy as np

from cliquecolor.core.arrays import Array, owners
from cliquecolor.drawing.scene import Box, Disc, Line, Note, Point, Scene, Weight, labels
from cliquecolor.reductions.reduction import Reduction, Role

_PITCH = 3.0
_GADGET = (Role.SELECTOR, Role.MYCIELSKI, Role.TWIN)
_LEGS = (Role.CLAUSE_MIDDLE, Role.BLOCKER)


def reduction_scene(reduction: Reduction[Any], marked: Collection[int]) -> Scene:
    graph, role = reduction.graph, reduction.role_of
    deleted = np.ones(graph.n, np.bool_)
    deleted[reduction.forest] = False
    scene = Scene(f"The deletion set, shaded, has {deleted.sum()} of {graph.n} vertices", labels(graph.names))
    if not graph.n:
        return scene
    rows = _rows(reduction, deleted)
    at = _place(reduction, rows, deleted)
    scene.discs = [Disc(point, v) for v, point in enumerate(at)]

    left, right = min(x for x, _ in at) - 2, max(x for x, _ in at) + 2
    for row in rows:
        names = dict.fromkeys(Role(code).label for code in role[row].tolist())
        scene.notes.append(Note((left - 1, at[row[0]][1]), ", ".join(names)))
    for part in (deleted & np.isin(role, _GADGET), deleted & ~np.isin(role, _GADGET)):
        if heights := [at[v][1] for v in np.flatnonzero(part)]:
            scene.boxes.append(Box((left, min(heights) - 2), (right, max(heights) + 2), hides_lines=False))

    for u, v in graph.edges().tolist():
        weight: Weight = "plain" if deleted[u] == deleted[v] else "faint"
        weight = "marked" if u in marked and v in marked else weight
        start, end = sorted((at[u], at[v]))
        rise = _rise(start, end, at)
        scene.lines.append(Line(start, end, weight, -rise if role[u] in _GADGET else rise))
    return scene


def _rows(reduction: Reduction[Any], deleted: Array) -> list[Array]:
    """The vertices of each row, from the top."""
    role, graph = reduction.role_of, reduction.graph
    shadow = np.zeros(graph.n, np.bool_)
    shadow[graph.indices[role[owners(graph.indptr)] == Role.SELECTOR]] = True
    rows = (
        role == Role.COVER,
        np.isin(role, (Role.VARIABLE, Role.REFERENCE, Role.ORIGINAL)) & deleted,
        np.isin(role, (Role.CLAUSE_END, Role.PATH, Role.ORIGINAL)) & ~deleted,
        np.isin(role, _LEGS),
        role == Role.SELECTOR,
        (role == Role.MYCIELSKI) & shadow,
        (role == Role.MYCIELSKI) & ~shadow,
        role == Role.TWIN,
    )
    return [np.flatnonzero(row) for row in rows if row.any()]


def _place(reduction: Reduction[Any], rows: list[Array], deleted: Array) -> list[Point]:
    role, q = reduction.role_of, reduction.k
    x = _along_forest(reduction)
    width = max(x.max(), 1.7 * _PITCH * max((len(row) for row in rows if deleted[row[0]]), default=1))
    x = (x + 0.5 * _PITCH) * width / (x.max() + _PITCH) if width > x.max() else x
    y = np.zeros(len(x))
    level = 0.0
    for row in rows:
        kind, places = role[row[0]], np.arange(len(row))
        local = kind in (*_LEGS, Role.MYCIELSKI, Role.TWIN)  # its edges go to the row just above
        level -= 2 * _PITCH if local else max(3 * _PITCH, width / 7)
        y[row] = level
        if kind in _GADGET:
            each = len(row) // q
            copy, place = np.divmod(places, each)
            x[row] = (copy + 0.5) * width / q + (place - (each - 1) / 2) * 1.4 * _PITCH
        elif kind == Role.COVER:
            x[row] = width / 2 + (places - 0.5) * 2 * _PITCH
        elif deleted[row[0]]:
            x[row] = (places + 0.5) * width / len(row)
    return list(zip(x.tolist(), y.tolist(), strict=True))


def _along_forest(reduction: Reduction[Any]) -> Array:
    """The abscissas of the forest. Its trees stand apart, and a first blocker is right under its owner."""
    graph, role = reduction.graph, reduction.role_of
    x = np.zeros(graph.n)
    tree: list[int] = []
    for v in reduction.forest[role[reduction.forest] != Role.COVER].tolist():
        if not tree:
            tree = [v]
        elif not np.isin(graph.neighbors(v), tree).any():
            x[v], tree = x[tree[-1]] + 1.5 * _PITCH, [v]
        else:
            x[v] = x[tree[-1]] + (0 if role[v] == Role.BLOCKER != role[tree[-1]] else _PITCH)
            tree.append(v)
    return x


def _rise(start: Point, end: Point, at: list[Point]) -> float:
    """How high an edge arches, to pass the vertices between its ends in their row."""
    (left, y), (right, other_y) = start, end
    blocked = y == other_y and any(height == y and left < x < right for x, height in at)
    return 1.2 + (right - left) / 12 if blocked else 0
