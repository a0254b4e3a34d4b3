"""Deciding k when the cliques are listed: cheap means first, and a race on the blocks that resist them."""

import logging

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.hard_subsets import ODD_CYCLE, two_sides
from cliquecolor.portfolio.kernels import Kernels
from cliquecolor.portfolio.race import all_of, race
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.ladder import Search, Verdict
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.stripping import Stripped

log = logging.getLogger(__name__)

SIMPLIFICATION = "simplification"

_SHORT_ROUNDS = 2  # those for which the SAT solver stays in this process
_FIRST_WALK = 0.05  # seconds, and so many more for each vertex of each clique:
_FIRST_WALK_PER_MEMBER = 5e-7


def decide_listed(constraints: Constraints, context: Context) -> Search:
    domains = constraints.domains
    if not len(constraints.cliques):
        return Verdict(domains.colors_of(0), SIMPLIFICATION)
    stripped = Stripped(constraints)
    core = stripped.core
    log.info(
        "%d colors: %d vertices and %d cliques are left after stripping",
        domains.k,
        core.domains.n,
        len(core.cliques),
    )
    verdict = yield from _decide_core(core, context)
    return verdict.map(stripped.extend)


def _decide_core(core: Constraints, context: Context) -> Search:
    domains, cliques = core.domains, core.cliques
    if not len(cliques):
        return Verdict(domains.colors_of(0), SIMPLIFICATION)
    hint = None
    if domains.k == 2 and domains.symmetric and (hint := two_sides(domains.n, cliques)) is None:
        return Verdict(None, ODD_CYCLE)
    kernels = Kernels(core, context, hint)
    if verdict := kernels.step(_FIRST_WALK + _FIRST_WALK_PER_MEMBER * len(cliques.members)):
        return verdict
    colors = kernels.walker.colors if kernels.walker else domains.colors_of(0)
    del kernels
    yield
    return (yield from _race_blocks(core, colors, context))


def _race_blocks(core: Constraints, colors: Int32s, context: Context) -> Search:
    """Mend the blocks in which `colors` leave a clique monochromatic."""
    domains = core.domains
    blocks = Blocks(domains.n, core.cliques, at_cut_vertices=domains.symmetric)
    slot_colors = colors[blocks.vertices]
    hard = blocks.violated(slot_colors)
    if not hard:
        return Verdict(colors, SIMPLIFICATION)
    log.info(
        "%d colors: %d of %d blocks go to a race of SAT and local search",
        domains.k,
        len(hard),
        len(blocks.sizes),
    )

    def search(b: int) -> Search:
        slots = blocks.slots(b)
        part = Constraints(domains.restrict(blocks.vertices[slots]), blocks.cliques_of(b))
        return (yield from race(part, context, slot_colors[slots], _SHORT_ROUNDS if len(hard) == 1 else 0))

    def combine(colorings: list[Int32s]) -> Int32s:
        slot_colors[np.concatenate([blocks.slots(b) for b in hard])] = np.concatenate(colorings)
        return blocks.glue(slot_colors)

    return (yield from all_of([search(b) for b in hard], combine))
