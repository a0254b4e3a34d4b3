from typing import final

from cliquecolor.cliques.prices import Pricer
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.domains import Domains

EXAMPLE_BYTES: int

@final
class Sweeper:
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
    @property
    def conflicts(self) -> object: ...
    @property
    def troubles(self) -> int: ...
    @property
    def visits(self) -> int: ...
    @property
    def visit_steps(self) -> int: ...
    def advance(self, steps: int, shared: int) -> None: ...
    def propose(self, pricer: Pricer, part: int, parts: int) -> int: ...
    def commit(self, steps: int) -> None: ...
