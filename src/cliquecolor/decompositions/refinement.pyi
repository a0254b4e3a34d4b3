from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph

def strong_modules(graph: Graph, flag: Int64s) -> tuple[Int32s, Int32s]: ...
