"""The SAT method: the graph as it is, with no other engine."""

import logging

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import table
from cliquecolor.portfolio.context import open_context
from cliquecolor.portfolio.ladder import Ladder, Pace
from cliquecolor.portfolio.piece import Part, Start
from cliquecolor.portfolio.race import Race
from cliquecolor.search.constraints import Constraints, few_cliques, small_cliques
from cliquecolor.search.rounds import Step

log = logging.getLogger(__name__)


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    with open_context(problem, table.SAT, limits, "sat", bounds) as context:
        family = Family.of(problem)
        cliques, lazy = few_cliques(family, limits), None
        if cliques is None:
            cliques, lazy = small_cliques(family, limits), family
            log.info("the %ss are many: starting from %d, adding others lazily", family.noun, len(cliques))
        else:
            log.info("listed all %d %ss", len(cliques), family.noun)

        def decide(k: int, _: Start | None) -> Step:
            return Race(Part(Constraints(Domains.of_problem(problem, k), cliques, lazy), context))

        Ladder(problem, bounds, context, decide, Pace(tuning.LATER)).climb()
