from cliquecolor.core.arrays import Array, Int64s
from cliquecolor.core.problem import Kind

UNSETTLED: int

def settle(text: Array, breaks: Int64s, kind: Kind, budget: int, flag: Int64s) -> tuple[Int64s, Int64s]: ...
def neighborhoods(line: bytes) -> list[int] | None: ...
