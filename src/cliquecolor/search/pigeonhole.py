"""A lower bound by counting, which SAT cannot do: k colors put r vertices of a large clique in one class."""

from bisect import bisect_left

from cliquecolor.cliques.evidence import Pattern
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.limits import Limits
from cliquecolor.search.rounds import Verdict

NAME = "pigeonhole"


def refute(family: Family, ks: range, limits: Limits) -> Verdict | None:
    """The most of these k that a brief search can. It serves the cliques of one size only."""
    graph, r, largest = family.graph, family.kind, None
    if not isinstance(r, int):
        return None

    def stays_open(k: int) -> bool:
        nonlocal largest
        large = Family(graph, k * (r - 1) + 1)
        if found := large.find(
            limits, cap=1, steps=tuning.PIGEONHOLE_STEPS + tuning.PIGEONHOLE_PER_EDGE * graph.m
        ).cliques:
            largest = Verdict(None, NAME, pattern=Pattern(found.members[: found.starts[1]]))
        return not found

    bisect_left(ks, True, key=stays_open)
    return largest
