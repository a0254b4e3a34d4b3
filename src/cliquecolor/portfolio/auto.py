"""The default method: `Piece` decides each k, and a given decomposition steps in when its cost is due."""

import contextlib
import dataclasses

import numpy as np

from cliquecolor.core.bounds import Bounds
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Piece
from cliquecolor.portfolio.tables import HEAD_START, Tables
from cliquecolor.search import greedy, peeling
from cliquecolor.search.ladder import Search, advance, climb, rounds
from cliquecolor.search.sat_process import Children


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    with contextlib.closing(Children(limits.memory // 2)) as children:
        context = Context(limits, children, problem.seed)
        piece = Piece(graph, problem.lists, context)
        if not problem.lists:
            _offer_quick_colorings(graph, piece, bounds)

        def decide(k: int) -> Search:
            if problem.decomposition is None:
                return piece.search(k)
            return _with_tables(piece.search(k), Tables.given(dataclasses.replace(problem, k=k), context))

        try:
            climb(problem, bounds, limits, decide)
        except MemoryLimitError:
            if not problem.lists:
                bounds.offer(greedy.first_fit(graph), greedy.NAME)
            raise


def _offer_quick_colorings(graph: Graph, piece: Piece, bounds: Bounds) -> None:
    """So that a limit always leaves a coloring, even one that comes while the kernels compile."""
    bounds.offer(np.arange(1, graph.n + 1), "trivial", lambda colors: bool((np.diff(colors) > 0).all()))
    if bounds.settled:
        return
    if piece.peeled is not None:
        bounds.offer(piece.peeled, peeling.NAME)
    elif piece.has_many_cliques:
        bounds.offer(greedy.first_fit(graph), greedy.NAME)


def _with_tables(search: Search, tables: Tables) -> Search:
    lengths, spent = rounds(), 0.0
    with contextlib.closing(search):
        while not (verdict := advance(search) or tables.attempt(HEAD_START + 2 * spent)):
            spent += next(lengths)
            yield
    return verdict
