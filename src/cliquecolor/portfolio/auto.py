"""The default method: `Piece` decides each k, and a given decomposition steps in when its cost is due."""

import dataclasses
import itertools
import logging
from functools import cache, partial

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import first_fit, is_proper
from cliquecolor.portfolio import tuning
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.descent import Descent
from cliquecolor.portfolio.ladder import climb
from cliquecolor.portfolio.piece import Piece
from cliquecolor.portfolio.tables import Tables
from cliquecolor.search import peeling
from cliquecolor.search.rounds import Search, length

log = logging.getLogger(__name__)


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph = problem.graph
    if not problem.lists:  # so that a limit always leaves a coloring
        bounds.offer(first_fit(graph), "greedy", partial(is_proper, graph))
    with open_context(problem, bounds, limits, "auto") as context:
        piece, descent = Piece(Family.of(problem), problem.lists, context), Descent(problem, bounds, context)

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
        crowded = graph.m > tuning.MANY_EDGES * graph.n
        # Listing many cliques takes a while, and a hint is of no use to the other searches.
        if problem.start is not None or (crowded and problem.decomposition is None):
            descent.step(length(0) + tuning.HEAD_START_PER_EDGE * graph.m)
        try:
            decide = piece.search if problem.decomposition is None else with_decomposition
            climb(problem, bounds, context, decide, descent.step)
        except MemoryLimitError as error:
            log.info("going on with local search alone: %s", error)
            descent.step(tuning.LAST_DESCENT_PER_EDGE * graph.m)
            raise
