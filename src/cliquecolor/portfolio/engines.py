"""How each engine is set up for a part. None means that it does not suit."""

from __future__ import annotations

import logging
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from cliquecolor.cliques.evidence import Pattern
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.core.traversal import two_sides
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.portfolio import obstructions
from cliquecolor.portfolio.piece import Part
from cliquecolor.search import branching, cones, local, peeling, pigeonhole, reinforcement
from cliquecolor.search.constraints import Constraints, few_cliques
from cliquecolor.search.cubes.tasks import Conquest
from cliquecolor.search.rounds import Step, Verdict
from cliquecolor.search.sat import cubes
from cliquecolor.search.sat.solving import SatSearch
from cliquecolor.search.sweeping import Sweeps
from cliquecolor.simplify.passes import cycles

if TYPE_CHECKING:
    from cliquecolor.portfolio.tables import Tables

log = logging.getLogger(__name__)


def odd_cycle(part: Part) -> Step | None:
    domains = part.constraints.domains
    if not domains.binary or (cycle := _sides_of_pairs(part.sampled)[1]) is None:
        return None
    return lambda _: Verdict(None, "odd-cycle", pattern=Pattern(domains.in_whole(cycle), [len(cycle) // 2]))


def _sides_of_pairs(constraints: Constraints) -> tuple[Int32s | None, Array | None]:
    pairs = constraints.cliques.select(constraints.cliques.sizes == 2)
    return two_sides(*cycles(pairs.starts, pairs.members, constraints.domains.n))


def large_clique(part: Part) -> Step | None:
    """Counting leaves no evidence for a certificate."""
    domains, piece = part.constraints.domains, part.piece
    if not piece or domains.traced or not pigeonhole.refutes(piece.family, piece.large_clique, domains.k):
        return None
    return lambda _: Verdict(None, pigeonhole.NAME, pattern=Pattern(domains.in_whole(piece.large_clique)))


def neighborhoods(part: Part) -> Step | None:
    (domains, _, family), piece = part.constraints, part.piece
    if not family or not piece or piece.lists or not peeling.suits(family):
        return None
    if piece.peeled is not None and piece.peeled.max() <= domains.k:
        return lambda _: Verdict(piece.peeled, peeling.NAME)
    if not domains.symmetric:
        return None
    peeler = peeling.Peeler(family.graph, part.context.limits, part.context.seed)
    return lambda seconds: peeler.step(domains.k, seconds)


def sweeps(part: Part) -> Step | None:
    (domains, _, family), context, start = part.constraints, part.context, part.start
    if not family or family.given is not None or context.insisting:
        return None
    if start and start.is_valid:
        colors, hint = start.colors, None
    elif start and start.colors.any():
        colors, hint = np.zeros(domains.n, np.int32), start.colors
    else:
        peeled = 0 if part.piece and part.piece.lists else domains.k - 1
        colors, hint = peeling.large_neighborhoods(family, peeled), None
    search = Sweeps(family, domains, context.limits, context.seed, colors, hint)
    return lambda seconds: search.step(seconds, context.threads)


def walk(part: Part) -> Step | None:
    constraints, context = part.constraints, part.context
    if not local.fits(constraints, context.limits):
        return None
    hint = _sides_of_pairs(constraints)[0] if constraints.domains.binary else None
    if hint is None and part.start:
        hint = part.start.colors
    search = local.LocalSearch(constraints, context.limits, context.seed, hint)
    return lambda seconds: search.step(seconds) or obstructions.hardest(part, search, seconds)


def beliefs(part: Part) -> Step | None:
    """In a descent, which has no rule that lists, it asks for the list itself."""
    constraints, limits = part.constraints, part.context.limits
    if part.context.is_aside or constraints.domains.n < tuning.BELIEF_VERTICES:
        return None
    if part.piece and part.start and part.start.descends and (cliques := part.piece.cliques):
        constraints = Constraints(constraints.domains, cliques)
    if not reinforcement.fits(constraints, limits):
        return None
    return reinforcement.Reinforcement(constraints, limits, part.context.seed, part.context.threads).step


def dense_parts(part: Part) -> Step | None:
    return obstructions.densest(part, 1, tuning.DENSE_TRIAL) if obstructions.is_crowded(part) else None


def dense_spots(part: Part) -> Step | None:
    """Among few sets they are quick to find, and a race on one is soon over or of no use."""
    alone = part._replace(context=part.context._replace(threads=None))
    return (
        None
        if obstructions.is_crowded(part)
        else obstructions.densest(alone, tuning.SPOT_HASTE, tuning.SPOT_TRIAL)
    )


def iterated_cones(part: Part) -> Step | None:
    if part.context.insisting and not part.constraints.domains.symmetric:  # they would ignore the lists
        return None
    constraints, limits = part.sampled, part.context.limits
    return cones.Cones(constraints, limits).step if cones.suits(constraints, limits) else None


def brief_branching(part: Part) -> Step | None:
    constraints, limits = part.constraints, part.context.limits
    return branching.Brief(constraints, limits).step if branching.fits(constraints, limits) else None


def branching_cubes(part: Part) -> Conquest | None:
    constraints, limits = part.constraints, part.context.limits
    if not branching.suits(constraints, limits):
        return None
    return branching.conquest(constraints, limits, part.context.seed)


def sat(part: Part) -> Step:
    context = part.context
    return SatSearch(part.sampled, context.children, context.limits, context.seed).step_with_symmetry


def sat_cubes(part: Part) -> Conquest:
    return cubes.conquest(part.sampled, part.context.limits, part.context.seed)


def late_cubes(part: Part) -> Conquest | None:
    """Where branching did not suit. It may yet, if the cliques can be listed after all."""
    constraints, limits = part.constraints, part.context.limits
    if branching.suits(constraints, limits):
        return None
    family = constraints.family if branching.could_suit(constraints) else None
    if family and (cliques := few_cliques(family, limits, tuning.MANY_CLIQUES)):
        log.info("listed all %d %ss after all", len(cliques), family.noun)
        part = Part(Constraints(constraints.domains, cliques), part.context)
    return branching_cubes(part) or sat_cubes(part)


# The tables are imported only when they are due, which most runs never see.


def given_tables(part: Part) -> Step | None:
    if not part.piece or (given := part.piece.decomposition) is None:
        return None
    from cliquecolor.portfolio.tables import Cliquewidth, Treewidth

    problem = _posed(part, part.piece.graph)._replace(decomposition=given)
    if isinstance(given, TreeDecomposition):
        return _deciding(Treewidth(problem, part.context.limits), part)
    return _deciding(Cliquewidth(problem, part.context.limits), part) if _has_signatures(part) else None


def treewidth(part: Part) -> Step | None:
    from cliquecolor.portfolio.tables import Treewidth
    from cliquecolor.treewidth.planner import widest

    (domains, cliques, family), limits = part.constraints, part.context.limits
    if not _may_tabulate(part) or cliques.sizes.max(initial=0) > widest(domains):
        return None
    problem = _posed(part, family.graph if family else cliques.graph(domains.n))
    return _deciding(Treewidth(problem, limits, widest(domains), None if family else cliques), part)


def cliquewidth(part: Part) -> Step | None:
    from cliquecolor.portfolio.tables import Cliquewidth

    if not part.piece or not _may_tabulate(part) or not _has_signatures(part):
        return None
    problem = _posed(part, part.piece.graph)
    return _deciding(Cliquewidth(problem, part.context.limits, tuning.MODULE_WIDTH), part)


def subsets(part: Part) -> Step | None:
    from cliquecolor.portfolio.tables import Subsets

    piece = part.piece
    if not piece or piece.lists or piece.graph.n > tuning.SUBSET_VERTICES or not _may_tabulate(part):
        return None
    return _deciding(Subsets(_posed(part, piece.graph), part.context.limits), part)


def _has_signatures(part: Part) -> bool:
    return bool(part.piece and part.piece.family.maximal and not part.piece.lists)


def _may_tabulate(part: Part) -> bool:
    """Tables may be too large to explain, and a decomposition takes a graph's memory several times over."""
    arcs = part.size if part.piece else 3 * int((part.constraints.cliques.sizes**2).sum())
    is_wanted = not (part.context.insisting or part.context.is_aside)
    return is_wanted and tuning.SPLIT_BYTES * arcs <= part.context.limits.memory


def _posed(part: Part, graph: Graph) -> Problem:
    domains, _, family = part.constraints
    lists = part.piece.lists if part.piece else domains.as_lists()
    kind = family.kind if family else MAXIMAL
    return Problem(graph, domains.k, lists, seed=part.context.seed, cliques=kind)


def _deciding(tables: Tables, part: Part) -> Step:
    def make_room(memory: float) -> None:
        if memory > part.context.limits.memory // 4 and part.context.threads:
            part.context.children.close()  # they start afresh if they are needed again

    return partial(tables.decide, part.constraints.domains, make_room)
