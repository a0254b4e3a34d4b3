"""A vertex in fewer cliques than it has colors can be colored last, since each clique bars at most one.

So it is stripped off together with its cliques, which may free others. This works on the list of cliques:
deleting the vertex from the graph would make new maximal cliques.
"""

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.search.constraints import Constraints
from cliquecolor.simplify.passes import color_last, strip


class Stripped:
    """`core` is what is left of the constraints. It has a coloring exactly if they have."""

    def __init__(self, constraints: Constraints) -> None:
        domains, cliques = constraints.domains, constraints.cliques
        self._domains = domains
        self._incidence = cliques.incidence(domains.n)
        excess = np.diff(self._incidence.first) - domains.sizes
        self._order, self._owner = strip(self._incidence, excess)
        self.kept = np.flatnonzero(excess >= 0)
        self.core = constraints.within(self.kept)

    def extend(self, core_colors: Int32s) -> Int32s:
        """A coloring of all vertices, from one of the core."""
        colors = np.zeros(self._domains.n, np.int32)
        colors[self.kept] = core_colors
        color_last(self._incidence, self._domains, self._order, self._owner, colors)
        return colors
