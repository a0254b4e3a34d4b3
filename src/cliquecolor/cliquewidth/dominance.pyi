from typing import final

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.rows import Metered, Rows
from cliquecolor.cliquewidth.skeletons import Ranking

@final
class Sieve(Metered):
    def __init__(self, ranking: Ranking, types: Rows, signatures: Rows, k: int, meter: Meter) -> None: ...
    def keep(self, beam: int) -> bool: ...
    def table(self, origins: Rows) -> tuple[Rows, Rows, Rows]: ...
