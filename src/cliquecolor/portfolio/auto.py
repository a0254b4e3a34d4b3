"""The default method: `Piece` decides each k, and a given decomposition steps in when its cost is due."""

import dataclasses
import itertools
from functools import cache, partial

from cliquecolor.bounds import Bounds
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import first_fit, is_proper
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.ladder import climb
from cliquecolor.portfolio.piece import Piece
from cliquecolor.portfolio.tables import Tables
from cliquecolor.search import peeling
from cliquecolor.search.rounds import Search, length


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    if not problem.lists:  # so that a limit always leaves a coloring
        bounds.offer(first_fit(graph), "greedy", partial(is_proper, graph))
    with open_context(problem, limits, "auto") as context:
        piece = Piece(graph, problem.lists, context)

        @cache
        def offer_peeled() -> None:
            if not bounds.settled and piece.peeled is not None:
                bounds.offer(piece.peeled, peeling.NAME)

        def with_decomposition(k: int) -> Search:
            tables, rounds = Tables.given(dataclasses.replace(problem, k=k), context), itertools.count()

            @cache
            def search() -> Search:
                offer_peeled()
                return piece.search(k)

            return lambda: tables.step(length(next(rounds))) or search()()

        if problem.decomposition is None:
            offer_peeled()
        climb(problem, bounds, context, piece.search if problem.decomposition is None else with_decomposition)
