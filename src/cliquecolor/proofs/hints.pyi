from typing import Final, Self, final

from cliquecolor.core.arrays import Int32s, Int64s

@final
class Hinter:
    held: Final[int]
    def __new__(cls, variables: int, formula: Int32s) -> Self: ...
    def hints(self, steps: Int32s, start: int, flag: Int64s) -> tuple[Int32s, int, bool]: ...
