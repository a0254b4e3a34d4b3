from typing import Final, final

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree.elimination import Elimination

@final
class Annealer:
    width: Final[int]
    best_width: Final[int]
    def __init__(self, graph: Graph, elimination: Elimination, cap: int, random: int) -> None: ...
    def order(self, narrowest: bool) -> Int32s: ...
    def anneal(self, price: Array, steps: int, flag: Int64s) -> None: ...
