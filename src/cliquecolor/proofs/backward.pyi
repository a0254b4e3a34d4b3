from cliquecolor.core.arrays import Int32s, Int64s

def last_uses(
    starts: Int64s, literals: Int32s, deaths: Int32s, originals: int, variables: int, flag: Int64s
) -> Int32s | None: ...
