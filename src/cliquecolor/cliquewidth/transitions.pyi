from typing import TypeAlias, final

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.outside import Node
from cliquecolor.cliquewidth.rows import Metered, Rows

_Reached: TypeAlias = tuple[Rows, Rows]

MAXIMAL_CLIQUE: int
NO_CLIQUE: int
SINGLE_VERTEX: int
LARGE: int

@final
class Transitions(Metered):
    def __init__(self, node: Node, left: _Reached, right: _Reached, meter: Meter) -> None: ...
    @property
    def merges(self) -> Rows: ...
    @property
    def profiles(self) -> Rows: ...
    @property
    def sizes(self) -> Rows: ...
    @property
    def children(self) -> tuple[Rows, Rows]: ...
    def parts_of(self, whole: int) -> tuple[int, int] | None: ...

def leaf_profiles(meter: Meter, words: int, vertex: bool) -> _Reached: ...
