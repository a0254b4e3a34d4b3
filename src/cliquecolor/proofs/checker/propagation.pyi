from typing import final

from cliquecolor.core.arrays import Int32s

@final
class Checker:
    def __init__(self, variables: int, formula: Int32s) -> None: ...
    @property
    def refuted(self) -> bool: ...
    def follow(self, steps: Int32s) -> bool: ...
