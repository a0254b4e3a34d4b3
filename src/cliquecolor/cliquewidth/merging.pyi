from typing import Final, final

from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.skeletons import Skeleton
from cliquecolor.cliquewidth.tables import Origin, Table

class _Merger:
    types: Final[Rows]
    signatures: Final[Rows]

@final
class Pool(_Merger):
    def __init__(self, skeleton: Skeleton, r: Table, s: Table, k: int, meter: Meter, size: int) -> None: ...
    dangers: Final[Rows]
    origins: Final[Rows]
    def fill(self, breadth: int) -> bool: ...

@final
class Counter(_Merger):
    def __init__(
        self,
        skeleton: Skeleton,
        r: Table,
        s: Table,
        k: int,
        meter: Meter,
        words: int,
        types: Rows | None = None,
    ) -> None: ...
    shares: Final[Rows]
    def count(self, first: int, last: int) -> Counter: ...
    def absorb(self, other: Counter) -> None: ...
    def draw(self, signatures: Rows, wanted: Rows, tickets: Rows) -> Rows: ...
    def origins_of(self, signatures: Rows, wanted: int, row: int) -> tuple[Rows, int | None]: ...

def read_origin(origins: Rows, i: int) -> Origin: ...
