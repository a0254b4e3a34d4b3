"""The order of work: every rule and every engine, with when it is due and its share of each round.

A new one is a function in `rules` or `engines`, and a row here.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cliquecolor.core import costs, tuning
from cliquecolor.portfolio import engines, rules
from cliquecolor.portfolio.piece import Part
from cliquecolor.portfolio.runners import Alone, Cubes, Row, Rule, Table, Threaded
from cliquecolor.search import branching, peeling

_LARGEST_SHARE = 4


def _before_listing(part: Part) -> float:
    """Seconds in which peeling and sweeps may spare the list: in a dense graph, or on the way down."""
    if part.piece and part.start and part.start.descends:
        return math.inf
    if not part.piece or not part.piece.is_crowded or part.context.insisting:
        return 0
    sweeps = min(tuning.SWEEP_PER_ARC * part.size, tuning.FEW_SWEEPS)
    if peeling.suits(part.piece.family):
        return sweeps + min(tuning.UNLISTED_PER_ARC * part.size, tuning.UNLISTED)
    return sweeps


def _listing_is_due(part: Part, spent: float) -> bool:
    return spent >= _before_listing(part)


def _unlisted(part: Part, spent: float) -> bool:
    return _listing_is_due(part, spent) and (not part.piece or part.piece.cliques is None)


def _modules_are_due(part: Part, spent: float) -> bool:
    """Most graphs with few cliques are decided sooner than their modules are found. They leave no proof."""
    domains = part.constraints.domains
    is_listed_first = domains.traced and part.size <= tuning.MANY_EDGES * 2 * domains.n
    if part.piece and part.piece.is_crowded and not is_listed_first:
        return spent >= min(tuning.MODULES_PER_ARC * part.size, _before_listing(part))
    wait = tuning.MODULES_AFTER + tuning.SETUP_PER_MEMBER * part.size
    return _unlisted(part, spent) or _listing_is_due(part, spent - wait)


def _after_local_search(seconds: Callable[[], float]) -> Callable[[Part, float], bool]:
    """That colors most parts, in a time that grows with their size, as the set-up of the others does."""

    def is_due(part: Part, spent: float) -> bool:
        size = min(part.size, tuning.COUNTED_EDGES * part.piece.graph.n) if part.piece else part.size
        wait = min(tuning.SOLO_PER_MEMBER * size, tuning.SOLO) + tuning.SETUP_PER_MEMBER * size
        return _listing_is_due(part, spent - seconds() - wait)

    return is_due


_soon = _after_local_search(lambda: tuning.SOON)
_later = _after_local_search(lambda: tuning.LATER)
_late = _after_local_search(lambda: tuning.LATE)


def _cones_are_due(part: Part, spent: float) -> bool:
    """Their certificate rests on a theorem, so a brief search goes first where one is wanted."""
    return (_later if part.constraints.domains.traced else _soon)(part, spent)


def _sat_is_due(part: Part, spent: float) -> bool:
    """Each further color is another copy of the listed sets to load."""
    spent += tuning.SOLO * part.has_waited
    if not _soon(part, spent):  # a sample takes a listing
        return False
    domains, cliques, _ = part.sampled
    return _soon(part, spent - costs.SAT_LITERAL * (domains.sizes.mean() - 2) * len(cliques.members))


def _layout_is_due(part: Part, spent: float) -> bool:
    return spent + tuning.FIRST_ROUND >= tuning.LAYOUT_PER_MEMBER * part.size


def _set_up_is_due(part: Part, spent: float) -> bool:
    """A long one waits for the rounds that have threads, and so runs beside the others."""
    return spent + tuning.FIRST_ROUND >= tuning.WALK_AFTER * part.size


def _beliefs_are_due(part: Part, spent: float) -> bool:
    """A descent has yet to list the sets, and its sweeps mostly spare that."""
    if part.piece:
        return spent >= tuning.DESCENT_PER_ARC * part.size + tuning.FEW_SWEEPS * part.piece.is_crowded
    return spent >= tuning.SOON and _set_up_is_due(part, spent)


def _tables_are_due(part: Part, spent: float) -> bool:
    if part.piece:
        return _listing_is_due(part, spent - tuning.LAZY_TABLES)
    work = _LARGEST_SHARE * spent  # what the searches have had, against which the set-up counts
    return _soon(part, work) and work >= costs.primal_graph((part.constraints.cliques.sizes**2).sum())


# A rule that applies takes the place of all the rows below it.
AUTO = (
    Row("given decomposition", Table, engines.given_tables, share=2),
    Row("pigeonhole", Alone, engines.large_clique),
    Row("twins", Rule, rules.twins),
    Row("blocks of the graph", Rule, rules.blocks_of_graph, _unlisted),
    Row("modules", Rule, rules.modules, _modules_are_due),
    Row("listing", Rule, rules.listing, _listing_is_due),
    Row("stripping", Rule, rules.stripping),
    Row("odd cycle", Alone, engines.odd_cycle, _listing_is_due),
    Row("blocks of the sets", Rule, rules.blocks_of_sets, _soon),
    Row("peeling", Threaded, engines.neighborhoods, share=0.5, ahead=True),
    Row("walk", Threaded, engines.walk, _set_up_is_due, share=0.4, ahead=True),
    Row("beliefs", Threaded, engines.beliefs, _beliefs_are_due, share=_LARGEST_SHARE, ahead=True),
    Row("dense spots", Threaded, engines.dense_spots, _beliefs_are_due),
    Row("sweeps", Threaded, engines.sweeps, share=0.6, ahead=True),
    Row("brief branching", Threaded, engines.brief_branching, _layout_is_due),
    Row("cones", Alone, engines.iterated_cones, _cones_are_due, share=0.1),
    Row("treewidth", Table, engines.treewidth, _tables_are_due, share=2),
    Row("subsets", Table, engines.subsets, _tables_are_due, share=2),
    Row("cliquewidth", Table, engines.cliquewidth, _tables_are_due, share=2),
    Row("dense parts", Alone, engines.dense_parts, _later, share=3),
    Row("branching", Cubes, engines.branching_cubes, _later, share=1.5, exact=True),
    Row("sat", Threaded, engines.sat, _sat_is_due, exact=True),
    Row("cubes", Cubes, engines.late_cubes, _late, share=0.05, exact=True),
)

# `--method sat` runs nothing else.
SAT = (
    Row("sat", Threaded, engines.sat, exact=True),
    Row("cubes", Cubes, engines.sat_cubes, _late, share=0.05, exact=True),
)


def for_witnesses() -> list[Row[Any]]:
    """Their questions are many and small, and half have no coloring. So an exact search gets a head start."""

    def sat_is_due(part: Part, spent: float) -> bool:
        return (_later if branching.could_suit(part.constraints) else _layout_is_due)(part, spent)

    early = {"brief branching": _layout_is_due, "sat": sat_is_due}
    return [
        replace(row, is_due=early[row.name], head_start=tuning.QUESTION) if row.name in early else row
        for row in AUTO
    ]
