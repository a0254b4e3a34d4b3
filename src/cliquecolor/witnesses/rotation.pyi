from cliquecolor.cliques.listing import Incidence
from cliquecolor.core.arrays import Bools, Int32s, Int64s
from cliquecolor.core.domains import Domains

def rotate(
    incidence: Incidence, domains: Domains, v: int, colors: Int32s, needed: Bools, flag: Int64s
) -> None: ...
