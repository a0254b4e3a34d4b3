from collections.abc import Iterable
from typing import final

from typing_extensions import disjoint_base

from cliquecolor.cliquewidth.meter import Meter

__pyx_capi__: dict[str, object]

@final
class Rows:
    @staticmethod
    def of(meter: Meter, words: int, integers: Iterable[int]) -> Rows: ...
    @property
    def words(self) -> int: ...
    def __len__(self) -> int: ...
    def __getitem__(self, i: int, /) -> int: ...

@disjoint_base
class Metered:
    def __init__(self, meter: Meter) -> None: ...
