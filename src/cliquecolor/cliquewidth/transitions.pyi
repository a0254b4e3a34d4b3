from typing import Final, TypeAlias, final

from cliquecolor.cliquewidth.rows import Meter, Metered, Rows
from cliquecolor.decompositions.branch.operators import Operator

_Reached: TypeAlias = tuple[Rows, Rows]

MAXIMAL_CLIQUE: int
NO_CLIQUE: int
SINGLE_VERTEX: int
LARGE: int

@final
class Node:
    def __init__(self, operator: Operator, outside: Rows) -> None: ...
    operator: Final[Operator]
    outside: Final[Rows]
    def outside_of(self, side: int) -> Rows: ...

@final
class Transitions(Metered):
    def __init__(self, node: Node, left: _Reached, right: _Reached, meter: Meter) -> None: ...
    merges: Final[Rows]
    profiles: Final[Rows]
    sizes: Final[Rows]
    children: Final[tuple[Rows, Rows]]
    def parts_of(self, whole: int) -> tuple[int, int] | None: ...

def leaf_profiles(meter: Meter, words: int, vertex: bool) -> _Reached: ...
