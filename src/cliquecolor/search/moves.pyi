from typing import final

from cliquecolor.cliques.listing import Incidence
from cliquecolor.core.arrays import Bools, Int32s, Int64s

@final
class Walker:
    def __init__(
        self,
        incidence: Incidence,
        allowed: Bools,
        order: Int32s,
        wanted: Int32s,
        weights: Int32s,
        random: int,
    ) -> None: ...
    @property
    def violations(self) -> int: ...
    @property
    def cost(self) -> object: ...
    @property
    def random(self) -> int: ...
    @property
    def colors(self) -> Int32s: ...
    @property
    def weights(self) -> Int32s: ...
    def walk(self, steps: int, flag: Int64s) -> int: ...
