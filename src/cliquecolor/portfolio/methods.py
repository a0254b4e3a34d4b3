"""The methods by name, and what comes before any of them. It imports none until that is needed."""

import importlib
import logging
from typing import NamedTuple

from cliquecolor.bounds import Bounds, Method
from cliquecolor.cliques.evidence import Evidence, Explanation
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arguments import choice
from cliquecolor.core.errors import InputError, InternalError, MemoryLimitError, option
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import GIVEN, MAXIMAL, Kind, Problem
from cliquecolor.search import small

log = logging.getLogger(__name__)


class _Entry(NamedTuple):
    module: str  # whose `run` is a `Method`; loaded only when it is asked for
    takes_lists: bool
    has_cubes: bool = False
    any_sets: bool = True  # and not only maximal cliques


_Table = dict[str, _Entry]

METHODS = {
    "auto": _Entry("cliquecolor.portfolio.auto", True, True),
    "treewidth": _Entry("cliquecolor.treewidth.method", True),
    "cliquewidth": _Entry("cliquecolor.cliquewidth.method", False, any_sets=False),
    "sat": _Entry("cliquecolor.portfolio.sat", True, True),
    "subsets": _Entry("cliquecolor.search.subsets.method", False),
}
COUNTERS = {name: entry for name, entry in METHODS.items() if name != "sat"} | {"branching": METHODS["auto"]}


def require_method(
    method: str, with_lists: bool, with_cubes: bool = False, kind: Kind = MAXIMAL, among: _Table = METHODS
) -> None:
    if not among[choice(method, among, "method")].takes_lists and with_lists:
        able = ", ".join(name for name, entry in among.items() if entry.takes_lists)
        raise InputError(f"the method {method} cannot take lists; choose from {able}")
    if with_cubes and not among[method].has_cubes:
        able = ", ".join(name for name, entry in among.items() if entry.has_cubes)
        raise InputError(f"the method {method} takes no scheduler and no checkpoint; choose from {able}")
    if kind != MAXIMAL and not among[method].any_sets:
        cause = f"the method {method} serves only the maximal cliques of a graph"
        raise InputError(f"{cause}; use {option('method', 'auto')}")


def settle(problem: Problem, method: str, bounds: Bounds, limits: Limits) -> None:
    """Narrow the bounds until they answer the problem, or raise a `LimitError`."""
    lone = Family.of(problem).lone_vertex(problem.singletons)
    if lone is not None or not all((problem.lists or {}).values()):
        bounds.refute_all("trivial")
    elif not problem.graph.size:
        bounds.settle_if_free()
    elif method == "auto" and not problem.has_cubes and not bounds.settled:
        _settle_small(problem, bounds, limits)
    elif method != "auto" and bounds.lower < 2:  # `auto` finds a coloring first
        limits.run(bounds.settle_if_free)
    if not bounds.settled:
        run: Method = importlib.import_module(METHODS[method].module).run
        limits.run(lambda: run(problem, bounds, limits))
    if not bounds.settled:
        raise InternalError(f"the method {method} ended without an answer")


def _settle_small(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """Most small graphs are done sooner than a thread can start, or the portfolio can be imported."""
    plain = not problem.lists and problem.decomposition is None
    if plain and problem.graph.n <= min(small.MOST_VERTICES, tuning.SMALL_VERTICES):
        limits.check()
        most = problem.graph.n if problem.k is None else min(problem.k, problem.graph.n)
        lower, colors = small.color_small(problem.graph, problem.kind, most, tuning.SMALL_STEPS)
        bounds.refute(lower - 1, small.NAME)
        if colors is None:
            return
        if problem.kind in (MAXIMAL, GIVEN) or problem.graph.n <= tuning.QUICK_CHECK:
            bounds.offer(colors, small.NAME)
        else:  # the verifier searches in another way than the kernel did, and may take any time
            limits.run(lambda: bounds.offer(colors, small.NAME))


def find_evidence(problem: Problem, k: int, why: Explanation | None, limits: Limits) -> Evidence:
    """If the refutation left none, k is decided again by the searches that always do."""
    try:
        # Cones know no lists, which may lack the colors between their own bound and k.
        if why and (not (evidence := why(limits)).heights or evidence.domains.k >= k):
            return evidence
    except MemoryLimitError as error:
        log.info("no proof from the tables: %s", error)
    from cliquecolor.portfolio import auto

    log.info("deciding %d colors again, for the evidence", k)
    afresh = problem._replace(decomposition=None, checkpoint=None, start=None)
    again = afresh._replace(k=k, proving=True, insisting=True)
    auto.run(again, bounds := Bounds(again, limits), limits)
    if bounds.lower <= k or not bounds.why:
        raise InternalError(f"{k} colors were said not to suffice, but they do")
    return bounds.why(limits)
