"""What a refutation is worth: its own k, unless the checker finds more in its pattern."""

from cliquecolor.core.errors import InternalError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.proofs.checker.members import RejectedError
from cliquecolor.proofs.checker.patterns import bound_of_clique, bound_of_cones
from cliquecolor.search.rounds import Verdict


def most_refuted(problem: Problem, k: int, verdict: Verdict, limits: Limits) -> int:
    """The greatest number of colors that a refutation of k rules out for this graph."""
    if verdict.pattern is None:
        return k
    (image, heights), graph, kind = verdict.pattern, problem.graph, problem.kind
    try:
        if heights:
            lower = bound_of_cones(graph, kind, heights, image, limits)
        else:
            lower = bound_of_clique(graph, kind, image, limits)
        if lower <= k:
            raise RejectedError(f"it does not rule out {k} colors")
    except RejectedError as error:
        raise InternalError(f"the lower bound that {verdict.by} found fails our own check: {error}") from None
    return lower - 1
