from typing import Final, final

from cliquecolor.core.arrays import Int32s

@final
class Checker:
    refuted: Final[bool]
    places: Final[int]
    last: Final[Int32s]
    def __init__(self, variables: int, formula: Int32s) -> None: ...
    def follow(self, steps: Int32s) -> bool: ...
