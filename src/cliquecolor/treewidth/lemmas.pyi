from typing import final

from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.limits import Limits
from cliquecolor.treewidth.layout import Tables
from cliquecolor.treewidth.plan import Plan

@final
class Explainer:
    def __init__(
        self, tables: Tables, plan: Plan, empty: int, width: int, longest_chain: int, limits: Limits
    ) -> None: ...
    def search(self) -> tuple[Int64s, Int32s, Int32s]: ...
    def clauses(self, numbers: Int64s, deleted: Array, first: Int64s) -> Int32s: ...
