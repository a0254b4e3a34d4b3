from typing import final

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.core.problem import Kind

NAME: str
MOST_VERTICES: int

def color_small(graph: Graph, kind: Kind, most: int, budget: int) -> tuple[int, Int32s | None]: ...

@final
class SmallSolver: ...
