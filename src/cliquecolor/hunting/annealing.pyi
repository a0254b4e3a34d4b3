from typing import Any, final

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.hunting.quest import Quest

MOST_COUNTED: int

@final
class Walk:
    def __init__(
        self, quest: Quest, start: Graph, image: list[int], cap: int, pairs: Any, seed: int
    ) -> None: ...
    def anneal(self, heat: float, steps: int, flag: Int64s) -> tuple[float, Graph]: ...
