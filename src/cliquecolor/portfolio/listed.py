"""Deciding k when the cliques are listed: cheap means first, and a race on the blocks that resist them."""

import logging
from functools import partial

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.portfolio import engines
from cliquecolor.portfolio.context import Context, Part
from cliquecolor.portfolio.hard_subsets import Walk, sides_of_pairs
from cliquecolor.portfolio.scheduler import Race
from cliquecolor.portfolio.searches import AllOf, Staged, known, lifted
from cliquecolor.search import local
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Search, Verdict
from cliquecolor.search.sat.solving import SatSearch, literals
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.stripping import Stripped

log = logging.getLogger(__name__)

SIMPLIFICATION = "simplification"


def decide_listed(constraints: Constraints, context: Context) -> Search:
    domains = constraints.domains
    if not len(constraints.cliques):
        return known(domains.colors_of(0), SIMPLIFICATION)
    stripped = Stripped(constraints)
    core = stripped.core
    log.info(
        "%d colors: %d vertices and %d cliques are left after stripping",
        domains.k,
        core.domains.n,
        len(core.cliques),
    )
    return lifted(_decide_core(core, context), stripped.extend)


def _decide_core(core: Constraints, context: Context) -> Search:
    domains, cliques = core.domains, core.cliques
    if not len(cliques):
        return known(domains.colors_of(0), SIMPLIFICATION)
    hint = None
    if domains.binary:
        if isinstance(sides := sides_of_pairs(core), Verdict):
            return lambda: sides
        hint = sides
    if not local.fits(core, context.limits):
        return _race_blocks(core, domains.colors_of(0), context)
    walk = Walk(Part(core, context, hint))
    return Staged(walk.first_round, 1, lambda: _race_blocks(core, walk.walker.colors, context))


def _race_blocks(core: Constraints, colors: Int32s, context: Context) -> Search:
    """Mend the blocks in which `colors` leave a clique monochromatic."""
    domains = core.domains
    blocks = Blocks(domains.n, core.cliques, at_cut_vertices=domains.symmetric)
    slot_colors = colors[blocks.vertices]
    hard = blocks.violated(slot_colors)
    if not hard:
        return known(colors, SIMPLIFICATION)
    log.info("%d colors: %d of %d blocks go to a race", domains.k, len(hard), len(blocks.sizes))
    first_round = tuning.SHORT_ROUNDS if len(hard) == 1 else 0

    def search(b: int) -> Search:
        slots = blocks.slots(b)
        part = Constraints(domains.restrict(blocks.vertices[slots]), blocks.cliques_of(b))
        race = partial(Race, engines.AUTO, Part(part, context, slot_colors[slots], first_round))
        if len(hard) > 1 or literals(part) > tuning.FIRST_SAT_LITERALS:
            return race()
        sat = SatSearch(part, context.children, context.limits, context.seed)
        return Staged(partial(sat.step, tuning.FIRST_SAT), 1, race)

    def combine(colorings: list[Int32s]) -> Int32s:
        slot_colors[np.concatenate([blocks.slots(b) for b in hard])] = np.concatenate(colorings)
        return blocks.glue(slot_colors)

    return AllOf([partial(search, b) for b in hard], combine)
