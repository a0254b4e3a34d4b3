"""The default method: `Piece` decides each k, and a given decomposition steps in when its cost is due."""

import itertools
import logging
from functools import cache, partial

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import first_fit, is_proper
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.descent import Descent
from cliquecolor.portfolio.ladder import climb
from cliquecolor.portfolio.piece import Piece
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.portfolio.tables import Tables
from cliquecolor.search import peeling, pigeonhole
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Search, length
from cliquecolor.simplify.stripping import Stripped

log = logging.getLogger(__name__)


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph, family = problem.graph, Family.of(problem)
    if not problem.lists:
        _offer_greedy(family, bounds)
        if not (bounds.settled or problem.proving):  # counting leaves no evidence
            ks = range(bounds.lower, min(bounds.upper or graph.n, (problem.k or graph.n) + 1))
            if verdict := pigeonhole.refute(family, ks, limits):
                bounds.refute(most_refuted(problem, ks[0], verdict, limits), verdict.by)
    with open_context(problem, bounds, limits, "auto") as context:
        piece = Piece(family, problem.lists, context, traced=problem.proving)
        # Given sets are always listed, and have the local search for that.
        descend = Descent(problem, bounds, context).step if family.given is None else None

        @cache
        def offer_peeled() -> None:
            if not bounds.settled and piece.peeled is not None:
                bounds.offer(piece.peeled, peeling.NAME)

        def with_decomposition(k: int) -> Search:
            tables, rounds = Tables.given(problem._replace(k=k), context), itertools.count()

            @cache
            def search() -> Search:
                offer_peeled()
                return piece.search(k)

            return lambda: tables.step(length(next(rounds))) or search()()

        if problem.decomposition is None:
            offer_peeled()
        # Listing many cliques takes a while, and a hint is of no use to the other searches.
        if (
            descend
            and not bounds.settled
            and (problem.start is not None or (problem.decomposition is None and piece.is_crowded))
        ):
            descend(length(0) + tuning.HEAD_START_PER_EDGE * graph.m)
        try:
            decide = piece.search if problem.decomposition is None else with_decomposition
            climb(problem, bounds, context, decide, descend)
        except MemoryLimitError as error:
            if descend:
                log.info("going on with local search alone: %s", error)
                descend(tuning.LAST_DESCENT_PER_EDGE * graph.m)
            raise


def _offer_greedy(family: Family, bounds: Bounds) -> None:
    """So that a limit always leaves a coloring."""
    graph = family.graph
    if family.given is None:
        bounds.offer(first_fit(graph), "greedy", partial(is_proper, graph))
    else:
        stripped = Stripped(Constraints(Domains.of(graph.n, int(graph.enough.max())), family.given))
        bounds.offer(stripped.extend(np.zeros(0, np.int32)), "greedy")
