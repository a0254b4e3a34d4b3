from typing import Final, final

from cliquecolor.cliques.listing import Incidence
from cliquecolor.core.arrays import Bools, Int32s, Int64s

@final
class Walker:
    violations: Final[int]
    cost: Final[object]
    color: Final[Int32s]
    weight: Final[Int32s]
    def __init__(
        self, incidence: Incidence, allowed: Bools, colors: Int32s, order: Int32s, random: int
    ) -> None: ...
    def walk(self, steps: int, flag: Int64s) -> None: ...
