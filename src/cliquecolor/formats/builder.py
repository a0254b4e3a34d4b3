"""From what a file lists to a simple graph: vertices are numbered, and what is dropped is counted."""

import contextlib
import re
from array import array
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, dropped
from cliquecolor.core.graph6 import MAX_VERTICES
from cliquecolor.formats.text.document import Document, excerpt

T = TypeVar("T")
Names: TypeAlias = Sequence[Any]  # all text, or all integers

MAX_NESTING = 100

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def check_order(document: Document, n: int, line: int | None) -> None:
    """Refuse an announced number of vertices before anything is allocated for them."""
    if n > MAX_VERTICES:
        raise document.error(f"{n:,} vertices are over the limit of {MAX_VERTICES:,}", line)


def too_deep(document: Document, line: int) -> InputError:
    return document.error(f"the nesting is over the limit of {MAX_NESTING} levels", line)


def build(document: Document, names: Names, edges: Array, arcs: int = 0, weights: int = 0) -> Graph:
    """The graph with these edges, of which `arcs` had a direction and `weights` a weight."""
    names, edges = _integers_in_order(names, edges)
    if document.order is not None:
        names, edges = _with_all_vertices(document, document.order, names, edges)
    graph = Graph.from_edges(len(names), edges, names, document.name)
    if document.size is not None and document.size not in (len(edges), graph.m, 2 * graph.m):
        cause = f"the first lines announce {document.size} edges, but there are {len(edges)}"
        raise document.miscounted(cause, len(edges) < document.size)
    if message := dropped(graph, edges, arcs, weights):
        document.warn(message)
    return graph


def _with_all_vertices(document: Document, n: int, names: Names, edges: Array) -> tuple[Names, Array]:
    """The vertices 1..n or 0..n-1, if the edges name only some of those."""
    check_order(document, n, 1)
    if len(names) == n:
        return names, edges
    numbers = [name for name in names if isinstance(name, int)]
    base = int(0 not in numbers)
    if len(numbers) < len(names) or not all(base <= v < base + n for v in numbers):
        raise document.error(f"the first lines announce {n} vertices, but {len(names)} are named", 1)
    if len(edges) == n and document.size is None:
        raise document.error(f"{n} may count the vertices or the edges; write both, or delete it", 1)
    return range(base, base + n), np.array(numbers, np.int64)[edges] - base


def build_sets(
    document: Document, sets: list[list[str]], vertices: Sequence[str] = (), weights: int = 0
) -> Primal:
    """The hypergraph with these sets of names, and perhaps with more vertices."""
    numbers = {name: v for v, name in enumerate(dict.fromkeys(vertices))}
    listed = Cliques.from_lists([[numbers.setdefault(name, len(numbers)) for name in row] for row in sets])
    names, members = _integers_in_order(list(numbers), listed.members)
    return noting_drops(document, Primal(Cliques(listed.starts, members), names), weights)


def noting_drops(document: Document, graph: Primal, weights: int) -> Primal:
    if weights:
        document.warn(f"dropped {weights} weight{'s' * (weights > 1)}")
    if graph.dropped:
        document.warn(graph.dropped)
    return graph


def from_one_or_zero(parse: Callable[[Document, int], T]) -> Callable[[Document], T]:
    """The parser, for vertices that are numbered from 1, or else from 0. A fault is that of the first."""

    def either(document: Document) -> T:
        try:
            return parse(document, 1)
        except InputError as error:
            if error.cause.endswith("not '0'"):
                with contextlib.suppress(InputError):
                    return parse(document, 0)
            raise

    return either


def renumber(edges: Array) -> tuple[Sequence[int], Array]:
    """The numbers that occur in the edges, ascending, and the edges, overwritten, as positions among them."""
    if not edges.size:
        return range(0), edges
    if int(edges.max()) > 8 * edges.size:
        values, inverse = np.unique(edges, return_inverse=True)
        return values.tolist(), inverse.reshape(-1, 2).astype(np.int32)
    occurs = np.zeros(int(edges.max()) + 1, np.bool_)
    for start in range(0, len(edges), tuning.EDGE_BLOCK):  # as an index, int32 is copied to int64
        occurs[edges[start : start + tuning.EDGE_BLOCK]] = True
    values = np.flatnonzero(occurs)
    positions = np.cumsum(occurs, dtype=np.int32) - 1
    for start in range(0, len(edges), tuning.EDGE_BLOCK):
        edges[start : start + tuning.EDGE_BLOCK] = positions[edges[start : start + tuning.EDGE_BLOCK]]
    is_range = values[-1] - values[0] + 1 == len(values)
    return range(values[0], values[-1] + 1) if is_range else values.tolist(), edges


def _integers_in_order(names: Names, uses: Array) -> tuple[Names, Array]:
    """Names that all spell integers become integers, in ascending order. `uses` are places among them."""
    if not (names and isinstance(names[0], str) and all(map(_INTEGER.fullmatch, names))):
        return names, uses
    values = list(map(int, names))
    order = sorted(range(len(values)), key=values.__getitem__)
    position = np.empty(len(values), np.int32)
    position[order] = np.arange(len(values))
    return [values[v] for v in order], position[uses]


def labels_or_ids(document: Document, labels: list[str], ids: list[str]) -> list[str]:
    """The labels as names, unless they fail to tell the vertices apart."""
    if len(set(labels)) == len(labels):
        return labels
    document.warn("two vertices have the same label, so all are named by their ids")
    return ids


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
            raise self.document.error(f"an edge has the end {excerpt(stray)}, but no vertex has that id")
        return build(self.document, names or list(self.numbers), self.edges(), self.arcs, self.weights)
