from typing import final

from typing_extensions import disjoint_base

from cliquecolor.core.arrays import Array, Int64s, Words
from cliquecolor.core.domains import Domains
from cliquecolor.treewidth.plan import Plan

@disjoint_base
class Layout:
    def __init__(self, plan: Plan, domains: Domains, counting: bool) -> None: ...
    def cells(self) -> Array: ...
    def oracle_dimensions(self, near: Words) -> int: ...

@final
class Tables(Layout):
    def __init__(
        self,
        plan: Plan,
        domains: Domains,
        cliques: tuple[Words, Int64s, Words],
        arena: Array,
        where: Int64s,
        limbs: Int64s,
        flag: Int64s,
    ) -> None: ...
