"""A graph on its way through the portfolio, with all that is worked out once for every k.

Twins are settled first, and a dense graph is peeled. If the other cliques are few, they are listed. If they
are many, the graph is cut into blocks, a block into the quotients of its modules, and whatever still has
many cliques gets them lazily.
"""

from __future__ import annotations

import logging
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s, distinct
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.portfolio import engines
from cliquecolor.portfolio.context import Context, Part
from cliquecolor.portfolio.dense_parts import with_dense_parts
from cliquecolor.portfolio.listed import decide_listed
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.portfolio.scheduler import Race
from cliquecolor.portfolio.searches import AllOf, Staged, known, lifted
from cliquecolor.search import peeling
from cliquecolor.search.constraints import Constraints, few_cliques, inside, small_cliques
from cliquecolor.search.rounds import Search, Verdict
from cliquecolor.simplify.blocks import Blocks, is_one_block
from cliquecolor.simplify.modules import Modules
from cliquecolor.simplify.twins import color_twins

log = logging.getLogger(__name__)

WHOLE, BLOCK, QUOTIENT = range(3)  # how far a piece has been taken apart


class _Split(NamedTuple):
    blocks: Blocks
    pieces: list[Piece]  # one for each large block, and one for all the small blocks
    slots: Array  # of the pieces' vertices, one piece after another


class Piece:
    """The whole graph, a block of it, or the quotient of a module. It has an edge, or a given set."""

    def __init__(
        self,
        family: Family,
        lists: Lists | None,
        context: Context,
        stage: int = WHOLE,
        origin: Array | None = None,
        traced: bool = False,
    ) -> None:
        """If it is `traced`, its refutations keep their evidence."""
        self._origin, self._traced = origin, traced
        self._family, self._graph = family, family.graph
        self._lists = lists
        self._context = context
        self._stage = stage

    @cached_property
    def peeled(self) -> Int32s | None:
        if self._lists or not peeling.suits(self._family):
            return None
        return peeling.Peeler(self._graph, self._context.limits).greedy()

    @property
    def is_crowded(self) -> bool:
        """Whether a listing of the cliques that the twins leave is likely to take long."""
        degrees = self._graph.degrees
        return bool(degrees[self._twins == 0].sum() > 2 * tuning.MANY_EDGES * len(degrees))

    def search(self, k: int) -> Search:
        """Decide whether colors 1..k suffice, where k is at least 2 and leaves no domain empty."""
        if self.peeled is not None and self.peeled.max() <= k:
            return known(self.peeled, peeling.NAME)
        n = self._graph.n
        domains = replace(
            Domains.of(n, k, self._lists, self._graph.enough), origin=self._origin, traced=self._traced
        )
        listed = self._cliques is not None
        if not listed and self._split:
            return self._by_blocks(self._split, domains)
        if not listed and (by_modules := self._by_modules(k, tuning.SHRINKAGE * n)):
            return by_modules
        rounds, most = (tuning.LISTED_ROUNDS, tuning.SHRINKAGE * n) if listed else (tuning.LAZY_ROUNDS, n - 1)
        return Staged(self._directly(domains), rounds, partial(self._by_modules, k, most))

    def _directly(self, domains: Domains) -> Search:
        if self._cliques is None:
            log.info("%d colors: a race, whose engines add the cliques that they violate", domains.k)
            constraints = Constraints(domains, self._small_cliques, self._unsettled)
            part = Part(constraints, self._context, None, tuning.FIRST_LAZY_ROUND)
            search: Search = Race(engines.AUTO, part)
        else:
            constraints = Constraints(domains, self._cliques)
            search = decide_listed(constraints, self._context)
        search = with_dense_parts(search, constraints, self._context)
        return lifted(search, lambda colors: np.where(self._twins, self._twins, colors))

    @cached_property
    def _twins(self) -> Int32s:
        return color_twins(self._family, self._lists)

    @cached_property
    def _unsettled(self) -> Family:
        return self._family.ignoring(self._twins > 0)

    @cached_property
    def _cliques(self) -> Cliques | None:
        self._context.limits.report(f"listing the {self._family.noun}s")
        cliques = few_cliques(self._unsettled, self._context.limits)
        count = "too many to list" if cliques is None else len(cliques)
        twins = np.count_nonzero(self._twins)
        log.info(
            "%d vertices, of which %d have twins; %ss without those: %s",
            self._graph.n,
            twins,
            self._family.noun,
            count,
        )
        return cliques

    @cached_property
    def _small_cliques(self) -> Cliques:
        return small_cliques(self._unsettled, self._context.limits)

    @property
    def _may_split(self) -> bool:
        """Whether it can be taken apart within the memory, and at no risk to evidence that is needed."""
        return (
            not self._context.insisting and tuning.SPLIT_BYTES * self._graph.m <= self._context.limits.memory
        )

    @cached_property
    def _modules(self) -> Modules:
        return Modules(self._graph, self._context.limits)

    def _by_modules(self, k: int, most: float) -> Search | None:
        """None unless they leave at `most` so many vertices at a time."""
        if (
            self._lists
            or not self._family.maximal
            or self._stage >= QUOTIENT
            or not self._may_split
            or self._modules.largest_quotient > most
        ):
            return None
        log.info(
            "%d colors: the modules leave at most %d vertices at a time", k, self._modules.largest_quotient
        )
        return self._modules.search(partial(self._of_quotient, k))

    def _of_quotient(self, k: int, quotient: Graph) -> Search:
        """Another k has other quotients. So a pattern is checked here, and goes no further."""
        search = Piece(Family(quotient), None, self._context, QUOTIENT).search(k)

        def step() -> Verdict | None:
            if (verdict := search()) and verdict.pattern:
                most_refuted(Problem(quotient), k, verdict, self._context.limits)
                return verdict._replace(pattern=None)
            return verdict

        return step

    @cached_property
    def _split(self) -> _Split | None:
        graph = self._graph
        if self._stage >= BLOCK or not self._may_split or is_one_block(graph, not self._lists):
            return None
        edges = Cliques(2 * np.arange(graph.m + 1), graph.edges().ravel())
        blocks = Blocks(graph.n, edges, at_cut_vertices=not self._lists)
        large = np.flatnonzero(blocks.sizes >= tuning.LARGE_BLOCK).tolist()
        log.info("%d blocks, of which %d are large", len(blocks.sizes), len(large))
        groups = [
            (blocks.slots(b), blocks.cliques_of(b)) for b in sorted(large, key=blocks.sizes.__getitem__)
        ]
        if len(small := np.flatnonzero(np.repeat(blocks.sizes < tuning.LARGE_BLOCK, blocks.sizes))):
            groups.insert(0, (small, inside(len(blocks.vertices), blocks.cliques, small)))
        pieces = [self._block(blocks.vertices[slots], edges) for slots, edges in groups]
        return _Split(blocks, pieces, np.concatenate([slots for slots, _ in groups]))

    def _block(self, vertices: Array, edges: Cliques) -> Piece:
        known = self._lists or {}
        lists = {i: known[v] for i, v in enumerate(vertices.tolist()) if v in known}
        family = self._family.within(Graph.from_edges(len(vertices), edges.members), self._context.limits)
        # The small blocks together may have a cut vertex more than once, which a certificate cannot.
        traced = self._traced and len(distinct(vertices)) == len(vertices)
        return Piece(family, lists, self._context, BLOCK, vertices, traced)

    def _by_blocks(self, split: _Split, domains: Domains) -> Search:
        def combine(colorings: list[Int32s]) -> Int32s:
            colors = split.blocks.glue(np.concatenate(colorings)[np.argsort(split.slots)])
            return np.where(colors, colors, domains.colors_of(0))

        return AllOf([partial(piece.search, domains.k) for piece in split.pieces], combine)
