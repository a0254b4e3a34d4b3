from typing import final

from cliquecolor.cliquewidth.merging import Merger
from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.rows import Rows
from cliquecolor.cliquewidth.skeletons import Skeleton
from cliquecolor.cliquewidth.tables import Table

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
    def signatures(self) -> Rows: ...
    @property
    def shares(self) -> Rows: ...
    def count(self, first: int, last: int) -> None: ...
    def absorb(self, other: Counter) -> None: ...
    def draw(self, signatures: Rows, wanted: Rows, tickets: Rows) -> Rows: ...
    def origins_of(self, signatures: Rows, wanted: int, row: int) -> tuple[Rows, int | None]: ...
