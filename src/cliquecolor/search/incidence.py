"""The cliques through each vertex."""

from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s, Int64s, offsets
from cliquecolor.core.jit import bare_kernel, fast


class Incidence(NamedTuple):
    """Clique i is `members[starts[i]:starts[i + 1]]`. Vertex v is in `through[first[v]:first[v + 1]]`."""

    starts: Int64s
    members: Int32s
    first: Int64s
    through: Int32s


def incidence(n: int, cliques: Cliques) -> Incidence:
    first = offsets(np.bincount(cliques.members, minlength=n))
    result = Incidence(cliques.starts, cliques.members, first, np.empty_like(cliques.members))
    fast(_fill, 2 * len(cliques.members))(result, first.copy())
    return result


@bare_kernel
def _fill(h: Incidence, free: Int64s) -> None:
    for clique in range(len(h.starts) - 1):
        for i in range(h.starts[clique], h.starts[clique + 1]):
            h.through[free[h.members[i]]] = clique
            free[h.members[i]] += 1
