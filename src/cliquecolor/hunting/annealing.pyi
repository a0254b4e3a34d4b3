from typing import final

from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.hunting.quest import Quest

MOST_COUNTED: int

@final
class Walk:
    def __init__(
        self, quest: Quest, start: Graph, image: Array, cap: int, pairs: Array, seed: int
    ) -> None: ...
    def anneal(self, heat: float, steps: int, flag: Int64s) -> tuple[float, Graph]: ...
