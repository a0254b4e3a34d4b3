from typing import final

from cliquecolor.cliquewidth.rows import Meter, Metered, Rows
from cliquecolor.cliquewidth.skeletons import Ranking

@final
class ThreatFinder(Metered):
    def __init__(self, below: Rows, merges: tuple[Rows, Rows], parent: Ranking, meter: Meter) -> None: ...
    def find(self, rank: Rows, sizes: Rows) -> tuple[Rows, Rows]: ...

def root_threats(meter: Meter, largest: int) -> tuple[Rows, Rows]: ...
