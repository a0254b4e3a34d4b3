"""A lower bound by counting, which SAT cannot do: k colors put r vertices of a large clique in one class."""

from bisect import bisect_left

import numpy as np

from cliquecolor.cliques.family import Family, Sized
from cliquecolor.cliques.listing import greedy_clique
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import first_fit

NAME = "pigeonhole"


def large_clique(family: Family, limits: Limits) -> Int32s:
    """One that refutes as many colors as a brief search can. It serves the cliques of one size only."""
    if not isinstance(family, Sized):
        return np.zeros(0, np.int32)
    graph, r, largest = family.graph, family.kind, greedy_clique(family.graph)

    def stays_open(k: int) -> bool:
        nonlocal largest
        steps = tuning.PIGEONHOLE_STEPS + tuning.PIGEONHOLE_PER_EDGE * graph.m
        if found := Sized(graph, k * (r - 1) + 1).find(limits, cap=1, steps=steps).cliques:
            largest = found.members[: found.starts[1]]
        return not found

    ks = range(max((len(largest) - 1) // (r - 1) + 1, 2), (first_fit(graph).max() - 1) // (r - 1) + 1)
    bisect_left(ks, True, key=stays_open)
    return largest


def refutes(family: Family, clique: Int32s, k: int) -> bool:
    return isinstance(family, Sized) and len(clique) > k * (family.kind - 1)
