from typing import final

from cliquecolor.cliquewidth.meter import Meter
from cliquecolor.cliquewidth.rows import Metered, Rows
from cliquecolor.cliquewidth.skeletons import Ranking
from cliquecolor.cliquewidth.transitions import Transitions

@final
class Ranker(Metered):
    def __init__(self, transitions: Transitions, parent: Ranking, most: int, meter: Meter) -> None: ...
    @property
    def largest(self) -> int: ...
    def rank(self, side: int) -> tuple[Rows, Rows, Rows]: ...
    def tabulate(self, side: int, own: Rows, other: Rows) -> tuple[Rows, Rows]: ...
