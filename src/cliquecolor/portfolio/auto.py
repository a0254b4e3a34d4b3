"""The default method: a first coloring, and then a race for each k that the ladder asks about."""

import numpy as np

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family, Sized
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.core.traversal import first_fit, is_proper
from cliquecolor.portfolio import table
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.ladder import Ladder, Pace
from cliquecolor.portfolio.piece import Piece, Start
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Step
from cliquecolor.simplify.stripping import Stripped


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    graph, family = problem.graph, Family.of(problem)
    if not problem.lists:
        _offer_greedy(family, bounds)
    bounds.settle_if_free()
    with open_context(problem, table.AUTO, limits, "auto", bounds) as context:
        piece = Piece(family, problem.lists, context.limits, decomposition=problem.decomposition)

        def decide(k: int, start: Start | None) -> Step:
            return Race(piece.part(k, problem.proving, context, start))

        if not bounds.settled:
            first_turn = 0 if piece.is_crowded else tuning.FIRST_TURN + tuning.TURN_PER_EDGE * graph.size
            descends = family.given is None and graph.size >= tuning.DESCENT_EDGES
            Ladder(problem, bounds, context, decide, Pace(first_turn, descends, piece.is_crowded)).climb()


def _offer_greedy(family: Family, bounds: Bounds) -> None:
    """So that a limit always leaves a coloring."""
    graph = family.graph
    if family.given is None:
        proper = first_fit(graph)
        merged = family.kind - 1 if isinstance(family, Sized) else 1  # so many classes hold no such clique
        bounds.offer((proper - 1) // min(merged, graph.n) + 1, "greedy", lambda _: is_proper(graph, proper))
    else:
        stripped = Stripped(Constraints(Domains.of(graph.n, int(graph.enough.max())), family.given))
        bounds.offer(stripped.extend(np.zeros(0, np.int32)), "greedy")
