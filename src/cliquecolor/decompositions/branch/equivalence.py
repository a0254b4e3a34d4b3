"""The equivalence classes at the nodes of a rooted branch decomposition.

Two vertices below a node t are equivalent at t if they have the same neighbors outside t. Classes only
ever unite on the way up, so all of them are recorded in linear space: each class has a representative,
and when two classes unite, one representative retires in favor of the other.

Classes that may unite are found by a hash of their outside neighbors, and then compared exactly. The
representative of lower degree stays, so all the comparisons together read each edge at most four times.
"""

from typing import NamedTuple

from cliquecolor.core.arrays import Int32s, scrambled
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch.neighborhoods import unite_classes


class Classes(NamedTuple):
    widths: Int32s  # the number of classes at each node
    retires_at: Int32s  # the first node at which a vertex does not represent its class, or -1
    successor: Int32s  # the representative of its class at that node

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))


def find_classes(graph: Graph, merges: Int32s, limits: Limits, max_width: int | None = None) -> Classes:
    """The classes at all nodes. The work ends early, with a width above `max_width`, if there is one."""
    cap = graph.n if max_width is None else min(max_width, graph.n)
    classes = Classes(*unite_classes(graph, merges, scrambled(graph.n, 0), cap, limits.flag))
    limits.check()
    return classes
