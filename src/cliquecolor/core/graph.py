"""The graph that every method works on: simple, undirected, and numbered 0..n-1."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, TypeAlias
from unicodedata import normalize

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, Int64s, offsets, owners, runs
from cliquecolor.core.containers import listed
from cliquecolor.core.errors import InputError, InputWarning
from cliquecolor.core.traversal import keep_heads, number_neighbors

GraphLike: TypeAlias = Any  # a `Graph`, or whatever `as_graph` takes


class Graph:
    """An immutable graph, as `read_graph` returns it.

    Users rely on `names`, `n`, `m`, `format` and `to_networkx`. The rest serves the methods: vertex v is
    called `names[v]`, and its neighbors are `indices[indptr[v]:indptr[v + 1]]`, in ascending order.
    """

    is_primal = False  # of a hypergraph

    indptr: Int64s
    indices: Int32s
    n: int
    m: int
    names: Sequence[Hashable]
    source: str | None  # the file, for messages
    format: str | None

    def __init__(self, *_: object) -> None:
        raise InputError("a Graph comes from `read_graph`; edges, matrices and networkx graphs need none")

    @classmethod
    def _trusted(
        cls, indptr: Int64s, indices: Int32s, names: Sequence[Hashable] | None, source: str | None = None
    ) -> Graph:
        """Kernels rely on each edge being in two rows, and check no bounds."""
        graph = cls.__new__(cls)
        graph.indptr, graph.indices, graph.n, graph.m = indptr, indices, len(indptr) - 1, len(indices) // 2
        graph.names = range(1, graph.n + 1) if names is None else names
        graph.source, graph.format = source, None
        return graph

    @classmethod
    def from_edges(
        cls,
        n: int,
        edges: Array | Sequence[Sequence[int]],
        names: Sequence[Hashable] | None = None,
        source: str | None = None,
    ) -> Graph:
        """The graph with these pairs of numbers below n as edges, less loops and repeats."""
        pairs = np.asarray(edges).reshape(-1, 2)
        if pairs.size and not 0 <= pairs.min() <= pairs.max() < n:
            raise InputError(f"the ends of the edges must be numbers from 0 to {n - 1}")
        return cls._trusted(*_sparse_rows(pairs, n), names, source)

    def renamed(self, names: Sequence[Hashable] | None = None) -> Graph:
        """The same edges under other names, by default 1..n."""
        return Graph._trusted(self.indptr, self.indices, names)

    def __repr__(self) -> str:
        return f"<Graph with {self.n} vertices and {self.m} edges>"

    @property
    def degrees(self) -> Int64s:
        return self.indptr[1:] - self.indptr[:-1]

    @property
    def size(self) -> int:
        """The edges, as the input has them."""
        return self.m

    @property
    def enough(self) -> Int64s:
        """For each vertex, so many colors that one is free whatever the others have."""
        return self.degrees + 1

    def neighbors(self, v: int) -> Int32s:
        return self.indices[self.indptr[v] : self.indptr[v + 1]]

    def edges(self) -> Int32s:
        """Each edge once, as a row (u, v) with u < v."""
        tails = owners(self.indptr)
        forward = tails < self.indices
        return np.stack((tails[forward], self.indices[forward]), axis=1)

    def induced(self, vertices: Array) -> Graph:
        """The subgraph on ascending `vertices`, numbered in that order. Its maximal cliques differ."""
        number = np.full(self.n, -1, np.int32)
        number[vertices] = np.arange(len(vertices))
        degrees = self.indptr[vertices + 1] - self.indptr[vertices]
        tails, heads = owners(offsets(degrees)), number[self.indices[runs(self.indptr[vertices], degrees)]]
        inside = heads >= 0
        indptr = offsets(np.bincount(tails[inside], minlength=len(vertices)))
        return Graph._trusted(indptr, heads[inside], [self.names[v] for v in vertices.tolist()], self.source)

    def find(self, name: Hashable) -> int | None:
        """The vertex with this name, or else the one whose name is written the same: 7 for "7"."""
        v = self._by_name.get(name)
        if v is None:
            v = self._by_text.get(text := str(name))
            if v is None and not text.isascii():  # an accent may be part of its letter, or follow it
                v = self._by_text.get(normalize("NFC", text), self._by_text.get(normalize("NFD", text)))
        return v

    def vertex(self, name: object, holder: str) -> int:
        """As `find`, for a name that must be one. It was found in `holder`."""
        try:
            v = self.find(name)
        except TypeError:  # it has no hash, or a part of it has none
            v = None
        if v is None:
            raise InputError(f"{name!r} is in {holder}, but is not a vertex of {self.source or 'the graph'}")
        return v

    @cached_property
    def _by_name(self) -> dict[Hashable, int]:
        return dict(zip(self.names, range(self.n), strict=True))

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return dict(zip(map(str, self.names), range(self.n), strict=True))

    @cached_property
    def pace_numbers(self) -> Int64s:
        """Each vertex's number in a PACE file: its name if the names are 1..n, otherwise its position."""
        positions = np.arange(1, self.n + 1)
        if isinstance(self.names, range) and self.names.step == 1:
            return positions
        vertices = [self._by_text.get(str(number)) for number in range(1, self.n + 1)]
        return positions if None in vertices else np.argsort(np.array(vertices, np.int64)) + 1

    def to_networkx(self) -> Any:
        """The same graph as a `networkx.Graph`."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.names)
        graph.add_edges_from((self.names[u], self.names[v]) for u, v in self.edges().tolist())
        return graph


def _sparse_rows(pairs: Array, n: int) -> tuple[Int64s, Int32s]:
    """Each edge is sorted in both directions, as `tail << 32 | head`. No other large copy is made."""
    arcs = np.empty(2 * len(pairs), np.int64)
    forward, backward = arcs.view(np.int32).reshape(2, -1, 2)
    forward[:] = pairs
    backward[:, 0], backward[:, 1] = forward[:, 1], forward[:, 0]
    arcs.sort()
    indptr = keep_heads(arcs, n)
    arcs.resize(indptr[-1] // 2, refcheck=False)
    return indptr, arcs.view(np.int32)


def as_graph(graph: GraphLike) -> Graph:
    """Check and number a graph at the door."""
    if isinstance(graph, Graph):
        return graph
    if hasattr(graph, "adjacency") and hasattr(graph, "is_multigraph"):  # the quick way for networkx
        if not (graph.is_directed() or graph.is_multigraph()):
            vertices, adjacency = list(graph), dict(graph.adjacency())
            number = dict(zip(vertices, itertools.count()))
            if rows := number_neighbors(list(map(adjacency.__getitem__, vertices)), number):
                return Graph._trusted(*rows, vertices)
    elif isinstance(own := getattr(graph, "graph", None), Graph):  # an instance or a reduction
        return own
    names, edges, arcs, weights = listed(graph)
    simple = Graph.from_edges(len(names), edges, names)
    if message := dropped(simple, edges, arcs, weights):
        warnings.warn(message, InputWarning, stacklevel=3)
    return simple


def as_plain_graph(graph: GraphLike) -> Graph:
    """Where a hypergraph makes no sense."""
    if (numbered := as_graph(graph)).is_primal:
        raise InputError("this takes a graph, and not a hypergraph", numbered.source)
    return numbered


def dropped(graph: Graph, edges: Array, arcs: int = 0, weights: int = 0) -> str | None:
    """A sentence that counts what was lost between the edges as given and the graph, if anything was."""
    loops = int(np.count_nonzero(edges[:, 0] == edges[:, 1]))
    counts = {
        "the direction of {} edge": arcs,
        "{} weight": weights,
        "{} repeated edge": len(edges) - loops - graph.m,
        "{} loop": loops,
    }
    parts = [what.format(count) + "s" * (count > 1) for what, count in counts.items() if count]
    if not parts:
        return None
    return "dropped " + " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
