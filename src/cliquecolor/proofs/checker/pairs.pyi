from cliquecolor.core.arrays import Int64s
from cliquecolor.core.graph import Graph

def first_stray(graph: Graph, pairs: Int64s, maximal: bool) -> tuple[int, int] | None: ...
