from typing import final

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.core.problem import Kind

MOST_VERTICES: int

def hereditary(
    graph: Graph, kind: Kind, least: int, most: int, steps: int, flag: Int64s
) -> tuple[int, list[int], bool]: ...

@final
class Subgraphs:
    def __init__(self, kind: Kind, hereditary: bool, budget: int, steps: int, flag: Int64s) -> None: ...
