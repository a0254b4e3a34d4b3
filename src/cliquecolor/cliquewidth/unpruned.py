"""The clique-width algorithm as the paper prints it, building only the signatures that some coloring has.

It is far too slow for use. It serves `trace --plain`, and the pruned algorithm is tested against it.
"""

from collections.abc import Iterator
from functools import cache, partial

from cliquecolor.cliquewidth.profiles import VERTEX, Type, merge_type
from cliquecolor.cliquewidth.signatures import Signature, leaf_signature, merge_signatures
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.operators import find_classes, operators

EMPTY_TYPE: Type = frozenset()


def tables(graph: Graph, tree: BranchDecomposition, k: int, limits: Limits) -> Iterator[set[Signature[Type]]]:
    """That of each node in turn. There is a clique coloring if the root's has k classes of the empty type.

    An isolated vertex is no clique here, so it has the empty type.
    """
    types = [frozenset([VERTEX]) if degree else EMPTY_TYPE for degree in graph.degrees]
    waiting = {v: {leaf_signature(own, EMPTY_TYPE, k)} for v, own in enumerate(types)}
    yield from waiting.values()
    every_operator = operators(graph, tree.merges, find_classes(graph, tree.merges, limits))
    held = graph.n  # signatures
    for t, ((r, s), operator) in enumerate(zip(tree.merges.tolist(), every_operator, strict=True), graph.n):
        limits.report("filling tables", t - graph.n, graph.n)
        skeleton = cache(partial(merge_type, operator))
        left, right, table = waiting.pop(r), waiting.pop(s), waiting.setdefault(t, set())
        for z in limits.checked(z for x in left for y in right for z in merge_signatures(skeleton, x, y)):
            table.add(z)
            size = (held + len(table)) * (400 + 100 * len(z)) + 3000 * skeleton.cache_info().currsize
            limits.require(size, "the paper's tables need at least {}", graph.source)
        held += len(table) - len(left) - len(right)
        yield table
