"""The clique-width algorithm as the paper prints it, building only the signatures that some coloring has.

It is far too slow for use. The pruned algorithm is tested against it.
"""

from functools import cache, partial

from cliquecolor.cliquewidth.class_types import Type, merge_type
from cliquecolor.cliquewidth.profiles import VERTEX
from cliquecolor.cliquewidth.signatures import leaf_signature, merge_signatures
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.operators import find_classes, operators


def colorable(graph: Graph, branch: BranchDecomposition, k: int, limits: Limits) -> bool:
    """Whether k >= 1 colors suffice. An isolated vertex is no clique here, so it has the empty type."""
    empty: Type = frozenset()
    types = [frozenset([VERTEX]) if degree else empty for degree in graph.degrees]
    tables = [{leaf_signature(own, empty, k)} for own in types]
    every_operator = operators(graph, branch.merges, find_classes(graph, branch.merges, limits))
    for (r, s), t in zip(branch.merges.tolist(), every_operator, strict=True):
        limits.check()
        skeleton = cache(partial(merge_type, t))
        tables.append({z for x in tables[r] for y in tables[s] for z in merge_signatures(skeleton, x, y)})
    return not tables or frozenset([(empty, k)]) in tables[-1]
