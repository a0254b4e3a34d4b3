"""A vertex in fewer cliques than it has colors can be colored last, since each clique bars at most one.

So it is stripped off together with its cliques, which may free others. This works on the list of cliques:
deleting the vertex from the graph would make new maximal cliques.
"""

import numpy as np

from cliquecolor.core.arrays import Bools, Int32s, Int64s
from cliquecolor.core.jit import bare_kernel, fast
from cliquecolor.search.constraints import Constraints, inside
from cliquecolor.search.incidence import Incidence, incidence


class Stripped:
    """`core` is what is left of the constraints. It has a coloring exactly if they have."""

    def __init__(self, constraints: Constraints) -> None:
        domains, cliques = constraints.domains, constraints.cliques
        self._domains = domains
        self._incidence = incidence(domains.n, cliques)
        self._work = 4 * (len(cliques.members) + domains.n)
        self._owner = np.full(len(cliques), -1, np.int32)  # the vertex with which each clique went
        excess = np.diff(self._incidence.first) - domains.sizes  # negative for a vertex that can go
        order = np.empty(domains.n, np.int32)
        self._order = order[: fast(_strip, self._work)(self._incidence, excess, order, self._owner)]
        self._kept = np.flatnonzero(excess >= 0)
        self.core = Constraints(domains.restrict(self._kept), inside(domains.n, cliques, self._kept))

    def extend(self, core_colors: Int32s) -> Int32s:
        """A coloring of all vertices, from one of the core."""
        domains = self._domains
        colors = np.zeros(domains.n, np.int32)
        colors[self._kept] = core_colors
        barred = np.zeros(len(domains.colors), bool)
        color = fast(_color_last, self._work)
        color(self._incidence, self._order, self._owner, domains.starts, domains.colors, barred, colors)
        return colors


@bare_kernel
def _strip(h: Incidence, excess: Int64s, order: Int32s, owner: Int32s) -> int:
    done = queued = 0
    for v in range(len(excess)):
        if excess[v] < 0:
            order[queued] = v
            queued += 1
    while done < queued:
        for at in range(h.first[order[done]], h.first[order[done] + 1]):
            clique = h.through[at]
            if owner[clique] < 0:
                owner[clique] = order[done]
                for i in range(h.starts[clique], h.starts[clique + 1]):
                    excess[h.members[i]] -= 1
                    if excess[h.members[i]] == -1:
                        order[queued] = h.members[i]
                        queued += 1
        done += 1
    return done


@bare_kernel
def _color_of_others(h: Incidence, clique: int, v: int, colors: Int32s) -> int:
    """The color that the clique's vertices besides v share, or 0."""
    shared = 0
    for i in range(h.starts[clique], h.starts[clique + 1]):
        if h.members[i] != v:
            if shared and colors[h.members[i]] != shared:
                return 0
            shared = colors[h.members[i]]
    return shared


@bare_kernel
def _position(palette: Int32s, low: int, high: int, color: int) -> int:
    """The last place in the ascending palette[low:high] that holds no more than `color`, or else `low`."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if palette[middle] <= color else (low, middle)
    return low


@bare_kernel
def _color_last(
    h: Incidence, order: Int32s, owner: Int32s, starts: Int64s, palette: Int32s, barred: Bools, colors: Int32s
) -> None:
    for i in range(len(order) - 1, -1, -1):
        v = order[i]
        for at in range(h.first[v], h.first[v + 1]):
            if owner[h.through[at]] == v:
                color = _color_of_others(h, h.through[at], v, colors)
                place = _position(palette, starts[v], starts[v + 1], color)
                barred[place] |= palette[place] == color
        place = starts[v]
        while barred[place]:
            place += 1
        colors[v] = palette[place]
