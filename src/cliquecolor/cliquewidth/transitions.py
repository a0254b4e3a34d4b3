"""The profiles that some clique of the graph has at each node, numbered, and the table of their merges.

They do not depend on the coloring, so each merge is worked out once and later only looked up.
"""

from typing import NamedTuple

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import MAXIMAL, Node, profile_bytes, pruned_merges
from cliquecolor.cliquewidth.profiles import EMPTY, VERTEX, Profile

# The numbers of MAXIMAL and EMPTY at every node, and of VERTEX at a leaf.
MAXIMAL_CLIQUE, NO_CLIQUE, SINGLE_VERTEX = range(3)
LARGE = 12  # cliques are so unlikely to be monochromatic from this size on that sizes are counted no further


class Reached(NamedTuple):
    profiles: tuple[Profile, ...]
    sizes: tuple[int, ...]  # of the smallest clique with each


LEAF = Reached((MAXIMAL, EMPTY, VERTEX), (0, 0, 1))
ISOLATED_LEAF = Reached((MAXIMAL, EMPTY), (0, 0))  # a single vertex does not count as a maximal clique


class Transitions:
    """A triple (p, q, x) in `merges` says that profile p of r and profile q of s merge into x of t."""

    def __init__(self, node: Node, r: Reached, s: Reached, meter: Meter) -> None:
        self.sizes = r.sizes, s.sizes
        self.merges = [
            (MAXIMAL_CLIQUE, NO_CLIQUE, MAXIMAL_CLIQUE),
            (NO_CLIQUE, MAXIMAL_CLIQUE, MAXIMAL_CLIQUE),
        ]
        number = {MAXIMAL: MAXIMAL_CLIQUE, EMPTY: NO_CLIQUE}
        sizes = [0, 0]
        for i, j, profile in pruned_merges(node, r.profiles[1:], s.profiles[1:], meter):
            p, q, x = i + 1, j + 1, number.setdefault(profile, len(sizes))
            if x == len(sizes):
                sizes.append(LARGE)
                meter.hold(profile_bytes(profile))
            sizes[x] = min(sizes[x], r.sizes[p] + s.sizes[q])
            self.merges.append((p, q, x))
            meter.hold(140)
        self.reached = Reached(tuple(number), tuple(sizes))
