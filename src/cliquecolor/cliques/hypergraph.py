"""Forbidden sets that are given outright. Inside, a hypergraph travels as its primal graph."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import Any

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int64s, distinct, mixed, offsets, owners, runs
from cliquecolor.core.containers import EVIDENCE, are_entries, is_hypergraph
from cliquecolor.core.errors import InputError, InputWarning, MemoryLimitError
from cliquecolor.core.graph import Graph, GraphLike, as_graph

LONE_SET = "a set of one vertex is always monochromatic, so the hypergraph has no coloring"

_MOST_PAIRS = 50_000_000  # within the sets, of which the primal graph is made


class Primal(Graph):
    """The graph in which each set is a clique. Large sets give it huge rows, so those are made on demand."""

    is_primal = True

    def __init__(self, sets: Cliques, names: Sequence[Hashable], source: str | None = None) -> None:
        """No set may be empty. Repeats go, of the sets and within them."""
        self.sets = _without_repeats(sets)
        self.n, self.names, self.source, self.format = len(names), names, source, None
        repeats = len(sets) - len(self.sets)
        self.dropped = f"dropped {repeats} repeated set{'s' * (repeats > 1)}" if repeats else None

    def __getattr__(self, name: str) -> Any:
        if name not in ("indptr", "indices", "m"):
            return super().__getattribute__(name)
        if (pairs := int((self.sets.sizes * (self.sets.sizes - 1) // 2).sum())) > _MOST_PAIRS:
            cause = f"the sets hold {pairs:,} pairs of vertices, and their graph is made of at most"
            raise MemoryLimitError(f"{cause} {_MOST_PAIRS:,}", self.source)
        graph = self.sets.graph(self.n)
        self.indptr, self.indices, self.m = graph.indptr, graph.indices, graph.m
        return getattr(graph, name)

    @property
    def size(self) -> int:
        return len(self.sets)

    @property
    def enough(self) -> Int64s:
        return np.bincount(self.sets.members, minlength=self.n) + 1


class Hypergraph:
    """Sets of vertices, none of which may be monochromatic. It stands wherever a graph does.

    `sets` holds collections of any hashable values, or maps labels to them, or is a hypergraph of XGI,
    HyperNetX or Sage. `vertices` may name more, or fix their order. The result has
    `names`, `n` of them, `m` sets, `sets()`, and the `format` of its file.

    >>> import cliquecolor as cc
    >>> fano = Hypergraph({i, (i + 1) % 7, (i + 3) % 7} for i in range(7))
    >>> fano, cc.clique_chromatic_number(fano)
    (<Hypergraph with 7 vertices and 7 sets>, 3)
    """

    def __init__(self, sets: Iterable[Iterable[Any]], vertices: Iterable[Hashable] = ()) -> None:
        self._hold(graph := _numbered(sets, vertices))
        if graph.dropped:
            warnings.warn(graph.dropped, InputWarning, stacklevel=2)

    @classmethod
    def _of(cls, graph: Primal) -> Hypergraph:
        (hypergraph := cls.__new__(cls))._hold(graph)
        return hypergraph

    def _hold(self, graph: Primal) -> None:
        self.graph, self.names, self.format = graph, graph.names, graph.format
        self.n, self.m = graph.n, graph.size

    def __repr__(self) -> str:
        return f"<Hypergraph with {self.n} vertices and {self.m} sets>"

    def sets(self) -> list[list[Hashable]]:
        """Each set once, as a list of names."""
        return [[self.names[v] for v in members] for members in self.graph.sets.tolist()]


def as_input(graph: GraphLike) -> Graph:
    """`as_graph`, where another library's hypergraph will do too."""
    return as_graph(Hypergraph(graph) if is_hypergraph(graph) else graph)


def sets_in(sets: Any) -> tuple[list[list[Any]], Iterable[Hashable]]:
    """The sets, each as a list, and the vertices of an object that has its own."""
    vertices = ()
    if hasattr(sets, "incidence_dict"):  # HyperNetX
        sets, vertices = sets.incidence_dict, getattr(sets, "nodes", ())
    elif is_hypergraph(sets):  # Sage, or XGI
        is_sage = hasattr(sets, "blocks")
        sets, vertices = (sets.blocks(), sets.ground_set()) if is_sage else (sets.edges.members(), sets.nodes)
    if isinstance(sets, str | bytes) or any(hasattr(sets, name) for name in ("edges", "tocoo", "columns")):
        raise InputError(f"a hypergraph is made of sets of vertices, not of a {type(sets).__name__}")
    try:
        given = list(sets.values() if isinstance(sets, Mapping) and not isinstance(sets, Set) else sets)
        for kind in set(map(type, given)):
            if issubclass(kind, str | bytes | Mapping):
                raise InputError(f"a {kind.__name__} is no set of vertices; give a list or a set of them")
        rows = [row.tolist() if isinstance(row, np.ndarray) else list(row) for row in given]
        is_matrix = len(set(map(len, rows))) == 1 and are_entries(rows[:EVIDENCE])
    except TypeError as error:
        raise InputError(f"a hypergraph is made of sets of hashable vertices: {error}") from None
    if is_matrix:
        raise InputError("this seems to be an incidence matrix; give the vertices of each set, as a set")
    if not all(rows):
        raise InputError(f"set {rows.index([]) + 1} of the hypergraph is empty")
    return rows, vertices


def _numbered(sets: Any, vertices: Iterable[Hashable]) -> Primal:
    """Python's sets have an order that changes from run to run, so they are sorted."""
    rows, own = sets_in(sets)
    try:
        first = dict.fromkeys(_in_order(vertices) if isinstance(vertices, Set) else vertices)
        names = [*first, *_in_order(set(chain(own, *rows)).difference(first))]
    except TypeError as error:
        raise InputError(f"a hypergraph is made of sets of hashable vertices: {error}") from None
    number = {name: v for v, name in enumerate(names)}
    members = [sorted(map(number.__getitem__, row)) for row in rows]
    return Primal(Cliques.from_lists(sorted(members) if isinstance(sets, Set) else members), names)


def _in_order(names: Set[Any]) -> list[Any]:
    if all(hasattr(name, "__index__") for name in names):
        return sorted(names)
    return sorted(names, key=lambda name: repr(sorted(map(repr, name)) if isinstance(name, Set) else name))


def _without_repeats(sets: Cliques) -> Cliques:
    """The members of each in ascending order. Hashes only say which sets to compare."""
    keys = distinct(owners(sets.starts).astype(np.int64) << 32 | sets.members)
    sizes, members = np.bincount(keys >> 32, minlength=len(sets)), keys.astype(np.int32)
    starts = offsets(sizes)
    hashes = np.add.reduceat(mixed(members.astype(np.uint64) + np.uint64(1)), starts[:-1])
    order = np.argsort(hashes, kind="stable")
    alike = (np.diff(hashes[order]) == 0) & (np.diff(sizes[order]) == 0)
    earlier, later = order[:-1][alike], order[1:][alike]
    same = members[runs(starts[earlier], sizes[later])] == members[runs(starts[later], sizes[later])]
    keep = np.ones(len(sets), bool)
    keep[later] = ~np.logical_and.reduceat(same, offsets(sizes[later])[:-1])
    return Cliques(starts, members).select(keep)
