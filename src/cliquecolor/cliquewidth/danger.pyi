from typing import Final, final

from cliquecolor.cliquewidth.rows import Meter, Metered, Rows
from cliquecolor.cliquewidth.skeletons import Ranking
from cliquecolor.cliquewidth.transitions import Transitions

@final
class Ranker(Metered):
    def __init__(self, transitions: Transitions, parent: Ranking, most: int, meter: Meter) -> None: ...
    largest: Final[int]
    def rank(self, side: int) -> tuple[Rows, Rows, Rows]: ...
    def tabulate(self, side: int, own: Rows, other: Rows) -> tuple[Rows, Rows]: ...
