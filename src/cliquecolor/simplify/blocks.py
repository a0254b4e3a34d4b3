"""Every clique lies in one block, and blocks meet in single vertices. So each block is colored alone.

Its colors are then renamed to agree with the block above it. Lists forbid that, and leave only components.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s, offsets
from cliquecolor.core.graph import Graph
from cliquecolor.simplify.passes import cycles, find_blocks, glue


def is_one_block(graph: Graph, at_cut_vertices: bool) -> bool:
    """Isolated vertices aside. It takes no copy of the edges."""
    _, block, head = find_blocks(graph.indptr, graph.indices, at_cut_vertices)
    return not np.ptp(block[head != np.arange(graph.n)])


class Blocks:
    """The blocks of a list of cliques, or the components."""

    def __init__(self, n: int, cliques: Cliques, at_cut_vertices: bool) -> None:
        self._n, self._cliques = n, cliques
        rows = cycles(cliques.starts, cliques.members, n)
        self._order, self._block, self._head = find_blocks(*rows, at_cut_vertices)
        self._sizes = np.bincount(self._block[self._head != np.arange(n)])  # by number, each without its head

    def __len__(self) -> int:
        return int(np.count_nonzero(self._sizes))

    @cached_property
    def groups(self) -> list[tuple[Array, Cliques]]:
        """A few runs of blocks, each with its vertices, and its cliques on those. A large block is alone."""
        numbers = np.flatnonzero(self._sizes)
        starts = offsets(self._sizes[numbers] + 1)
        crossing = np.flatnonzero(np.diff(starts * tuning.BLOCK_GROUPS // starts[-1]))
        block = np.maximum.reduceat(self._block[self._cliques.members], self._cliques.starts[:-1])
        groups = []
        for first, end in pairwise(sorted({0, *crossing, *crossing + 1})):
            sets = self._cliques.select((numbers[first] <= block) & (block <= numbers[end - 1]))
            used = np.bincount(sets.members) > 0
            members = np.cumsum(used, dtype=np.int32)[sets.members] - 1
            groups.append((np.flatnonzero(used), Cliques(sets.starts, members)))
        return groups

    def glue(self, colorings: Sequence[Int32s]) -> Int32s:
        """One coloring from those of the groups. A vertex in no clique gets 0."""
        colors = np.zeros(self._n, np.int32)
        for own, (vertices, _) in zip(colorings, self.groups, strict=True):
            given = np.zeros_like(colors)
            given[vertices] = own
            glue(self._order, self._head, given, colors)
        return colors
