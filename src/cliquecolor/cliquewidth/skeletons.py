"""The merge skeleton of each node, on pruned types. It serves every k, both to color and to count."""

import logging
import math
from functools import cache, partial
from typing import NamedTuple

from cliquecolor.cliquewidth.danger import Ranker
from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.threats import ThreatFinder, root_threats
from cliquecolor.cliquewidth.transitions import LARGE, SINGLE_VERTEX, Node, Transitions, leaf_profiles
from cliquecolor.core import tuning
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition

log = logging.getLogger(__name__)


class Ranking(NamedTuple):
    rank: Rows  # of each profile
    below: Rows  # for each rank, the type of a color class with just such a clique
    distance: Rows  # for each rank, the fewest outside vertices that make such a clique maximal
    met: Rows  # for each rank, the threats that its type meets
    firsts: Rows  # the first threat of each size, and their end


class Skeleton:
    """The merges of ranks at a node, and the rankings of its children that follow from its own."""

    def __init__(self, transitions: Transitions, ranking: Ranking, largest: float, meter: Meter) -> None:
        ranker = Ranker(transitions, ranking, int(min(largest, 3 * LARGE)), meter)
        meter.hold(2000)
        self.ranking, self.largest = ranking, ranker.largest
        ranks, belows, distances = zip(ranker.rank(0), ranker.rank(1), strict=True)
        self.merges = [ranker.tabulate(side, ranks[side], ranks[1 - side]) for side in range(2)]
        self.children = []
        for own, other in ((0, 1), (1, 0)):
            finder = ThreatFinder(belows[own], self.merges[other], ranking, meter)
            threats = finder.find(ranks[other], transitions.children[other])
            self.children.append(Ranking(ranks[own], belows[own], distances[own], *threats))


class Plan(NamedTuple):
    merges: list[list[int]]  # the children of each inner node
    skeletons: list[Skeleton]  # of each inner node
    leaves: list[int]  # the type of each single vertex


class Planner:
    """One pass up finds the profiles that some clique has, and one pass down ranks them."""

    def __init__(self, graph: Graph, branch: BranchDecomposition, nodes: list[Node], meter: Meter) -> None:
        self._merges = branch.merges.tolist()
        self._isolated = (graph.degrees == 0).tolist()
        # An isolated vertex does not count as a maximal clique.
        leaves = [leaf_profiles(meter, 1, vertex) for vertex in (True, False)]
        reached = {v: leaves[isolated] for v, isolated in enumerate(self._isolated)}
        transitions_at = cache(partial(Transitions, meter=meter))
        self._transitions = []
        for i, (r, s) in enumerate(self._merges):
            meter.limits.report("finding profiles", i, graph.n)
            self._transitions.append(found := transitions_at(nodes[i], reached.pop(r), reached.pop(s)))
            reached[graph.n + i] = found.profiles, found.sizes

    def plan(self, meter: Meter, largest: float = math.inf) -> Plan:
        """With `largest`, the merges that only maximal cliques of more vertices need are left out.

        That is a relaxation: its colorings may be wrong, but if it has none, the graph has none.
        """
        n, merges = len(self._isolated), self._merges
        meter.hold(200 * n)
        # At the root no clique is left but the maximal ones and the empty one.
        rank, below, distance = (Rows.of(meter, 1, column) for column in ([1, 0], [0, 0b10], [LARGE, 0]))
        root = Ranking(rank, below, distance, *root_threats(meter, tuning.LARGEST_THREAT))
        rankings = [root] * (n + len(merges))
        skeleton_at = cache(partial(Skeleton, largest=largest, meter=meter))
        skeletons = []
        for i in reversed(range(len(merges))):
            meter.limits.report("ranking profiles", n - i, n)
            skeletons.append(skeleton_at(self._transitions[i], rankings[n + i]))
            rankings[merges[i][0]], rankings[merges[i][1]] = skeletons[-1].children
        log.info("cliquewidth: at most %d profiles matter at a node", max(len(r.below) for r in rankings) - 2)
        ranked = zip(rankings, self._isolated, strict=False)
        leaves = [0 if isolated else r.below[r.rank[SINGLE_VERTEX]] for r, isolated in ranked]
        return Plan(merges, skeletons[::-1], leaves)
