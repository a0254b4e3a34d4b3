"""What must not be monochromatic. Engines, rules and `Bounds` learn it here, and nowhere else."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import UNLIMITED, CliqueFinder, Cliques, Found
from cliquecolor.cliques.prices import Pricer, bit_matrix, row_words
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Bools, Words
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import GIVEN, MAXIMAL, MAXIMUM, Kind, Problem

_SMALL = (2, 3, 4)  # the sizes of the maximal cliques that constrain a coloring the most
_NOUNS: dict[Kind, str] = {MAXIMAL: "maximal clique", MAXIMUM: "maximum clique", GIVEN: "set"}

_matrices: WeakKeyDictionary[Graph, Words] = WeakKeyDictionary()  # for all the pricers of a graph
_clique_numbers: WeakKeyDictionary[Graph, int] = WeakKeyDictionary()


class Family(NamedTuple):
    """Some cliques of a graph, whether or not they can be listed. Those of one vertex count only if given.

    Those through a vertex in `ignored` are settled by other means, so a search may pass over them.
    """

    graph: Graph
    kind: Kind = MAXIMAL
    ignored: Bools | None = None

    @classmethod
    def of(cls, problem: Problem) -> Family:
        return cls(problem.graph, problem.kind)

    @property
    def maximal(self) -> bool:
        """Whether the rules hold that rest on a clique being extended by a common neighbor."""
        return self.kind == MAXIMAL

    @property
    def noun(self) -> str:
        return _NOUNS.get(self.kind, "clique")

    @property
    def given(self) -> Cliques | None:
        return self.graph.sets if isinstance(self.graph, Primal) else None

    def ignoring(self, vertices: Bools) -> Family:
        return self._replace(ignored=vertices if self.ignored is None else vertices | self.ignored)

    def within(self, block: Graph, limits: Limits) -> Family:
        """The same sets in a block of the graph, whose own largest cliques may be smaller."""
        return Family(block, self.size(limits) or MAXIMAL)

    def size(self, limits: Limits) -> int:
        """That of each set, if they are all the cliques of one size; or else 0."""
        if self.kind != MAXIMUM:
            return min(self.kind, self.graph.n + 2) if isinstance(self.kind, int) else 0
        if self.graph not in _clique_numbers:
            size = 2
            while not Family(self.graph, size + 1).is_empty(limits):
                size += 1
                limits.report(f"looking for a clique of more than {size} vertices")
            _clique_numbers[self.graph] = size
        return _clique_numbers[self.graph]

    def small_sizes(self, limits: Limits) -> tuple[int, ...]:
        return (size,) if (size := self.size(limits)) else _SMALL

    def is_empty(self, limits: Limits) -> bool:
        if isinstance(self.kind, int):
            return not len(self.finder(limits).find(cap=1).cliques)
        return not self.graph.size

    def lone_vertex(self, singletons: bool) -> int | None:
        """One that is a set by itself, so that there is no coloring. With `singletons` a clique may be."""
        if (sets := self.given) is not None:
            lone = sets.members[sets.starts[:-1][sets.sizes == 1]]
        elif singletons and (self.maximal or (self.kind == MAXIMUM and not self.graph.m)):
            lone = np.flatnonzero(self.graph.degrees == 0)
        else:
            return None
        return int(lone[0]) if len(lone) else None

    def finder(self, limits: Limits) -> CliqueFinder:
        """It lists the cliques, or the smallest, or some that a coloring violates. Given sets need none."""
        assert self.given is None
        return CliqueFinder(self.graph, limits, self.ignored, self.size(limits))

    def find(self, limits: Limits, *, largest: int = UNLIMITED, **caps: int) -> Found:
        """As `CliqueFinder.find`. Given sets are listed already, and so know no cap."""
        if (sets := self.given) is not None:
            return Found(sets if largest == UNLIMITED else sets.select(sets.sizes <= largest), True)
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
        if (sets := self.given) is not None:
            found = sets.select(sets.monochromatic(colors))
        else:
            found = self.finder(limits).monochromatic(colors, cap=1).cliques
        return sorted(found.members[: found.starts[1]].tolist()) if len(found) else None
