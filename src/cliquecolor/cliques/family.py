"""What must not be monochromatic: a class for each family. Rules, engines and `Bounds` learn it here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar, Self
from weakref import WeakKeyDictionary

import numpy as np

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import UNLIMITED, CliqueFinder, Cliques, Found, greedy_clique
from cliquecolor.cliques.prices import Pricer, bit_matrix, row_words
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Bools, Words
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import GIVEN, MAXIMAL, MAXIMUM, Kind, Problem
from cliquecolor.core.traversal import count_neighbors

_matrices: WeakKeyDictionary[Graph, Words] = WeakKeyDictionary()  # for all the pricers of a graph
_clique_numbers: WeakKeyDictionary[Graph, int] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Family:
    """Some cliques of a graph, whether or not they can be listed. Those of one vertex count only if given.

    Those through a vertex in `ignored` are settled by other means, so a search may pass over them.
    """

    graph: Graph
    kind: Kind  # its name in options, certificates and checkpoints
    ignored: Bools | None = None

    noun: ClassVar = "clique"
    maximal: ClassVar = False  # the rules hold that rest on a clique being extended by a common neighbor
    monotone: ClassVar = False  # an induced subgraph has no sets but those of the whole

    @staticmethod
    def of(problem: Problem) -> Family:
        return family_of(problem.graph, problem.kind)

    @property
    def given(self) -> Cliques | None:
        return None

    def ignoring(self, vertices: Bools) -> Self:
        return replace(self, ignored=vertices if self.ignored is None else vertices | self.ignored)

    def around(self, vertices: Bools) -> Self:
        """A search may pass over the sets that are not through one of these."""
        return self.ignoring(~vertices & (count_neighbors(self.graph, vertices) == 0))

    def within(self, blocks: Graph, limits: Limits) -> Family:
        """The same sets in some blocks of the graph."""
        return family_of(blocks, self.size(limits) or self.kind)

    def size(self, limits: Limits) -> int:
        """That of each set, if they are all the cliques of one size; or else 0."""
        return 0

    def small_sizes(self, limits: Limits) -> tuple[int, ...]:
        """Those of the sets that constrain a coloring the most."""
        return (size,) if (size := self.size(limits)) else (2, 3, 4)

    def is_empty(self, limits: Limits) -> bool:
        return not self.graph.size

    def lone_vertex(self, singletons: bool) -> int | None:
        """One that is a set by itself, so that there is no coloring. With `singletons` a clique may be."""
        return None

    def finder(self, limits: Limits) -> CliqueFinder:
        """It lists the cliques, or the smallest, or some that a coloring violates."""
        assert self.given is None
        return CliqueFinder(self.graph, limits, self.ignored, self.size(limits))

    def find(self, limits: Limits, *, largest: int = UNLIMITED, **caps: int) -> Found:
        """As `CliqueFinder.find`."""
        return self.finder(limits).find(largest=largest, **caps)

    def pricer(self, limits: Limits) -> Pricer:
        """It counts the cliques through a vertex that lie otherwise in one color class."""
        assert self.given is None
        graph, words = self.graph, row_words(self.graph.n)
        if words * graph.n > min(tuning.WORDS_PER_NEIGHBOR * 2 * graph.m, limits.memory // 64):
            return Pricer(graph, None, limits.flag, self.size(limits))
        if graph not in _matrices:
            _matrices[graph] = bit_matrix(graph)
        return Pricer(graph, _matrices[graph], limits.flag, self.size(limits))

    def violation(self, colors: Array, limits: Limits) -> list[int] | None:
        """The verifier: a set that has one color only, or None if the coloring is valid."""
        return _first(self.finder(limits).monochromatic(colors, cap=1).cliques)


class Maximal(Family):
    noun, maximal = "maximal clique", True

    def lone_vertex(self, singletons: bool) -> int | None:
        return next(iter(np.flatnonzero(self.graph.degrees == 0).tolist()), None) if singletons else None


class Maximum(Family):
    noun = "maximum clique"

    def size(self, limits: Limits) -> int:
        if self.graph not in _clique_numbers:
            size = len(greedy_clique(self.graph)) if self.graph.m else 2
            while not Sized(self.graph, size + 1).is_empty(limits):
                size += 1
                limits.report(f"looking for a clique of more than {size} vertices")
            _clique_numbers[self.graph] = size
        return _clique_numbers[self.graph]

    def lone_vertex(self, singletons: bool) -> int | None:
        return 0 if singletons and self.graph.n and not self.graph.m else None

    def violation(self, colors: Array, limits: Limits) -> list[int] | None:
        """They are among the maximal ones, which may be checked where the clique number is out of reach."""
        if self.graph not in _clique_numbers:
            finder = CliqueFinder(self.graph, limits, self.ignored)
            if finder.monochromatic(colors, cap=1, steps=tuning.LAZY_STEPS).finished:
                return None
        return super().violation(colors, limits)


class Sized(Family):
    """All the cliques of `kind` vertices."""

    kind: int
    monotone = True

    def size(self, limits: Limits) -> int:
        return min(self.kind, self.graph.n + 2)

    def is_empty(self, limits: Limits) -> bool:
        return not self.find(limits, cap=1).cliques


class Given(Family):
    """The sets of a hypergraph. They are listed already, and so know no cap."""

    graph: Primal
    noun, monotone = "set", True

    @property
    def given(self) -> Cliques:
        return self.graph.sets

    def around(self, vertices: Bools) -> Self:
        return self  # neighbors would take the rows of the graph

    def lone_vertex(self, singletons: bool) -> int | None:
        lone = _first(self.given.select(self.given.sizes == 1))
        return lone[0] if lone else None

    def find(self, limits: Limits, *, largest: int = UNLIMITED, **caps: int) -> Found:
        sets = self.given
        return Found(sets if largest == UNLIMITED else sets.select(sets.sizes <= largest), True)

    def violation(self, colors: Array, limits: Limits) -> list[int] | None:
        return _first(self.given.select(self.given.monochromatic(colors)))


# What `--cliques` takes, besides a size.
NAMED: dict[Kind, type[Family]] = {MAXIMAL: Maximal, MAXIMUM: Maximum}


def family_of(graph: Graph, kind: Kind = MAXIMAL) -> Family:
    return (Given if kind == GIVEN else NAMED.get(kind, Sized))(graph, kind)


def _first(sets: Cliques) -> list[int] | None:
    return sorted(sets.members[: sets.starts[1]].tolist()) if len(sets) else None
