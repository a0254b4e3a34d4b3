"""The default method: `Piece` decides each k, and a given decomposition steps in when its cost is due."""

import contextlib
import dataclasses
from functools import cache, partial

from cliquecolor.bounds import Bounds
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import first_fit, is_proper
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Piece
from cliquecolor.portfolio.tables import HEAD_START, Tables
from cliquecolor.search import peeling
from cliquecolor.search.ladder import Search, advance, climb, rounds
from cliquecolor.search.sat.process import Children


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    if not problem.lists:  # so that a limit always leaves a coloring
        bounds.offer(first_fit(graph), "greedy", partial(is_proper, graph))
    with contextlib.closing(Children(limits.memory // 2)) as children:
        context = Context(limits, children, problem.seed)
        piece = Piece(graph, problem.lists, context)
        offer_quick_coloring = cache(partial(_offer_quick_coloring, piece, bounds))

        def with_decomposition(k: int) -> Search:
            tables = Tables.given(dataclasses.replace(problem, k=k), context)
            if verdict := tables.attempt(HEAD_START):
                return verdict
            offer_quick_coloring()
            return (yield from _by_turns(piece.search(k), tables))

        if problem.decomposition is None:
            offer_quick_coloring()
        climb(problem, bounds, limits, piece.search if problem.decomposition is None else with_decomposition)


def _offer_quick_coloring(piece: Piece, bounds: Bounds) -> None:
    if not bounds.settled and piece.peeled is not None:
        bounds.offer(piece.peeled, peeling.NAME)


def _by_turns(search: Search, tables: Tables) -> Search:
    lengths, spent = rounds(), 0.0
    with contextlib.closing(search):
        while True:
            spent += next(lengths)
            if verdict := advance(search) or tables.attempt(HEAD_START + 2 * spent):
                return verdict
            yield
