from typing import final

from cliquecolor.cliquewidth.merging import Pool
from cliquecolor.cliquewidth.rows import Meter, Metered, Rows

@final
class Sieve(Metered):
    def __init__(self, below: Rows, pool: Pool, k: int, meter: Meter) -> None: ...
    def keep(self, beam: int) -> bool: ...
    def table(self, origins: Rows) -> tuple[Rows, Rows, Rows]: ...
