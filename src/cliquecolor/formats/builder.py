"""From what a file lists to a simple graph: vertices are numbered, and what is dropped is counted."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import TypeVar

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, dropped
from cliquecolor.core.graph6 import MAX_VERTICES
from cliquecolor.formats.text.document import Document, excerpt

T = TypeVar("T")

MAX_NESTING = 100

_BLOCK = 1 << 15
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_WHOLE_NUMBER = re.compile(r"[-+]?[0-9]{1,100}(?:\.0*|(?:\.[0-9]*)?[eE]\+[0-9]{2})?")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\ufeff"))


def check_order(document: Document, n: int, line: int | None) -> None:
    """Refuse an announced number of vertices before anything is allocated for them."""
    if n > MAX_VERTICES:
        raise document.error(f"{n:,} vertices are over the limit of {MAX_VERTICES:,}", line)


def too_deep(document: Document, line: int) -> InputError:
    return document.error(f"the nesting is over the limit of {MAX_NESTING} levels", line)


def build(
    document: Document, names: Sequence[Hashable], edges: Array, *, arcs: int = 0, weights: int = 0
) -> Graph:
    """The graph with these edges, of which `arcs` had a direction and `weights` a weight."""
    if document.order is not None:
        names, edges = _with_all_vertices(document, document.order, names, edges)
    graph = Graph.from_edges(len(names), edges, names, document.name)
    if document.size is not None and document.size not in (len(edges), graph.m, 2 * graph.m):
        cause = f"the first lines announce {document.size} edges, but there are {len(edges)}"
        raise document.miscounted(cause, len(edges) < document.size)
    if message := dropped(graph, edges, arcs, weights):
        document.warn(message)
    return graph


def _with_all_vertices(
    document: Document, n: int, names: Sequence[Hashable], edges: Array
) -> tuple[Sequence[Hashable], Array]:
    """The vertices 1..n or 0..n-1, if the edges name only some of those."""
    check_order(document, n, 1)
    if len(names) > n:
        raise document.error(f"the first lines announce {n} vertices, but there are {len(names)}", 1)
    numbers = [name for name in names if isinstance(name, int)] if len(names) < n else []
    base = int(0 not in numbers)
    if len(names) < n and len(numbers) == len(names) and all(base <= v < base + n for v in numbers):
        if len(edges) == n:
            document.warn(f"{n} was read as the number of vertices, though it may count the edges")
        return range(base, base + n), np.array(numbers, np.int64)[edges] - base
    if len(names) < n:
        document.warn(f"the first lines announce {n} vertices, but only {len(names)} are named")
    return names, edges


def from_one_or_zero(document: Document, read: Callable[[int], T]) -> T:
    """What `read` gives if the vertices are numbered from 1, or else from 0. A fault is that of the first."""
    try:
        return read(1)
    except InputError as error:
        if not error.cause.endswith("not '0'"):
            raise
        try:
            found = read(0)
        except InputError:
            raise error from None
        document.warn("the vertices are numbered from 0, and not from 1", error.line)
        return found


def renumber(edges: Array) -> tuple[Sequence[int], Array]:
    """The numbers that occur in the edges, ascending, and the edges, overwritten, as positions among them."""
    if not edges.size:
        return range(0), edges
    if int(edges.max()) > 8 * edges.size:
        values, inverse = np.unique(edges, return_inverse=True)
        return values.tolist(), inverse.reshape(-1, 2).astype(np.int32)
    occurs = np.zeros(int(edges.max()) + 1, np.bool_)
    for start in range(0, len(edges), _BLOCK):  # as an index, int32 is copied to int64
        occurs[edges[start : start + _BLOCK]] = True
    values = np.flatnonzero(occurs)
    positions = np.cumsum(occurs, dtype=np.int32) - 1
    for start in range(0, len(edges), _BLOCK):
        edges[start : start + _BLOCK] = positions[edges[start : start + _BLOCK]]
    is_range = values[-1] - values[0] + 1 == len(values)
    return range(values[0], values[-1] + 1) if is_range else values.tolist(), edges


def build_named(
    document: Document, names: list[str], edges: Array, *, arcs: int = 0, weights: int = 0
) -> Graph:
    """`build` for names that are text."""
    return build(document, *integers_in_order(document, names, edges), arcs=arcs, weights=weights)


def integers_in_order(document: Document, names: list[str], uses: Array) -> tuple[Sequence[Hashable], Array]:
    """Names that all spell integers become integers, in ascending order. `uses` are places among them."""
    if not all(map(_INTEGER.fullmatch, names)):
        _warn_of_lookalikes(document, names)
        return names, uses
    values = list(map(int, names))
    order = sorted(range(len(values)), key=values.__getitem__)
    position = np.empty(len(values), np.int32)
    position[order] = np.arange(len(values))
    return [values[v] for v in order], position[uses]


def _warn_of_lookalikes(document: Document, names: list[str]) -> None:
    """Names such as 01 and 1, or Bob and BOB, stay apart, but may well have been meant as one."""
    is_plain = all(map(str.isascii, names)) and not any(map(_WHOLE_NUMBER.fullmatch, names))
    hashes = np.fromiter(map(hash, map(str.lower if is_plain else _likeness, names)), np.int64, len(names))
    hashes.sort()
    if np.diff(hashes).all():  # far leaner than a set of the names
        return
    seen: dict[object, str] = {}
    for name in names:
        if (other := seen.setdefault(_likeness(name), name)) != name:
            document.warn(f"{excerpt(other)} and {excerpt(name)} were read as two different vertices")
            return


def _likeness(name: str) -> object:
    if not name.isascii():
        name = " ".join(unicodedata.normalize("NFKC", name).translate(_INVISIBLE).split())
    if _WHOLE_NUMBER.fullmatch(name):
        return Decimal(name)
    return name.lower() if len(name) > 1 else name


def labels_or_ids(document: Document, labels: list[str], ids: list[str]) -> list[str]:
    """The labels as names, unless they fail to tell the vertices apart."""
    seen: set[str] = set()
    for label in labels:
        if label in seen:
            document.warn(f"two vertices have the label {excerpt(label)}, so all are named by their ids")
            return ids
        seen.add(label)
    return labels


class Builder:
    """Collects vertices and edges by name."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.numbers: dict[str, int] = {}
        self.ends = array("i")
        self.arcs = 0
        self.weights = 0
        self._declared: set[str] = set()

    def vertex(self, name: str) -> int:
        return self.numbers.setdefault(name, len(self.numbers))

    def edge(self, tail: str, head: str) -> None:
        numbers = self.numbers
        self.ends.append(numbers.setdefault(tail, len(numbers)))
        self.ends.append(numbers.setdefault(head, len(numbers)))

    def edges(self) -> Array:
        return np.frombuffer(self.ends, np.int32).reshape(-1, 2)

    def declare(self, name: str, line: int | None = None) -> None:
        """Add a vertex in a format that lists each one once."""
        if name in self._declared:
            raise self.document.error(f"two vertices have the id {excerpt(name)}", line)
        self._declared.add(name)
        self.vertex(name)

    def graph(self, names: list[str] | None = None) -> Graph:
        """The graph, whose vertices get other names if those are given."""
        if 0 < len(self._declared) < len(self.numbers):
            stray = next(name for name in self.numbers if name not in self._declared)
            self.document.warn(f"vertices that only the edges mention, such as {excerpt(stray)}, were added")
        names = list(self.numbers) if names is None else names
        return build_named(self.document, names, self.edges(), arcs=self.arcs, weights=self.weights)
