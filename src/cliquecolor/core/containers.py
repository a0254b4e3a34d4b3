"""The vertices and edges of whatever Python object stands for a graph. No library of theirs is imported."""

import operator
import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cliquecolor.core import graph6
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError, InputWarning

Warn: TypeAlias = Callable[[str], None]

_TWO_BY_TWO = "a 2 x 2 array may be a matrix or two edges; give the edges as a list of tuples"
_HEADERS = ("('source', 'target')", "('from', 'to')")
_FIELDS = ({"nodes", "edges"}, {"vertices", "edges"}, {"nodes", "links"}, {"source", "target"})


class Listed(NamedTuple):
    names: Sequence[Hashable]
    edges: Array  # by position in `names`
    arcs: int = 0  # how many had a direction
    weights: int = 0


def _warn(cause: str) -> None:
    warnings.warn(cause, InputWarning, stacklevel=2)


def listed(graph: Any, warn: Warn = _warn) -> Listed:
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
        if len(graph.shape) != 2:
            raise InputError(f"expected a square matrix, not a sparse array of the shape {graph.shape}")
        entries = graph.tocoo(copy=True)
        entries.sum_duplicates()
        return from_entries(entries.shape, np.stack((entries.row, entries.col), axis=1), entries.data, warn)
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph), warn, np.ma.getmask(graph))
    if isinstance(graph, Mapping) and not isinstance(graph, Set):  # networkx's view of the edges is both
        return _from_mapping(graph, warn)
    if isinstance(graph, Iterable):
        return _from_rows(list(graph), warn)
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


def _from_mapping(lists: Mapping[Any, Any], warn: Warn) -> Listed:
    for v, row in lists.items():
        if not _is_collection(row):
            raise InputError(f"expected the neighbors of {v!r}, not {row!r:.40}")
    n, rows = len(lists), lists.values()
    if n < 5 and not any(isinstance(u, str) and u in lists for row in rows for u in row):
        _doubt_keys(lists, warn)
    if n > 2 and all(len(row) == n and all(str(x) in ("0", "1") for x in row) for row in rows):
        raise InputError("the values are the rows of a matrix, and not neighbors; give them as a list")
    values = [x for row in rows if isinstance(row, Mapping) for x in row.values() if not _is_collection(x)]
    if n > 2 and len(values) >= n * (n - 1) and (matrix := _as_matrix(lists)) is not None:
        return _from_array(matrix, warn)._replace(names=list(lists))
    found = from_neighbors([(v, _finite(row)) for v, row in lists.items()])
    others = found.names[n:]
    if others and all(isinstance(u, tuple) and len(u) == 2 and u[0] in lists for u in others):
        raise InputError(f"{others[0]!r} seems to be a neighbor with its weight; leave the weights out")
    if any(isinstance(x, Number | np.bool_) and not x for x in values):
        warn("neighbors with the value 0 were read as edges; if they are none, leave them out")
    if 2 < n < len(found.edges) and all(isinstance(row, Sequence) and len(row) == 2 for row in rows):
        warn("each pair was read as the neighbors of its key; if the pairs are the edges, give just those")
    return found


def _doubt_keys(lists: Mapping[Any, Any], warn: Warn) -> None:
    """A few words that are nobody's neighbors may be fields, columns, or a wrapper around the graph."""
    if any(fields <= lists.keys() for fields in _FIELDS):
        raise InputError("the keys of this dict are fields, and not vertices; give the edges as pairs")
    words = {key: row for key, row in lists.items() if isinstance(key, str)}
    for key, row in words.items():
        nested = [x for x in row.values() if _is_collection(x)] if isinstance(row, Mapping) else []
        if nested and ("edges" in row or any(isinstance(u, int | str) and u in row for u in chain(*nested))):
            raise InputError(f"the graph seems to be under the key {key!r}; give what is there")
    if len(words) == 2 == len(lists) and min(map(len, words.values())) == max(map(len, words.values())) > 2:
        warn("the two keys were read as vertices; if they head the ends of the edges, zip their values")


def _finite(row: Collection[Any]) -> Collection[Any]:
    if not isinstance(row, Mapping):
        return row
    return [u for u, weight in row.items() if not (isinstance(weight, float) and np.isinf(weight))]


def _as_matrix(table: Mapping[Any, Any]) -> Array | None:
    """A dict of dicts in which no pair is missing, unless its entries are labels, as None is in Sage."""
    if not all(isinstance(row, Mapping) and row.keys() <= table.keys() for row in table.values()):
        return None
    try:
        matrix = np.array([[row.get(u) or 0 for u in table] for row in table.values()], float)
    except (TypeError, ValueError, OverflowError):
        return None
    return None if all(x is None for row in table.values() for x in row.values()) else matrix


def from_neighbors(lists: Collection[tuple[Hashable, Iterable[Any]]]) -> Listed:
    """From each vertex with its neighbors. An edge may be listed at one end, or at both."""
    pairs = ((v, u) for v, neighbors in lists for u in neighbors)
    names, edges, _, _ = _from_pairs(pairs, dict.fromkeys(v for v, _ in lists))
    return Listed(names, fold(edges)[0])


def as_bare_lists(rows: Sequence[Collection[Any]]) -> Listed | None:
    """If row i has the neighbors of vertex i, counted from 0 or from 1, and each lists the other back."""
    for base in (0, 1):
        vertices = range(base, base + len(rows))
        try:
            # The first rows tell at once for nearly all that is something else.
            first = [(v, vertices.index(operator.index(u))) for v in vertices[:9] for u in rows[v - base]]
            if not all(v in map(operator.index, rows[place]) for v, place in first):
                continue
            arcs = [(v, operator.index(u)) for v, row in enumerate(rows, base) for u in row]
        except (TypeError, ValueError):
            continue
        known = set(arcs)
        if arcs and len(known) == len(arcs) and all(u != v and (u, v) in known for v, u in arcs):
            return Listed(vertices, fold(np.array(arcs, np.int32) - base)[0])
    return None


def _from_rows(rows: list[Any], warn: Warn) -> Listed:
    if not all(map(_is_collection, rows)):
        raise InputError("expected pairs of vertices, the rows of a matrix, or lists of neighbors")
    widths, are_tuples = set(map(len, rows)), all(isinstance(row, tuple | Set) for row in rows)
    if widths != {2} and (bare := as_bare_lists(rows)):
        return bare
    if any(isinstance(row, Mapping) for row in rows):
        raise InputError("expected pairs of vertices, not dicts")
    if any(isinstance(row, Set) and len(row) != 2 for row in rows):
        raise InputError("an edge is a set of two vertices; for other sets, use Hypergraph(sets)")
    is_square = widths == {len(rows)} and all(isinstance(x, Number | np.bool_) for row in rows for x in row)
    if is_square and len(rows) == 2:
        if not are_tuples and list(map(list, rows)) in ([[0, 1], [1, 0]], [[0, 0], [0, 0]]):
            raise InputError(_TWO_BY_TWO)
    elif is_square and (len(rows) != 3 or not are_tuples or set(chain(*rows)) <= {0, 1, np.inf}):
        return _from_array(np.array(rows), warn)
    if not widths <= {2, 3} or (widths == {2, 3} and not are_tuples):
        raise InputError("these are neither pairs, nor a square matrix, nor lists of neighbors that agree")
    pairs = [tuple(row)[:2] for row in rows]
    if pairs and all(isinstance(u, list | set) and not isinstance(v, list | set) for v, u in pairs):
        return from_neighbors(pairs)
    thirds = [tuple(row)[2] for row in rows if len(row) == 3]
    found = _from_pairs(pairs)._replace(weights=sum(isinstance(x, Number) for x in thirds))
    if len(pairs) > 1 and str(pairs[0]).lower() in _HEADERS and found.edges[1:].min() > 1:
        warn(f"{pairs[0]} was read as an edge; if it is a header, leave it out")
    if rows and not thirds:
        _doubt_pairs(rows, warn, refuse=isinstance(rows[0], list))
    elif all(isinstance(x, int | str) for x in thirds):
        shared = set(thirds).intersection(found.names)  # one number may be a weight that all edges have
        if len(shared) > 1 or any(isinstance(x, str) for x in shared):
            warn("the third value of each row was read as a weight; if it is a vertex, this is a Hypergraph")
    return found


def _doubt_pairs(rows: Sequence[Collection[Any]], warn: Warn, refuse: bool = False) -> None:
    """Rows of two may be the lists of neighbors of a union of cycles."""
    if bare := as_bare_lists(rows):
        cycles = {frozenset(bare.names[v] for v in edge) for edge in bare.edges.tolist()}
        if cycles != set(map(frozenset, rows)):
            cause = "these rows of two may be edges, or the neighbors of each vertex in turn"
            if refuse:
                raise InputError(f"{cause}; give neighbors as a dict, or edges in another order")
            warn(f"{cause}, and were read as edges; give neighbors as a dict")


def _from_array(array: Array, warn: Warn, mask: Any = False) -> Listed:
    if array.shape == (2, 2) and array.dtype.kind in "iuf":
        raise InputError(_TWO_BY_TWO)
    if array.ndim == 2 and array.shape[1] == 2 and array.dtype.kind != "b":
        if np.any(mask):
            raise InputError("an end of an edge is masked; leave its row out")
        _doubt_pairs(pairs := array.tolist(), warn)
        return _from_pairs(pairs)
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise InputError(
            f"expected a square matrix of numbers or rows of two, not {array.shape} of {array.dtype}"
        )
    array = np.where(mask, np.inf, array) if np.any(mask) else array
    return from_entries(array.shape, np.argwhere(array), array[array != 0], warn)


def from_entries(shape: tuple[int, ...], places: Array, values: Array, warn: Warn) -> Listed:
    """From the entries of a matrix. Zero and infinity are no edge."""
    n, columns = shape
    if n != columns:
        raise InputError(f"a matrix of {n} rows and {columns} columns is not square, so it is no graph")
    if (values != values).any():
        raise InputError("the matrix has an entry that is NaN; write 0 for no edge")
    beside = values[(places[:, 0] != places[:, 1]) & (values != 0)]
    if np.isinf(beside).any():
        if len(beside) < n * (n - 1):
            warn("entries that are 0 were read as no edge, as were those that are infinite or masked")
    elif len(beside) == n * (n - 1) and len(kinds := np.unique(beside.real)) > 1:
        mark = kinds[0] if kinds[0] < 0 else kinds[-1]
        warn(f"no entry is 0, so all vertices are adjacent; if {mark:.15g} means no edge, write 0 for it")
    elif len(beside) < len(values) and any(set(np.bincount(ends, minlength=n)) == {2} for ends in places.T):
        warn("this was read as an adjacency matrix, but may be an incidence matrix; if so, give its edges")
    present = (values != 0) & ~np.isinf(values)
    return Listed(range(n), *fold(places[present]), int(np.count_nonzero(values[present] != 1)))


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
