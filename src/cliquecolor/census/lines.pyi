from cliquecolor.census.outcome import Query
from cliquecolor.core.arrays import Array, Bools, Int64s

UNSETTLED: int

def settle(
    text: Array, breaks: Int64s, query: Query, budget: int, flag: Int64s
) -> tuple[Int64s, Int64s, Bools]: ...
def neighborhoods(line: bytes) -> list[int] | None: ...
