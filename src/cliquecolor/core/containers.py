"""The vertices and edges of whatever Python object stands for a graph. No library of theirs is imported."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from cliquecolor.core import graph6
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError

_TWO_BY_TWO = "a 2 x 2 array may be a matrix or two edges; give the edges as a list of tuples"


class Listed(NamedTuple):
    names: Sequence[Hashable]
    edges: Array  # by position in `names`
    arcs: int = 0  # how many had a direction
    weights: int = 0


def listed(graph: Any) -> Listed:
    if isinstance(graph, str | bytes):
        return _from_graph6(graph)
    if hasattr(graph, "get_edgelist"):  # igraph
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        edges = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
        names = names if len(set(names)) == len(names) else range(len(names))
        return Listed(names, edges, len(edges) * graph.is_directed())
    if hasattr(graph, "node_indices"):  # rustworkx
        return _from_pairs(graph.edge_list(), graph.node_indices(), hasattr(graph, "in_degree"))
    if hasattr(graph, "edge_iterator"):  # Sage
        return _from_pairs(graph.edge_iterator(labels=False), graph.vertex_iterator(), graph.is_directed())
    if hasattr(graph, "is_directed") and hasattr(graph, "edges"):  # networkx
        return _from_pairs(graph.edges(), graph, graph.is_directed())
    if hasattr(graph, "tocoo"):  # SciPy
        entries = graph.tocoo(copy=True)
        entries.sum_duplicates()
        return _from_entries(entries.shape, np.stack((entries.row, entries.col), axis=1), entries.data)
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph))
    if isinstance(graph, Mapping) and not isinstance(graph, Set):  # networkx's view of the edges is both
        return from_neighbors(graph.items())
    if isinstance(graph, Iterable):
        return _from_rows(list(graph))
    raise InputError(f"expected a graph, a matrix, pairs or a dict of neighbors, not {type(graph).__name__}")


def _from_graph6(text: str | bytes) -> Listed:
    line = text.encode(errors="replace") if isinstance(text, str) else text
    try:
        n, edges = graph6.decode(line)
    except InputError as error:
        raise InputError(f"as graph6, {error.cause}; to read a file, call read_graph") from None
    return Listed(range(n), edges, len(edges) * (b"&" in line))


def _from_pairs(pairs: Iterable[Any], vertices: Iterable[Hashable] = (), directed: bool = False) -> Listed:
    number = {name: v for v, name in enumerate(vertices)}
    try:
        ends = np.fromiter((number.setdefault(end, len(number)) for pair in pairs for end in pair), np.int32)
    except TypeError as error:
        raise InputError(f"a vertex must be hashable, and this is an {error}") from None
    return Listed(list(number), ends.reshape(-1, 2), len(ends) // 2 * directed)


def from_neighbors(lists: Collection[tuple[Hashable, Any]]) -> Listed:
    """From each vertex with its neighbors. An edge may be listed at one end, or at both."""
    for v, neighbors in lists:
        if not _is_collection(neighbors):
            raise InputError(f"expected the neighbors of {v!r}, not {neighbors!r:.40}")
    pairs = ((v, u) for v, neighbors in lists for u in neighbors)
    names, edges, _, _ = _from_pairs(pairs, dict.fromkeys(v for v, _ in lists))
    return Listed(names, fold(edges)[0])


def as_bare_lists(rows: Sequence[Collection[Any]]) -> Listed | None:
    """If row i has the neighbors of vertex i, counted from 0 or from 1, and each lists the other back."""
    if not all(type(v) is int and 0 <= v <= len(rows) for row in rows for v in row) or not any(rows):
        return None
    for base in (0, 1):
        arcs = {(v, u) for v, row in enumerate(rows, base) for u in row}
        if len(arcs) == sum(map(len, rows)) and all(u != v and (u, v) in arcs for v, u in arcs):
            return from_neighbors(list(enumerate(rows, base)))
    return None


def _from_rows(rows: list[Any]) -> Listed:
    if not all(map(_is_collection, rows)):
        raise InputError("expected pairs of vertices, the rows of a matrix, or lists of neighbors")
    widths, are_tuples = set(map(len, rows)), all(isinstance(row, tuple | Set) for row in rows)
    is_square = widths == {len(rows)} and all(isinstance(x, Number | np.bool_) for row in rows for x in row)
    if is_square and len(rows) == 2:
        if not are_tuples and list(map(list, rows)) in ([[0, 1], [1, 0]], [[0, 0], [0, 0]]):
            raise InputError(_TWO_BY_TWO)
    elif is_square and (len(rows) != 3 or not are_tuples or {x for row in rows for x in row} <= {0, 1}):
        return _from_array(np.array(rows))
    if widths != {2} and (bare := as_bare_lists(rows)):
        return bare
    if not widths <= {2, 3} or (widths == {2, 3} and not are_tuples):
        raise InputError("these are neither pairs, nor a square matrix, nor lists of neighbors that agree")
    pairs = [tuple(row)[:2] for row in rows]
    if pairs and all(isinstance(u, list | set) and not isinstance(v, list | set) for v, u in pairs):
        return from_neighbors(pairs)
    weights = sum(len(row) == 3 and isinstance(tuple(row)[2], Number) for row in rows)
    return _from_pairs(pairs)._replace(weights=weights)


def _from_array(array: Array) -> Listed:
    if array.shape == (2, 2) and array.dtype.kind in "iuf":
        raise InputError(_TWO_BY_TWO)
    if array.ndim == 2 and array.shape[1] == 2 and array.dtype.kind != "b":
        return _from_pairs(array.tolist())
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise InputError(
            f"expected a square matrix of numbers or rows of two, not {array.shape} of {array.dtype}"
        )
    return _from_entries(array.shape, np.argwhere(array), array[array != 0])


def _from_entries(shape: tuple[int, ...], places: Array, values: Array) -> Listed:
    if shape[0] != shape[1]:
        raise InputError(
            f"a matrix of {shape[0]} rows and {shape[1]} columns is not square, so it is no graph"
        )
    if (values != values).any():
        raise InputError("the matrix has an entry that is NaN; write 0 for no edge")
    return Listed(
        range(shape[0]), *fold(places[values != 0]), int(np.isin(values, (0, 1), invert=True).sum())
    )


def _is_collection(value: Any) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes)


def fold(entries: Array) -> tuple[Array, int]:
    """The entries of a matrix with each symmetric pair as one edge, and how many edges have a direction."""
    tails, heads = entries.T.astype(np.int64)
    above, below = tails < heads, tails > heads
    if not above.any() or not below.any():  # a triangle stands for the whole
        return entries, 0
    mirrored = np.isin((heads << 32 | tails)[below], (tails << 32 | heads)[above])
    arcs = int(above.sum() + below.sum() - 2 * mirrored.sum())
    below[below] = mirrored
    return entries[~below], max(arcs, 0)
