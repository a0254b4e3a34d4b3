from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.tree import TreeDecomposition

def eliminate_greedily(
    graph: Graph, max_width: int, limits: Limits, memory: int, by_fill: bool, steps: int
) -> TreeDecomposition: ...
