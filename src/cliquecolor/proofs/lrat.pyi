from typing import Final, final

from cliquecolor.core.arrays import Int32s

@final
class Resolver:
    last: Final[int]
    refuted: Final[bool]
    def __init__(self, variables: int, formula: Int32s) -> None: ...
    def lines(self, steps: Int32s) -> tuple[Int32s, list[int]]: ...
