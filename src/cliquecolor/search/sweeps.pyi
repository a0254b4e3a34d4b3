from typing import Final, final

from cliquecolor.cliques.prices import Pricer
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains

EXAMPLE_BYTES: int

@final
class Sweeper:
    conflicts: Final[object]
    troubles: Final[int]
    visits: Final[int]
    visit_steps: Final[int]
    def __init__(
        self,
        pricer: Pricer,
        domains: Domains,
        colors: Int32s,
        hint: Int32s,
        anchors: Int32s,
        remembers: bool,
        random: int,
    ) -> None: ...
    def advance(self, steps: int, shared: int) -> None: ...
    def propose(self, pricer: Pricer, part: int, parts: int) -> int: ...
    def commit(self, steps: int) -> None: ...
