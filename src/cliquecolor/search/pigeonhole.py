"""A lower bound by counting, which SAT cannot do: k colors put r vertices of a large clique in one class."""

from bisect import bisect_left

from cliquecolor.cliques.family import Family
from cliquecolor.core.limits import Limits

NAME = "pigeonhole"

_STEPS, _STEPS_PER_EDGE = 3_000_000, 8  # for each size of clique


def most_refuted(family: Family, ks: range, limits: Limits) -> int:
    """The greatest k that a brief search refutes, or 0. It serves the cliques of one size only."""
    graph, r = family.graph, family.kind
    if not isinstance(r, int):
        return 0

    def stays_open(k: int) -> bool:
        large = Family(graph, k * (r - 1) + 1)
        return not len(large.find(limits, cap=1, steps=_STEPS + _STEPS_PER_EDGE * graph.m).cliques)

    refuted = bisect_left(ks, True, key=stays_open)  # it passes a k only once that has failed
    return ks[refuted - 1] if refuted else 0
