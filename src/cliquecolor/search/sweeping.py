"""Local search that lists no cliques: it counts those that a move would violate when it weighs the move.

A vertex in a violated clique takes its cheapest other color if that costs no more. The longer it is stuck,
the more it may pay. A slower sweep visits the others, which make room by taking any color that costs nothing.
The cliques that last made a color dear are kept, since they mostly still do.

The vertices of a batch choose their moves at once, on any number of threads. One thread then makes those that
still hold, in order. So the result does not depend on the threads.
"""

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.listing import UNLIMITED
from cliquecolor.cluster.threads import Threads
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import count_neighbors
from cliquecolor.search.local import NAME
from cliquecolor.search.rounds import Verdict
from cliquecolor.search.sweeps import EXAMPLE_BYTES, Sweeper


class Sweeps:
    """A search for one k, which goes on where its last round ended.

    It starts from `colors`, which leave no clique monochromatic, and have a zero for each vertex that is left
    to it. `hint` has colors that are worth a try, or zeros. Both keep to the lists.
    """

    def __init__(
        self,
        family: Family,
        domains: Domains,
        limits: Limits,
        seed: int,
        colors: Int32s,
        hint: Int32s | None = None,
    ) -> None:
        graph = family.graph
        self._family, self._limits, self._colors = family, limits, colors.copy()
        self._pricers = [pricer := family.pricer(limits)]  # one for each thread
        examples = EXAMPLE_BYTES * graph.n * int(domains.sizes.max())
        remembers = 2 * graph.m >= tuning.REMEMBERED_DEGREE * graph.n and examples <= limits.memory // 8
        hint = np.zeros(graph.n, np.int32) if hint is None else hint
        anchors = _anchors(graph, np.where(colors, colors, hint) * family.maximal)
        self._sweeper = Sweeper(pricer, domains, self._colors, hint, anchors, remembers, seed % 2**64)

    def step(self, seconds: float, threads: Threads | None = None) -> Verdict | None:
        """Search for a round."""
        sweeper, last_step = self._sweeper, self._steps() + int(seconds / costs.SWEEP_STEP) + 1
        shared = 2 * tuning.THREADED_SWEEP if threads and threads.slots() > 1 else UNLIMITED
        while sweeper.troubles and (steps := last_step - self._steps()) > 0:
            sweeper.advance(steps, shared)
            if threads and sweeper.visits:
                self._share_batch(threads)
            self._limits.check()
        return None if sweeper.troubles else Verdict(self._colors, NAME)

    def _steps(self) -> int:
        return sum(pricer.steps for pricer in self._pricers)

    def _share_batch(self, threads: Threads) -> None:
        sweeper = self._sweeper
        parts = min(threads.slots(), sweeper.visits * sweeper.visit_steps // tuning.THREADED_SWEEP)
        while len(self._pricers) < parts:
            self._pricers.append(self._family.pricer(self._limits))
        steps = threads.spread(lambda part, _: sweeper.propose(self._pricers[part], part, parts), 0, parts, 1)
        sweeper.commit(sum(steps))


def _anchors(graph: Graph, colors: Int32s) -> Int32s:
    """For each of the first colors, a vertex that is adjacent to most of its class, or -1.

    No neighborhood holds a maximal clique, so only the rest of such a class needs to be searched.
    """
    anchors = np.full(min(int(colors.max()), tuning.ANCHORS) + 1, -1, np.int32)
    most = int(graph.degrees.max())
    for c in range(1, len(anchors)):
        if 0 < (size := np.count_nonzero(members := colors == c)) < 2 * most:
            counts = count_neighbors(graph, members)
            if 2 * counts.max() > size:
                anchors[c] = counts.argmax()
    return anchors
