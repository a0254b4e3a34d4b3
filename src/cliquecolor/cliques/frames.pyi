from typing import Final, final

from cliquecolor.core.arrays import Int32s, Int64s
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

@final
class FrameSearch:
    steps: Final[int]
    frame: Final[int]
    resume: bool
    def __init__(
        self, graph: Graph, later: tuple[Int64s, Int32s] | None, exactly: int, limits: Limits
    ) -> None: ...
    def run(
        self, colors: Int32s, frame: int, steps: int, cap: int, members: int, largest: int, spread: bool
    ) -> tuple[Int64s, Int32s]: ...

def orient(graph: Graph) -> tuple[Int64s, Int32s]: ...
