from typing import final

from numpy.random import Generator

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Bools, Int32s

MATCHINGS: int

def first_fit(cliques: Cliques, n: int) -> Array: ...

@final
class Beliefs:
    def __init__(self, cliques: Cliques, allowed: Bools, random: Generator) -> None: ...
    @property
    def color(self) -> Int32s: ...
    def reinforce(self, strength: float, random: int, first: int, last: int) -> None: ...
    def propagate(self, first: int, last: int) -> int: ...
