from collections.abc import Iterable
from typing import Final, final

from typing_extensions import disjoint_base

from cliquecolor.core.limits import Limits

__pyx_capi__: dict[str, object]

@final
class Meter:
    budget: float
    def __init__(
        self, limits: Limits, budget: float = ..., source: str | None = None, advice: str = ""
    ) -> None: ...
    limits: Final[Limits]
    spent: Final[int]
    held: Final[int]
    def spend(self, nanoseconds: int) -> int: ...
    def hold(self, size: int) -> int: ...

@final
class Rows:
    @staticmethod
    def of(meter: Meter, words: int, integers: Iterable[int]) -> Rows: ...
    words: Final[int]
    def __len__(self) -> int: ...
    def __getitem__(self, i: int, /) -> int: ...

@disjoint_base
class Metered:
    def __init__(self, meter: Meter) -> None: ...
