from collections.abc import Iterator
from typing import final

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.limits import Limits

MOST_VERTICES: int

@final
class Replay:
    def __init__(self, n: int, cliques: Cliques, clauses: int) -> None: ...
    def hinted(self, number: int, tree: Int32s, limits: Limits) -> Iterator[Int32s]: ...
