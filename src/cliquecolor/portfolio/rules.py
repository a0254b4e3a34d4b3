"""The rules. One that applies to a part gives a step that races on smaller parts, and lifts their colorings.

All but the last keep forbidden sets of the whole graph in their parts. So a pattern among those is one of the
whole, and may speak of any k. The quotient of a module is another graph, which has only this k's answer.
"""

import logging
import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from cliquecolor.cliques.family import family_of
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.piece import Part, Piece
from cliquecolor.portfolio.race import Race
from cliquecolor.portfolio.refutations import most_refuted
from cliquecolor.search import local
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Step, Verdict
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.stripping import Stripped

log = logging.getLogger(__name__)

SIMPLIFICATION = "simplification"


def twins(part: Part) -> Step | None:
    if not part.piece or not part.piece.twins:
        return None
    colors, piece = part.piece.twins
    rest = part._replace(constraints=part.constraints._replace(family=piece.family), piece=piece)
    return _all_of([rest], lambda found: np.where(colors, colors, found[0]))


def listing(part: Part) -> Step | None:
    if not part.piece or (cliques := part.piece.cliques) is None:
        return None
    listed = Constraints(part.constraints.domains, cliques)
    if part.start and part.piece.family.given is None and not local.fits(listed, part.context.limits):
        return None  # a coloring is near, and only the sweeps have room to look for it
    return Race(Part(listed, part.context, part.start))


def stripping(part: Part) -> Step | None:
    if part.piece or part.is_stripped:
        return None
    stripped = Stripped(part.constraints)
    domains, cliques, _ = core = stripped.core
    log.info("%d colors: stripping leaves %d vertices and %d sets", domains.k, domains.n, len(cliques))
    if not len(cliques):
        return lambda _: Verdict(stripped.extend(domains.colors_of(0)), SIMPLIFICATION)
    rest = Part(core, part.context, part.start_of(stripped.kept), is_stripped=True)
    return _all_of([rest], lambda found: stripped.extend(found[0]))


def blocks_of_sets(part: Part) -> Step | None:
    domains, cliques, _ = part.constraints
    if part.piece or len(blocks := Blocks(domains.n, cliques, at_cut_vertices=domains.symmetric)) < 2:
        return None
    block = partial(part._replace, has_waited=True)
    parts = [
        block(constraints=Constraints(domains.restrict(own), sets), start=part.start_of(own))
        for own, sets in blocks.groups
    ]
    return _glued(part, blocks, parts)


def blocks_of_graph(part: Part) -> Step | None:
    if not part.piece or not _may_split(part) or not part.piece.blocks:
        return None
    domains, (blocks, groups) = part.constraints.domains, part.piece.blocks
    parts = [piece.part(domains.k, domains.traced, part.context, part.start_of(own)) for own, piece in groups]
    return _glued(part, blocks, parts)


def modules(part: Part) -> Step | None:
    piece, k = part.piece, part.constraints.domains.k
    if not piece or piece.lists or not piece.family.maximal or piece.is_quotient or part.context.insisting:
        return None
    left = piece.modules.largest_quotient / piece.graph.n if _may_split(part) else math.inf
    if left > tuning.SHRINKAGE and (left > tuning.LAZY_SHRINKAGE or piece.cliques is not None):
        return None
    log.info("%d colors: the modules leave at most %d vertices at a time", k, piece.modules.largest_quotient)
    return piece.modules.search(partial(_of_quotient, part, piece))


def _of_quotient(part: Part, whole: Piece, vertices: Array) -> Step:
    """A pattern is checked against the quotient, and goes no further."""
    graph, k, context = whole.graph.induced(vertices), part.constraints.domains.k, part.context
    start = part.start and part.start._replace(colors=part.start.colors[vertices], is_valid=False)
    piece = Piece(family_of(graph), None, context.limits, is_quotient=True)
    race = Race(piece.part(k, False, context, start))

    def step(seconds: float) -> Verdict | None:
        if (verdict := race(seconds)) and verdict.pattern:
            most_refuted(Problem(graph), k, verdict, context.limits)
            return verdict._replace(pattern=None)
        return verdict

    return step


def _may_split(part: Part) -> bool:
    return tuning.SPLIT_BYTES * part.size <= part.context.limits.memory


def _glued(whole: Part, blocks: Blocks, parts: Sequence[Part]) -> Step:
    domains = whole.constraints.domains
    log.info("%d colors: %d blocks in %d groups", domains.k, len(blocks), len(parts))

    def lift(colorings: list[Int32s]) -> Int32s:
        colors = blocks.glue(colorings)
        return np.where(colors, colors, domains.colors_of(0))

    return _all_of(parts, lift)


def _all_of(parts: Sequence[Part], lift: Callable[[list[Int32s]], Int32s]) -> Step:
    """The parts take turns, the smallest first, until one is refuted or all have their colorings."""
    races = {i: Race(parts[i]) for i in sorted(range(len(parts)), key=lambda i: parts[i].size)}
    colorings: dict[int, Int32s] = {}

    def step(seconds: float) -> Verdict | None:
        for i in list(races):
            if verdict := races[i](seconds):
                if verdict.colors is None:
                    return verdict
                colorings[i] = verdict.colors
                del races[i]
                if not races:
                    return verdict._replace(colors=lift([colorings[i] for i in range(len(parts))]))
        return None

    return step
