"""Every clique lies in one block, and blocks meet in single vertices. So each block is colored alone.

Its colors are then renamed to agree with the block above it. Lists forbid that, and leave only components.
"""

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s, Int64s, distinct, owners
from cliquecolor.core.graph import Graph
from cliquecolor.simplify.passes import cycles, depth_first_forest, glue, lay_out


def is_one_block(graph: Graph, at_cut_vertices: bool) -> bool:
    """Isolated vertices aside. It takes no copy of the edges."""
    component, own_block, depth = depth_first_forest(graph.indptr, graph.indices)
    labels = (own_block if at_cut_vertices else component)[depth > 0]
    return bool(labels.min() == labels.max())


class Blocks:
    """The blocks of a list of cliques, or the components, laid side by side.

    Block b has the slots `starts[b]:starts[b + 1]`, and slot i is a copy of vertex `vertices[i]`.
    """

    def __init__(self, n: int, cliques: Cliques, at_cut_vertices: bool) -> None:
        component, own_block, _ = depth_first_forest(*cycles(cliques.starts, cliques.members, n))
        label = own_block if at_cut_vertices else component
        self.vertices, self.starts, self._first_clique, starts, slots = lay_out(
            cliques.starts, cliques.members, label
        )
        self.cliques = Cliques(starts, slots)  # on the slots, block after block
        self._n = n

    @property
    def sizes(self) -> Int64s:
        return np.diff(self.starts)

    def slots(self, b: int) -> Int64s:
        return np.arange(self.starts[b], self.starts[b + 1])

    def cliques_of(self, b: int) -> Cliques:
        """The cliques of a block, on its slots counted from 0."""
        starts = self.cliques.starts[self._first_clique[b] : self._first_clique[b + 1] + 1]
        return Cliques(starts - starts[0], self.cliques.members[starts[0] : starts[-1]] - int(self.starts[b]))

    def violated(self, slot_colors: Int32s) -> list[int]:
        """The blocks with a monochromatic clique, the smallest first."""
        blocks = distinct(owners(self._first_clique)[self.cliques.monochromatic(slot_colors)])
        return sorted(blocks.tolist(), key=self.sizes.__getitem__)

    def glue(self, slot_colors: Int32s) -> Int32s:
        """One coloring from those of the blocks. A vertex in no clique gets 0."""
        colors = np.zeros(self._n, np.int32)
        glue(self.starts, self.vertices, slot_colors, colors)
        return colors
