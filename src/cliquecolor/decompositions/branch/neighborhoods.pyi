from cliquecolor.core.arrays import Int32s, Int64s, Words
from cliquecolor.core.graph import Graph

def unite_classes(
    graph: Graph, merges: Int32s, words: Int64s, max_width: int, flag: Int64s
) -> tuple[Int32s, Int32s, Int32s]: ...
def peel(graph: Graph, words: Int64s) -> Int32s: ...
def nearest(
    matrix: Words, mates: Words, sizes: Int32s, live: Words, candidates: Int32s, u: int, bound: int
) -> int: ...
