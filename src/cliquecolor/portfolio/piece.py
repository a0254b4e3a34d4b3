"""What a race works on: a part for one k, and the piece of the graph behind it, which serves every k."""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMUM, Lists
from cliquecolor.portfolio.context import Context
from cliquecolor.search import peeling, pigeonhole
from cliquecolor.search.constraints import Constraints, few_cliques, small_cliques
from cliquecolor.simplify.blocks import Blocks, is_one_block
from cliquecolor.simplify.modules import Modules
from cliquecolor.simplify.twins import color_twins

log = logging.getLogger(__name__)

_NO_SETS = Cliques.from_lists([])


class Start(NamedTuple):
    """Colors for local search to begin with, and 0 where there is none."""

    colors: Int32s
    is_valid: bool = False  # they are known to leave no set monochromatic
    descends: bool = False  # the race is to keep to the searches that list nothing


class Part(NamedTuple):
    """Its k is at least 2, and no domain is empty. Either all its sets are listed, or it has a piece."""

    constraints: Constraints
    context: Context
    start: Start | None = None
    piece: Piece | None = None
    is_stripped: bool = False
    has_waited: bool = False  # local search has had its time alone, on a part that held this one

    @property
    def sampled(self) -> Constraints:
        """With the smallest of its sets listed, if not all are."""
        return self.constraints._replace(cliques=self.piece.small_cliques) if self.piece else self.constraints

    @property
    def size(self) -> int:
        return 2 * self.piece.graph.size if self.piece else len(self.constraints.cliques.members)

    def start_of(self, vertices: Array) -> Start | None:
        return self.start and self.start._replace(colors=self.start.colors[vertices])


class Piece:
    """The whole graph, some of its blocks, or the quotient of a module. It has an edge, or a given set."""

    def __init__(
        self,
        family: Family,
        lists: Lists | None,
        limits: Limits,
        origin: Array | None = None,
        decomposition: object = None,
        is_quotient: bool = False,
    ) -> None:
        self.family, self.graph, self.lists = family, family.graph, lists
        self.decomposition, self.is_quotient = decomposition, is_quotient
        self._limits, self._origin = limits, origin

    def part(self, k: int, traced: bool, context: Context, start: Start | None) -> Part:
        domains = Domains.of(self.graph.n, k, self.lists, self.graph.enough)
        domains = replace(domains, origin=self._origin, traced=traced)
        return Part(Constraints(domains, _NO_SETS, self.family), context, start, self)

    @cached_property
    def is_crowded(self) -> bool:
        """Whether a listing is likely to take longer than a coloring does."""
        if self.family.given is not None or self.family.kind == MAXIMUM:  # their size has taken as long
            return False
        ignored = self.family.ignored
        degrees = self.graph.degrees if ignored is None else self.graph.degrees[~ignored]
        n, m, limits = self.graph.n, self.graph.m, self._limits
        if degrees.sum() <= 2 * tuning.MANY_EDGES * n and not peeling.suits(self.family):
            return False
        if m > min(tuning.PROBED_EDGES, limits.memory // (8 * tuning.SPLIT_BYTES)):
            return True
        # Graphs from geometry, or with hubs, have few cliques. Random ones show at once that they have many.
        caps = {"cap": tuning.PROBE * n, "members": tuning.PROBE * m, "steps": tuning.PROBE_STEPS * m}
        return not self.family.find(limits, **caps).finished

    @cached_property
    def peeled(self) -> Int32s | None:
        return peeling.Peeler(self.graph, self._limits).greedy()

    @cached_property
    def large_clique(self) -> Array:
        return pigeonhole.large_clique(self.family, self._limits)

    @cached_property
    def twins(self) -> tuple[Int32s, Piece] | None:
        """Their colors, and the piece without the cliques through them."""
        if self.family.ignored is not None or not (colors := color_twins(self.family, self.lists)).any():
            return None
        log.info("%d of %d vertices have twins", np.count_nonzero(colors), self.graph.n)
        family = self.family.ignoring(colors > 0)
        return colors, Piece(family, self.lists, self._limits, self._origin, is_quotient=self.is_quotient)

    @cached_property
    def cliques(self) -> Cliques | None:
        """None if they are too many."""
        self._limits.report(f"listing the {self.family.noun}s")
        cliques = few_cliques(self.family, self._limits)
        count = "too many" if cliques is None else len(cliques)
        log.info("%d vertices have %s %ss", self.graph.n, count, self.family.noun)
        return cliques

    @cached_property
    def small_cliques(self) -> Cliques:
        return small_cliques(self.family, self._limits)

    @cached_property
    def modules(self) -> Modules:
        return Modules(self.graph, self._limits)

    @cached_property
    def blocks(self) -> tuple[Blocks, list[tuple[Array, Piece]]] | None:
        """Its blocks; and for each group of those, its vertices and its piece."""
        graph = self.graph
        if is_one_block(graph, not self.lists):
            return None
        edges = Cliques(2 * np.arange(graph.m + 1), graph.edges().ravel())
        blocks = Blocks(graph.n, edges, at_cut_vertices=not self.lists)
        return blocks, [(vertices, self._within(vertices, edges)) for vertices, edges in blocks.groups]

    def _within(self, vertices: Array, edges: Cliques) -> Piece:
        known = self.lists or {}
        lists = {i: known[v] for i, v in enumerate(vertices.tolist()) if v in known}
        family = self.family.within(Graph.from_edges(len(vertices), edges.members), self._limits)
        origin = vertices if self._origin is None else self._origin[vertices]
        return Piece(family, lists, self._limits, origin, is_quotient=self.is_quotient)
