"""A graph on its way through the portfolio, with all that is worked out once for every k.

Twins are settled first, and a dense graph is peeled. If the other cliques are few, they are listed. If they
are many, the graph is cut into blocks, a block into the quotients of its modules, and whatever still has
many cliques gets them lazily.
"""

import contextlib
import logging
from functools import cached_property

import numpy as np

from cliquecolor.core.arrays import Array, Int32s, owners
from cliquecolor.core.cliques import CliqueFinder, Cliques
from cliquecolor.core.graph import Graph
from cliquecolor.core.problem import Lists
from cliquecolor.portfolio.blocks import Blocks
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.listed import decide_listed
from cliquecolor.portfolio.modules import Modules
from cliquecolor.portfolio.race import all_of, race
from cliquecolor.portfolio.twins import color_twins
from cliquecolor.search import peeling
from cliquecolor.search.constraints import Constraints, few_cliques, inside, small_cliques
from cliquecolor.search.domains import Domains
from cliquecolor.search.ladder import Search, Verdict, advance

log = logging.getLogger(__name__)

WHOLE, BLOCK, QUOTIENT = range(3)  # how far a piece has been taken apart

_LARGE_BLOCK = 24  # vertices; smaller blocks have few cliques, and stay together
_ROUNDS_BEFORE_MODULES = 4  # for listed cliques, which are mostly decided sooner than modules are found
_SHRINKAGE = 0.75  # what the modules must then bring the graph down to


class Piece:
    def __init__(self, graph: Graph, lists: Lists | None, context: Context, stage: int = WHOLE) -> None:
        self._graph = graph
        self._lists = lists
        self._context = context
        self._stage = stage

    @cached_property
    def peeled(self) -> Int32s | None:
        return None if self._lists else peeling.peel(self._graph, self._context.limits)

    def search(self, k: int) -> Search:
        """Decide whether colors 1..k suffice, where k is at least 2 and leaves no domain empty."""
        if self.peeled is not None and self.peeled.max() <= k:
            return Verdict(self.peeled, peeling.NAME)
        domains = Domains.of(self._graph.n, k, self._lists, self._graph.degrees + 1)
        if self._cliques is not None:
            listed = decide_listed(Constraints(domains, self._cliques), self._context, not self._finder.steps)
            with contextlib.closing(self._with_twins(listed)) as search:
                for _ in range(_ROUNDS_BEFORE_MODULES):
                    if verdict := advance(search):
                        return verdict
                    yield
                if not self._modules_leave(_SHRINKAGE * self._graph.n):
                    return (yield from search)
        elif self._blocks:
            return (yield from self._by_blocks(self._blocks, domains))
        elif not self._modules_leave(self._graph.n - 1):
            return (yield from self._with_twins(self._lazily(domains)))
        log.info(
            "%d colors: the modules leave at most %d vertices at a time", k, self._modules.largest_quotient
        )
        return (
            yield from self._modules.search(lambda part: Piece(part, None, self._context, QUOTIENT).search(k))
        )

    @cached_property
    def _twins(self) -> Int32s:
        return color_twins(self._graph, self._lists)

    def _with_twins(self, search: Search) -> Search:
        verdict = yield from search
        if verdict.colors is None:
            return verdict
        return verdict._replace(colors=np.where(self._twins, self._twins, verdict.colors))

    @cached_property
    def _finder(self) -> CliqueFinder:
        return CliqueFinder(self._graph, self._context.limits, self._twins > 0)

    @cached_property
    def _cliques(self) -> Cliques | None:
        self._context.limits.report("listing the maximal cliques")
        cliques = few_cliques(self._finder, self._context.limits)
        count = "too many to list" if cliques is None else len(cliques)
        twins = np.count_nonzero(self._twins)
        log.info(
            "%d vertices, of which %d have twins; maximal cliques without those: %s",
            self._graph.n,
            twins,
            count,
        )
        return cliques

    @cached_property
    def _small_cliques(self) -> Cliques:
        return small_cliques(self._finder)

    def _lazily(self, domains: Domains) -> Search:
        log.info(
            "%d colors: a race of SAT and local search, which add cliques as they violate them", domains.k
        )
        hint = None if self.peeled is None else np.minimum(self.peeled, domains.k)
        return race(
            Constraints(domains, self._small_cliques, self._graph, self._twins > 0), self._context, hint
        )

    @cached_property
    def _modules(self) -> Modules:
        return Modules(self._graph, self._context.limits)

    def _modules_leave(self, vertices: float) -> bool:
        return not self._lists and self._stage < QUOTIENT and self._modules.largest_quotient <= vertices

    @cached_property
    def _blocks(self) -> "tuple[Blocks, list[tuple[Array, Piece]]] | None":
        """The blocks, with a piece and its slots for each large one and for all the small ones together."""
        graph = self._graph
        if self._stage >= BLOCK:
            return None
        edges = Cliques(2 * np.arange(graph.m + 1), graph.edges().ravel())
        blocks = Blocks(graph.n, edges, at_cut_vertices=not self._lists)
        if blocks.sizes.max() == graph.n:
            return None
        large = blocks.sizes >= _LARGE_BLOCK
        log.info("%d blocks, of which %d are large", len(large), large.sum())
        pieces = [
            self._piece(blocks, blocks.slots(b), blocks.cliques_of(b)) for b in np.flatnonzero(large).tolist()
        ]
        if not large.all():
            small = np.flatnonzero(~large[owners(blocks.starts)])
            pieces.append(self._piece(blocks, small, inside(len(blocks.vertices), blocks.cliques, small)))
        return blocks, sorted(pieces, key=lambda piece: len(piece[0]))

    def _piece(self, blocks: Blocks, slots: Array, edges: Cliques) -> "tuple[Array, Piece]":
        known = self._lists or {}
        lists = {i: known[v] for i, v in enumerate(blocks.vertices[slots].tolist()) if v in known}
        return slots, Piece(Graph.from_edges(len(slots), edges.members), lists, self._context, BLOCK)

    def _by_blocks(self, split: "tuple[Blocks, list[tuple[Array, Piece]]]", domains: Domains) -> Search:
        blocks, pieces = split

        def combine(colorings: list[Int32s]) -> Int32s:
            colors = blocks.glue(
                np.concatenate(colorings)[np.argsort(np.concatenate([slots for slots, _ in pieces]))]
            )
            return np.where(colors, colors, domains.first_colors)

        return all_of([piece.search(domains.k) for _, piece in pieces], combine)
