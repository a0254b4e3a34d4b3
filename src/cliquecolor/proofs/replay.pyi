from typing import final

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s, Int64s

MOST_VERTICES: int

@final
class Replay:
    def __init__(self, n: int, cliques: Cliques, clauses: int) -> None: ...
    @property
    def ended(self) -> bool: ...
    def begin(self, tree: Int32s) -> bool: ...
    def hints(self, flag: Int64s) -> Int32s | None: ...
