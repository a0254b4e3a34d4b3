"""The clique-width algorithm as the paper prints it, building only the signatures that some coloring has.

A signature says how many color classes of each type a coloring has. The merge skeleton is the complete
bipartite graph on the types of r and of s, with the merge type on each edge. To merge two colorings is to
label each edge with the number of color classes merged along it.

This is far too slow for use. It serves `trace --plain`, and the pruned algorithm is tested against it.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import TypeAlias

from cliquecolor.cliquewidth.profiles import VERTEX, Type, merge_type
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.operators import operators

Signature: TypeAlias = frozenset[tuple[Type, int]]  # each type that occurs, with the number of its classes
MergeSkeleton: TypeAlias = Callable[[Type, Type], Type]

EMPTY_TYPE: Type = frozenset()


def tables(graph: Graph, tree: BranchDecomposition, k: int, limits: Limits) -> Iterator[set[Signature]]:
    """That of each node in turn. There is a clique coloring if the root's has k classes of the empty type.

    An isolated vertex is no clique here, so it has the empty type.
    """
    types = [frozenset([VERTEX]) if degree else EMPTY_TYPE for degree in graph.degrees]
    waiting = {v: {frozenset(Counter([own] + [EMPTY_TYPE] * (k - 1)).items())} for v, own in enumerate(types)}
    yield from waiting.values()
    every_operator = operators(graph, tree.merges)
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


def merge_signatures(skeleton: MergeSkeleton, r: Signature, s: Signature) -> Iterator[Signature]:
    """For each labeling of the merge skeleton that agrees with r and s, the signature that it gives."""
    # The classes of r and of s that are still to be merged, and those that have been.
    pending = [(Counter(dict(r)), Counter(dict(s)), Counter[Type]())]
    while pending:
        left, right, merged = pending.pop()
        if not left:
            yield frozenset(merged.items())
            continue
        x, number = left.popitem()
        for labels in product(*(range(min(number, most) + 1) for most in right.values())):
            if sum(labels) == number:
                partners = Counter(dict(zip(right, labels, strict=True)))
                more = Counter(skeleton(x, y) for y in partners.elements())
                pending.append((left.copy(), right - partners, merged + more))
