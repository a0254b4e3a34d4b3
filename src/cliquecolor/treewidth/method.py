"""Find a clique coloring with the fewest colors, or with at most k, by the tuned tables."""

from cliquecolor.bounds import Bounds
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains, thresholds
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.traceback import trace_coloring
from cliquecolor.treewidth.walk import DECIDE

NAME = "treewidth"


def run(problem: Problem, bounds: Bounds, limits: Limits) -> None:
    """Try one number of colors after another: the last try costs more than all before it."""
    planner, lists = Planner(problem, limits), problem.lists
    bounds.width = planner.decomposition.width
    if lists and problem.k is None and decide(planner, _own_colors(problem.graph.n, lists)) is None:
        bounds.refute_all(NAME)
    why = None
    for k in thresholds(lists, planner.enough()):
        bounds.refute(k - 1, NAME, why)
        if bounds.settled:
            return
        if k >= bounds.lower:
            try:
                coloring = decide(planner, planner.domains(k))
            finally:
                bounds.width = planner.decomposition.width
            if coloring is not None:
                bounds.offer(coloring, NAME)
                return
            if problem.proving and (domains := Domains.of_problem(problem, k)).sizes.all():
                why = planner.explanation(domains)
    bounds.refute_all(NAME)


def decide(planner: Planner, domains: Domains) -> Int32s | None:
    """A coloring from these domains, not yet verified, or None if there is none."""
    return trace_coloring(planner.walk(domains, DECIDE)) if domains.sizes.all() else None


def _own_colors(n: int, lists: Lists) -> Domains:
    """Each vertex without a list gets a color of its own. If that fails, no number of colors suffices."""
    top = max((c for allowed in lists.values() for c in allowed), default=1)
    return Domains.of(n, top, {v: lists.get(v, (-1 - v,)) for v in range(n)})
