"""Where the vertices of a graph go: by stress majorization, component by component.

Stress is how far distances in the plane are from those in the graph (Gansner, Koren and North). The layouts
of networkx that do as well need SciPy or Graphviz.
"""

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph

_ROUNDS = 200
_EDGE_LENGTH = 7.0


def stress_layout(graph: Graph, clearance: float, rng: np.random.Generator) -> Array:
    """A row (x, y) for each vertex. Two vertices are about `clearance` apart at least."""
    distance = np.where(np.eye(graph.n), 0, np.inf).astype(np.float32)
    u, v = graph.edges().T
    distance[u, v] = distance[v, u] = 1
    for via in range(graph.n):
        np.minimum(distance, distance[:, via, None] + distance[via], out=distance)
    reached = np.unique(np.isfinite(distance), axis=0)[::-1]
    components = sorted(map(np.flatnonzero, reached), key=len, reverse=True)
    shapes = [_spread(_least_stress(distance[np.ix_(part, part)], rng), clearance) for part in components]
    positions, gap = np.zeros((graph.n, 2)), clearance + 1
    row_width = 1.3 * sum(np.prod(np.ptp(shape, axis=0) + gap) for shape in shapes) ** 0.5
    x = y = bottom = 0.0
    for part, shape in zip(components, shapes, strict=True):  # side by side, in rows that fill a rectangle
        if x >= row_width:
            x, y = 0, bottom
        positions[part] = shape - (shape[:, 0].min() - x, shape[:, 1].max() - y)
        x, bottom = positions[part, 0].max() + gap, min(bottom, positions[part, 1].min() - gap)
    return positions


def gaps(points: Array) -> Array:
    """The distances between all points, with infinity from each to itself."""
    apart = np.hypot(points[:, 0, None] - points[:, 0], points[:, 1, None] - points[:, 1])
    np.fill_diagonal(apart, np.inf)
    return np.asarray(np.maximum(apart, 1e-9))


def _least_stress(distance: Array, rng: np.random.Generator) -> Array:
    """The best of several runs on a connected graph, with its long axis level."""
    n = len(distance)
    if n == 1:
        return np.zeros((1, 2))
    closeness = 1 / (distance + np.diag([np.inf] * n))
    inverse_laplacian = np.linalg.inv(np.diag((closeness**2).sum(axis=1)) - closeness**2 + 1)

    def majorize(points: Array) -> Array:
        for _ in range(_ROUNDS):
            pull = closeness / gaps(points)
            points = inverse_laplacian @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        return points

    def stress(points: Array) -> float:
        return float(((np.nan_to_num(gaps(points), posinf=0) * closeness - 1) ** 2).sum())

    starts = [_classical_scaling(distance) + rng.normal(0, 0.05, (n, 2))]
    starts += [rng.normal(size=(n, 2)) for _ in range(min(15, 200 // n))]
    best = min(map(majorize, starts), key=stress)
    return np.asarray(best @ np.linalg.svd(best, full_matrices=False)[2].T)


def _classical_scaling(distance: Array) -> Array:
    centering = np.eye(len(distance)) - 1 / len(distance)
    values, vectors = np.linalg.eigh(-0.5 * centering @ distance**2 @ centering)
    return np.asarray(vectors[:, -2:] * np.sqrt(np.abs(values[-2:])))


def _spread(points: Array, clearance: float) -> Array:
    """Scale the layout until most vertices have room, and push the rest apart."""
    points = points * max(_EDGE_LENGTH, 1.15 * clearance / np.median(gaps(points).min(axis=1)))
    for _ in range(_ROUNDS):
        push = np.maximum(clearance / gaps(points) - 1, 0) / 3
        if push.max() < 0.005:
            break
        points = points + push.sum(axis=1)[:, None] * points - push @ points
    return points
