"""Every clique lies in one block, and blocks meet in single vertices. So each block is colored alone.

Its colors are then renamed to agree with the block above it. Lists forbid that, and leave only components.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s, distinct
from cliquecolor.core.graph import Graph
from cliquecolor.simplify.passes import cycles, depth_first_forest, glue, lay_out


def is_one_block(graph: Graph, at_cut_vertices: bool) -> bool:
    """Isolated vertices aside. It takes no copy of the edges."""
    component, own_block, depth = depth_first_forest(graph.indptr, graph.indices)
    labels = (own_block if at_cut_vertices else component)[depth > 0]
    return bool(labels.min() == labels.max())


class Blocks:
    """The blocks of a list of cliques, or the components, laid side by side on copies of the vertices."""

    def __init__(self, n: int, cliques: Cliques, at_cut_vertices: bool) -> None:
        component, own_block, _ = depth_first_forest(*cycles(cliques.starts, cliques.members, n))
        label = own_block if at_cut_vertices else component
        layout = lay_out(cliques.starts, cliques.members, label)
        self._copied, self._starts, self._first_clique = layout[:3]
        self._n, self._cliques = n, Cliques(*layout[3:])

    def __len__(self) -> int:
        return len(self._starts) - 1

    @cached_property
    def groups(self) -> list[tuple[Int32s, Cliques]]:
        """A few runs of blocks, each with its vertices, and its cliques on those. A large block is alone."""
        groups = []
        for first, last in pairwise(self._cuts):
            vertices = distinct(self._copied[self._starts[first] : self._starts[last]])
            starts = self._cliques.starts[self._first_clique[first] : self._first_clique[last] + 1]
            members = vertices.searchsorted(self._copied[self._cliques.members[starts[0] : starts[-1]]])
            groups.append((vertices, Cliques(starts - starts[0], members.astype(np.int32))))
        return groups

    @cached_property
    def _cuts(self) -> list[int]:
        crossing = np.flatnonzero(np.diff(self._starts * tuning.BLOCK_GROUPS // self._starts[-1]))
        return sorted({0, *crossing.tolist(), *(crossing + 1).tolist()})

    def glue(self, colorings: Sequence[Int32s]) -> Int32s:
        """One coloring from those of the groups. A vertex in no clique gets 0."""
        copies = np.split(self._copied, self._starts[self._cuts[1:-1]])
        of_copies = [
            colors[vertices.searchsorted(copied)]
            for colors, (vertices, _), copied in zip(colorings, self.groups, copies, strict=True)
        ]
        glue(self._starts, self._copied, np.concatenate(of_copies), colors := np.zeros(self._n, np.int32))
        return colors
