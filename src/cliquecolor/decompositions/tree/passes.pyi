from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition

def find_tops(
    decomposition: TreeDecomposition, order: Int32s, parent: Int32s, top: Int32s
) -> tuple[int, int] | None: ...
def uncovered_edge(
    graph: Graph, decomposition: TreeDecomposition, order: Int32s, top: Int32s
) -> tuple[int, int] | None: ...
def find_scopes(graph: Graph, order: Int32s, max_width: int, room: float) -> tuple[Int64s, Int32s] | None: ...
def outer_bags(
    order: Int32s, parent: Int32s, starts: Int64s, scopes: Int32s
) -> tuple[Int64s, Int32s, Int32s]: ...
