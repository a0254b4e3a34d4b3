"""The engines that race on a part, in the order in which their colorings count.

To add one, write a function that takes a `Part` and gives a step, or None where it does not suit, and give it
a line here. A step takes seconds of counted work, and gives a verdict or None.
"""

import logging

from cliquecolor.core import tuning
from cliquecolor.portfolio.context import Part
from cliquecolor.portfolio.hard_subsets import Walk
from cliquecolor.portfolio.runners import Cubes, Engine, Serial, Step
from cliquecolor.portfolio.tables import Tables
from cliquecolor.search import branching, cones, peeling
from cliquecolor.search.constraints import Constraints, few_cliques
from cliquecolor.search.cubes.tasks import Conquest
from cliquecolor.search.sat import cubes
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.search.sweeping import Sweeps

log = logging.getLogger(__name__)


def _peeling(part: Part) -> Step | None:
    domains, _, family = part.constraints
    if not family or not domains.symmetric or not peeling.suits(family):
        return None
    peeler = peeling.Peeler(family.graph, part.context.limits, part.context.seed)
    return lambda seconds: peeler.step(domains.k, seconds)


def _sweeps(part: Part) -> Step | None:
    (domains, _, family), context = part.constraints, part.context
    if not family:
        return None
    colors = peeling.large_neighborhoods(family, domains.k - 1 if domains.symmetric else 0)
    return Sweeps(family, domains, context.limits, context.seed, colors).step


def _cones(part: Part) -> Step | None:
    constraints, limits = part.constraints, part.context.limits
    return cones.Cones(constraints, limits).step if cones.suits(constraints, limits) else None


def _sat(part: Part) -> Step:
    context = part.context
    return SatSearch(part.constraints, context.children, context.limits, context.seed).step_with_symmetry


def _branching(part: Part) -> Conquest | None:
    constraints, limits = part.constraints, part.context.limits
    return (
        branching.conquest(constraints, limits, part.context.seed)
        if branching.suits(constraints, limits)
        else None
    )


def _sat_cubes(part: Part) -> Conquest:
    return cubes.conquest(part.constraints, part.context.limits, part.context.seed)


def _late_cubes(part: Part) -> Conquest | None:
    """Where branching did not suit. It may yet, if the cliques can be listed after all."""
    constraints, limits = part.constraints, part.context.limits
    if branching.suits(constraints, limits):
        return None
    family = constraints.family if branching.could_suit(constraints) else None
    if family and (cliques := few_cliques(family, limits, tuning.MANY_CLIQUES)):
        log.info("listed all %d %ss after all", len(cliques), family.noun)
        part = part._replace(constraints=Constraints(constraints.domains, cliques))
    return _branching(part) or _sat_cubes(part)


# `share` is of a round's length. An engine that may be `ahead` by some rounds fills threads that would idle.
AUTO = (
    Engine(Serial, Tables.of_part, share=1, alone=True),
    Engine(Serial, _cones, share=0.1),
    Engine(Serial, _peeling, share=0.5, ahead=3),
    Engine(Serial, Walk.of_part, share=0.4, ahead=3),
    Engine(Serial, _sweeps, share=0.6, ahead=3),
    Engine(Cubes, _branching, share=1.5, exact=True),  # where it suits, it is mostly far ahead of SAT
    Engine(Serial, _sat, share=1, exact=True),
    Engine(Cubes, _late_cubes, share=0.05, first_round=5, exact=True),
)
SAT = (
    Engine(Serial, _sat, share=1, exact=True),
    Engine(Cubes, _sat_cubes, share=0.05, first_round=5, exact=True),
)
