"""The vertices and edges of whatever Python object stands for a graph. No library of theirs is imported."""

import operator
import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain, islice
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from cliquecolor.core import graph6
from cliquecolor.core.arrays import Array, distinct
from cliquecolor.core.errors import InputError

EVIDENCE = 3000  # rows that are looked at to tell what a column holds

_TWO_BY_TWO = "a 2 x 2 array may be a matrix or two edges; give the edges as a list of tuples"
_HEADERS = ("('source', 'target')", "('from', 'to')")
AS_SETS = "; for sets, use Hypergraph"  # ends a message


class Listed(NamedTuple):
    names: Sequence[Hashable]
    edges: Array  # by position in `names`
    arcs: int = 0  # how many had a direction
    weights: int = 0


def is_hypergraph(value: Any) -> bool:
    """Whether this is one of XGI, HyperNetX or Sage."""
    marks = ("add_node_to_edge", "add_simplex", "incidence_dict", "ground_set")
    return any(hasattr(type(value), name) for name in marks)


def listed(graph: Any) -> Listed:
    if isinstance(graph, str | bytes):
        return _from_graph6(graph)
    if is_hypergraph(graph):
        raise InputError(f"this takes a graph, and a {type(graph).__name__} is a hypergraph")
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
        return from_entries(entries.shape, np.stack((entries.row, entries.col), axis=1), entries.data)
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph), np.ma.getmask(graph))
    if isinstance(graph, Mapping) and not isinstance(graph, Set):  # networkx's view of the edges is both
        return _from_mapping(graph)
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
    try:
        number = {name: v for v, name in enumerate(dict.fromkeys(vertices))}
        ends = np.fromiter((number.setdefault(end, len(number)) for pair in pairs for end in pair), np.int32)
    except TypeError as error:
        raise InputError(f"a vertex must be hashable, and this is an {error}") from None
    return Listed(list(number), ends.reshape(-1, 2), len(ends) // 2 * directed)


def _from_mapping(lists: Mapping[Any, Any]) -> Listed:
    for v, row in lists.items():
        if not _is_collection(row):
            raise InputError(f"expected the neighbors of {v!r}, not {row!r:.40}")
    n, rows = len(lists), lists.values()
    if n > 2 and all(len(row) == n and all(str(x) in ("0", "1") for x in row) for row in rows):
        raise InputError("the values are the rows of a matrix, and not neighbors; give them as a list")
    values = [x for row in rows if isinstance(row, Mapping) for x in row.values() if not _is_collection(x)]
    if n > 2 and len(values) >= n * (n - 1) and (matrix := _as_matrix(lists)) is not None:
        return _from_array(matrix)._replace(names=list(lists))
    found = from_neighbors([(v, _finite(row)) for v, row in lists.items()])
    others = found.names[n:]
    if others and all(isinstance(u, tuple) and len(u) == 2 and u[0] in lists for u in others):
        raise InputError(f"{others[0]!r} seems to be a neighbor with its weight; leave the weights out")
    if any(isinstance(x, Number | np.bool_) and not x for x in values):
        raise InputError("a neighbor with the value 0 may be adjacent or not; leave it out, or write 1")
    if len({isinstance(row, Mapping) for row in rows if len(row)}) > 1 or are_keyed_sets(lists):
        cause = "the keys may be vertices, or name fields, columns or sets; give edges as pairs"
        raise InputError(cause + AS_SETS * (n > 2))
    return found


def are_keyed_sets(lists: Mapping[Any, Collection[Any]]) -> bool:
    """Whether the keys may be labels, of sets or of anything else, and not vertices with their neighbors."""
    rows = {str(key): list(map(str, row)) for key, row in islice(lists.items(), EVIDENCE)}
    members, keys = set(chain(*rows.values())), set(map(str, lists))
    are_large = len(rows) > 1 and min(map(len, rows.values())) > 1
    if members and members.isdisjoint(keys):  # as with one side of a bipartite graph
        are_numbers = all(map(str.isdigit, members | keys))
        is_nested = any(isinstance(row, Mapping) for row in lists.values())
        is_unlike = forms(keys).isdisjoint(forms(members))
        return not are_numbers and (is_unlike or are_large or is_nested)
    is_one_sided = any(key not in rows[v] for key, row in rows.items() for v in row if v in rows)
    are_pairs = len(rows) > 2 and all(len(row) == 2 for row in rows.values())
    return are_large and is_one_sided and (are_pairs or any(key in row for key, row in rows.items()))


def forms(names: Iterable[str]) -> set[str]:
    """What tells kinds of names apart: digits, case, blanks, and whether a word is one letter."""
    steps = ((r"[^\W\dA-Z]", "a"), ("[A-Z]", "A"), (r"(?<=[aA])[aA]+", "a"), (r"\d+", "0"))
    text = "\0".join(set(names))
    for pattern, mark in steps:
        text = re.sub(pattern, mark, text)
    return set(text.split("\0"))


def may_be_vertices(column: Sequence[str], *others: Sequence[str]) -> bool:
    """Whether a column may hold vertices as the others do, and not weights, times or labels."""
    values, ends = set(column), set(chain(*others))
    if words := {x for x in values if not re.fullmatch(r"[-+]?[\d.,]++(?:[eE][-+]?\d++)?", x)}:
        return bool(words & ends) or (4 * len(words) > max(len(column), 4) and forms(words) <= forms(ends))
    numbers, known = ({int(x) for x in names if x.isdecimal() and len(x) < 19} for names in (values, ends))
    rows = list(zip(column, *others, strict=True))
    if not known or len(numbers) < len(values) or any(row[0] in row[1:] for row in rows):
        return False
    if len(numbers) == 1:  # all edges have this weight, unless it is the next vertex
        return numbers == {max(known) + 1}
    # Vertices reach about as far as the others. In sorted rows, those of a later column reach further.
    both, margin = numbers | known, (max(known) - min(known)) / 2 + 1
    is_sorted = len(others) == 1 or all((len(x), x) < (len(row[0]), row[0]) for row in rows for x in row[1:])
    is_near = max(numbers) <= max(known) + margin or len(both) > max(both) - min(both)
    return max(numbers) >= max(known) - margin and (is_near or (is_sorted and bool(numbers & known)))


def are_entries(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether rows repeat their values as those of a matrix do, and those of sets do not."""
    repeating = sum(len(set(row)) < len(row) for row in rows)
    are_bits = all(x in (0, 1, "0", "1") for row in rows for x in row)
    return repeating > 0 and (are_bits or 2 * repeating > len(rows) > 2)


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
    names, edges, _, _ = _from_pairs(pairs, (v for v, _ in lists))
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


def _from_rows(rows: list[Any]) -> Listed:
    if not all(map(_is_collection, rows)):
        raise InputError("expected pairs of vertices, the rows of a matrix, or lists of neighbors")
    widths, are_tuples = set(map(len, rows)), all(isinstance(row, tuple | Set) for row in rows)
    if widths != {2} and (bare := as_bare_lists(rows)):
        return bare
    if any(isinstance(row, Mapping) for row in rows):
        raise InputError("expected pairs of vertices, not dicts")
    if any(isinstance(row, Set) and len(row) != 2 for row in rows):
        raise InputError("an edge is a set of two vertices" + AS_SETS)
    is_square = widths == {len(rows)} and all(isinstance(x, Number | np.bool_) for row in rows for x in row)
    if is_square and len(rows) == 2:
        if not are_tuples and list(map(list, rows)) in ([[0, 1], [1, 0]], [[0, 0], [0, 0]]):
            raise InputError(_TWO_BY_TWO)
    elif is_square and (len(rows) != 3 or not are_tuples or set(chain(*rows)) <= {0, 1, np.inf}):
        return _from_array(np.array(rows))
    if not widths <= {2, 3} or (widths == {2, 3} and not are_tuples):
        raise InputError(f"these are neither pairs, nor a square matrix, nor neighbors that agree{AS_SETS}")
    pairs = [tuple(row)[:2] for row in rows]
    if pairs and all(isinstance(u, list | set) and not isinstance(v, list | set) for v, u in pairs):
        return from_neighbors(pairs)
    thirds = [tuple(row)[2] for row in rows if len(row) == 3]
    found = _from_pairs(pairs)._replace(weights=sum(isinstance(x, Number) for x in thirds))
    if len(pairs) > 1 and str(pairs[0]).lower() in _HEADERS and found.edges[1:].min() > 1:
        raise InputError(f"{pairs[0]} may be a header or an edge; leave it out, or else move it further down")
    if not thirds:
        _check_pairs(rows)
    elif all(isinstance(x, Number | str | type(pairs[0][0])) for x in thirds[:EVIDENCE]):
        triples = islice((map(str, row) for row in rows if len(row) == 3), EVIDENCE)
        tails, heads, column = zip(*triples, strict=True)
        is_ragged = widths != {3} and not set(map(str, found.names)).isdisjoint(column)
        if is_ragged or may_be_vertices(column, tails, heads):
            raise InputError("the third values may be weights or vertices; give edges as pairs" + AS_SETS)
    return found


def _check_pairs(rows: Sequence[Collection[Any]]) -> None:
    """Rows of two may be the lists of neighbors of a union of cycles."""
    if bare := as_bare_lists(rows):
        cycles = {frozenset(bare.names[v] for v in edge) for edge in bare.edges.tolist()}
        if cycles != set(map(frozenset, rows)):
            cause = "these rows of two may be edges, or the neighbors of each vertex in turn"
            raise InputError(f"{cause}; give neighbors as a dict, or edges in another order")


def _from_array(array: Array, mask: Any = False) -> Listed:
    if array.shape == (2, 2) and array.dtype.kind in "iuf":
        raise InputError(_TWO_BY_TWO)
    if array.ndim == 2 and array.shape[1] == 2 and array.dtype.kind != "b":
        if np.any(mask):
            raise InputError("an end of an edge is masked; leave its row out")
        _check_pairs(pairs := array.tolist())
        return _from_pairs(pairs)
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        found = f"{array.shape} of {array.dtype}"
        raise InputError(f"expected a square matrix of numbers or rows of two, not {found}")
    array = np.where(mask, np.inf, array) if np.any(mask) else array
    return from_entries(array.shape, np.argwhere(array), array[array != 0])


def from_entries(shape: tuple[int, ...], places: Array, values: Array) -> Listed:
    """From the entries of a matrix. Zero and infinity are no edge."""
    n, columns = shape
    if n != columns:
        raise InputError(f"a matrix of {n} rows and {columns} columns is not square, so it is no graph")
    if (values != values).any():
        raise InputError("the matrix has an entry that is NaN; write 0 for no edge")
    present, is_beside = (values != 0) & ~np.isinf(values), places[:, 0] != places[:, 1]
    edges, arcs = fold(places[present])
    is_entry = is_beside & (values != 0)
    beside = values[is_entry]
    is_triangle = len(beside) == n * (n - 1) // 2 and len(distinct(np.sign(np.diff(places[is_entry])))) == 1
    if is_triangle or len(beside) == n * (n - 1):
        if cause := no_edge_mark(beside.real):
            raise InputError(cause)
    elif np.isinf(beside).any():
        raise InputError("beside infinite or masked entries, 0 may be a weight or mean no edge; use one mark")
    if (loops := np.count_nonzero(present & ~is_beside)) and (values[present] == 1).all():
        sums = [set(np.bincount(ends, minlength=n)) for ends in places[present].T]
        if {2} in sums or (min(map(len, sums)) == 1 and (loops < n or arcs)):
            cause = "this may be an incidence matrix, or an adjacency matrix with loops"
            raise InputError(f"{cause}; list its edges or sets, or else clear its diagonal")
    return Listed(range(n), edges, arcs, int(np.count_nonzero(values[present] != 1)))


def no_edge_mark(entries: Array) -> str | None:
    """Why a matrix without zeros beside its diagonal is refused: a value stands out, as -1 and 999 do."""
    if len(values := distinct(entries)) < 2 or np.isinf(values).any():
        return None
    is_low, is_round = values[0] < 0 <= values[1], re.fullmatch("99+|100+", f"{values[-1]:.15g}")
    cause = f"no entry is 0, so {values[0 if is_low else -1]:.15g} may be a weight or mean no edge"
    stands_out = is_low or is_round or values[-1] >= 2 * values[-2] > 0
    return f"{cause}; write 0 for no edge, or else 1 for each edge" if stands_out else None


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
