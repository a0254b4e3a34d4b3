from typing import final

from typing_extensions import disjoint_base

from cliquecolor.cliquewidth.rows import Meter, Rows
from cliquecolor.cliquewidth.skeletons import Skeleton
from cliquecolor.cliquewidth.tables import Origin, Table

@disjoint_base
class Merger:
    def __init__(
        self, skeleton: Skeleton, r: Table, s: Table, k: int, meter: Meter, types: Rows | None = None
    ) -> None: ...
    @property
    def types(self) -> Rows: ...
    @property
    def signatures(self) -> Rows: ...

@final
class Pool(Merger):
    def __init__(self, skeleton: Skeleton, r: Table, s: Table, k: int, meter: Meter, size: int) -> None: ...
    @property
    def dangers(self) -> Rows: ...
    @property
    def origins(self) -> Rows: ...
    def fill(self, breadth: int) -> bool: ...

@final
class Counter(Merger):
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
    @property
    def shares(self) -> Rows: ...
    def count(self, first: int, last: int) -> None: ...
    def absorb(self, other: Counter) -> None: ...
    def draw(self, signatures: Rows, wanted: Rows, tickets: Rows) -> Rows: ...
    def origins_of(self, signatures: Rows, wanted: int, row: int) -> tuple[Rows, int | None]: ...

def read_origin(origins: Rows, i: int) -> Origin: ...
