"""The SAT method: the graph as it is, with no other engine."""

import logging

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio import engines
from cliquecolor.portfolio.context import Part, open_context
from cliquecolor.portfolio.ladder import climb
from cliquecolor.portfolio.scheduler import Race
from cliquecolor.search.constraints import Constraints, few_cliques, small_cliques
from cliquecolor.search.rounds import Search

log = logging.getLogger(__name__)


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    with open_context(problem, bounds, limits, "sat") as context:
        family = Family.of(problem)
        cliques, lazy, first_round = few_cliques(family, limits), None, 0
        if cliques is None:
            cliques, lazy, first_round = small_cliques(family, limits), family, tuning.FIRST_LAZY_ROUND
            log.info(
                "the %ss are many: starting from %d small ones, adding others lazily",
                family.noun,
                len(cliques),
            )
        else:
            log.info("listed all %d %ss", len(cliques), family.noun)

        def decide(k: int) -> Search:
            constraints = Constraints(Domains.of_problem(problem, k), cliques, lazy)
            return Race(engines.SAT, Part(constraints, context, first_round=first_round))

        climb(problem, bounds, context, decide)
