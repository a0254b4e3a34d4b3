from collections.abc import Sequence
from typing import Final, Self, final

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists

MOST_VERTICES: int

@final
class Counter:
    cuts: Final[list[int]]
    def __init__(
        self, sets: Cliques, k: int, lists: Lists, handicap: Array, cache_words: int, limits: Limits
    ) -> None: ...
    def enter(
        self, cube: Sequence[tuple[int, int]] = ..., listing: bool = ..., renaming: bool = ...
    ) -> Self: ...
    def branch(self, cube: Sequence[tuple[int, int]]) -> list[tuple[int, int]] | None: ...
    def count(self, limits: Limits, seconds: float = ...) -> int | None: ...
    def fill(self, most: int, limits: Limits, seconds: float = ...) -> tuple[Int32s, bool]: ...
