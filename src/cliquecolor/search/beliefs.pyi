from typing import final

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Bools, Int32s

@final
class Beliefs:
    def __init__(self, cliques: Cliques, allowed: Bools, random: int) -> None: ...
    @property
    def color(self) -> Int32s: ...
    def sweep(self, strength: float) -> int: ...
