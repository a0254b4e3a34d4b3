from typing import Final, final

from numpy.random import Generator

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Bools, Int32s

MATCHINGS: int

def first_fit(cliques: Cliques, n: int) -> Array: ...

@final
class Beliefs:
    color: Final[Int32s]
    def __init__(self, cliques: Cliques, allowed: Bools, random: Generator) -> None: ...
    def reinforce(self, strength: float, random: int, first: int, last: int) -> None: ...
    def propagate(self, first: int, last: int) -> int: ...
