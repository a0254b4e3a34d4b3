"""Signatures: how many color classes of each type a coloring has, and how two signatures merge.

The merge skeleton is the complete bipartite graph on the types of r and of s, with the merge type on each
edge. To merge two colorings is to label each edge with the number of color classes merged along it.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import product
from typing import TypeAlias, TypeVar

T = TypeVar("T")  # a type, however it is stored

Signature: TypeAlias = frozenset[tuple[T, int]]  # each type that occurs, with the number of its classes
MergeSkeleton: TypeAlias = Callable[[T, T], T]


def leaf_signature(vertex: T, empty: T, k: int) -> Signature[T]:
    """One class has the vertex, and the others are empty."""
    numbers = Counter({empty: k - 1})
    numbers[vertex] += 1
    return frozenset((+numbers).items())


def merge_signatures(skeleton: MergeSkeleton[T], r: Signature[T], s: Signature[T]) -> Iterator[Signature[T]]:
    """For each labeling of the merge skeleton that agrees with r and s, the signature that it gives."""
    # The classes of r and of s that are still to be merged, and those that have been.
    pending = [(Counter(dict(r)), Counter(dict(s)), Counter[T]())]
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
