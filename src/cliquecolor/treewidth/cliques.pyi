from cliquecolor.core.arrays import Int64s, Words
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.treewidth.plan import Plan

def find_cliques(graph: Graph, plan: Plan, limits: Limits) -> tuple[Words, Int64s, Words]: ...
