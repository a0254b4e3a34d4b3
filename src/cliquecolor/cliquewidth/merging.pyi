from typing import final

from typing_extensions import disjoint_base

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.rows import Rows
from cliquecolor.cliquewidth.skeletons import Skeleton
from cliquecolor.cliquewidth.tables import Origin, Table

@disjoint_base
class Merger:
    def __init__(
        self, skeleton: Skeleton, r: Table, s: Table, k: int, meter: Meter, types: Rows | None = None
    ) -> None: ...
    @property
    def types(self) -> Rows: ...

@final
class Pool(Merger):
    def __init__(self, skeleton: Skeleton, r: Table, s: Table, k: int, meter: Meter, size: int) -> None: ...
    @property
    def signatures(self) -> Rows: ...
    @property
    def dangers(self) -> Rows: ...
    @property
    def origins(self) -> Rows: ...
    def fill(self, breadth: int) -> bool: ...

def read_origin(origins: Rows, i: int) -> Origin: ...
