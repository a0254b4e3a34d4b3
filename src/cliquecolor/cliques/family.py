"""What must not be monochromatic. Engines, rules and `Bounds` learn it here, and nowhere else."""

from __future__ import annotations

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.cliques.prices import Pricer, bit_matrix, row_words
from cliquecolor.core.arrays import Array, Bools, Words
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem

_WORDS_PER_NEIGHBOR = 4  # up to which a row of bits is quicker to go through than a list of neighbors

_matrices: WeakKeyDictionary[Graph, Words] = WeakKeyDictionary()  # for all the pricers of a graph


@dataclass(frozen=True, eq=False)
class Family:
    """The maximal cliques of a graph, whether or not they can be listed.

    Those through a vertex in `ignored` are settled by other means, so a search may pass over them.
    """

    graph: Graph
    ignored: Bools | None = None

    @classmethod
    def of(cls, problem: Problem) -> Family:
        return cls(problem.graph)

    def ignoring(self, vertices: Bools) -> Family:
        return replace(self, ignored=vertices if self.ignored is None else vertices | self.ignored)

    def finder(self, limits: Limits) -> CliqueFinder:
        """It lists the sets, or the smallest, or some that a coloring violates."""
        return CliqueFinder(self.graph, limits, self.ignored)

    def pricer(self, limits: Limits) -> Pricer:
        """It counts the sets through a vertex that lie otherwise in one color class."""
        graph, words = self.graph, row_words(self.graph.n)
        if words * graph.n > min(_WORDS_PER_NEIGHBOR * 2 * graph.m, limits.memory // 64):
            return Pricer(graph, None, limits.flag)
        if graph not in _matrices:
            _matrices[graph] = bit_matrix(graph)
        return Pricer(graph, _matrices[graph], limits.flag)

    def violation(self, colors: Array, limits: Limits) -> list[int] | None:
        """The verifier: a set that has one color only, or None if the coloring is valid."""
        cliques = self.finder(limits).monochromatic(colors, cap=1).cliques
        return sorted(cliques.members.tolist()) if len(cliques) else None
