from typing import final

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph

NAME: str
MOST_VERTICES: int

def color_small(graph: Graph, most: int, budget: int) -> tuple[int, Int32s | None]: ...

@final
class SmallSolver: ...
