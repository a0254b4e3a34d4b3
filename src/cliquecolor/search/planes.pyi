from collections.abc import Sequence
from typing import Final, final

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, Int64s

@final
class Planes:
    steps: Final[int]
    traced: Final[int]
    colors: Final[Int32s]
    def __init__(self, n: int, cliques: Cliques) -> None: ...
    def forget(self) -> None: ...
    def branch(self, cube: Sequence[tuple[int, int]]) -> list[tuple[int, int]] | None: ...
    def search(
        self, cube: Sequence[tuple[int, int]], steps: int, flag: Int64s, trace: Array | None = None
    ) -> bool | None: ...
