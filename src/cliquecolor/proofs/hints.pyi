from typing import Self, final

from cliquecolor.core.arrays import Int32s, Int64s

@final
class Hinter:
    def __new__(cls, variables: int, formula: Int32s) -> Self: ...
    @property
    def held(self) -> int: ...
    def hints(self, steps: Int32s, start: int, flag: Int64s) -> tuple[Int32s, int, bool]: ...
