"""Signatures: how many color classes of each type a coloring has, and how two signatures merge.

The merge skeleton is the complete bipartite graph on the types of r and of s, with the merge type on each
edge. To merge two colorings is to label each edge with the number of color classes merged along it.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from math import comb
from typing import TypeAlias, TypeVar

T = TypeVar("T")  # a type, however it is stored

Signature: TypeAlias = frozenset[tuple[T, int]]  # each type that occurs, with the number of its classes
MergeSkeleton: TypeAlias = Callable[[T, T], T | None]  # None on an edge that must not be used


def leaf_signature(vertex: T, empty: T, k: int) -> Signature[T]:
    """One class has the vertex, and the others are empty."""
    numbers = Counter({empty: k - 1})
    numbers[vertex] += 1
    return frozenset((+numbers).items())


def arrangements(signature: Signature[T]) -> int:
    """The number of ways to give the types of a signature to the colors."""
    ways, colors = 1, 0
    for _, number in signature:
        colors += number
        ways *= comb(colors, number)
    return ways


def merge_signatures(
    skeleton: MergeSkeleton[T], r: Signature[T], s: Signature[T]
) -> Iterator[tuple[Signature[T], int]]:
    """For each labeling of the merge skeleton that agrees with r and s, the signature that it gives.

    With it comes the number of arrangements of s that give this labeling, for one arrangement of r.
    """
    types_r, spare = zip(*r, strict=True)
    columns = sorted(s, key=lambda column: column[1])  # the largest comes last, when it has no choice
    # The column and the row that are next, the classes of that column and of each row still to be merged,
    # the labeled edges so far, and the number of ways to them.
    pending: list[tuple[int, int, int, tuple[int, ...], tuple[tuple[T, int], ...], int]]
    pending = [(0, 0, columns[0][1], spare, (), 1)]
    while pending:
        j, i, wanted, spare, edges, ways = pending.pop()
        if not wanted and j + 1 == len(columns):
            numbers: dict[T, int] = {}
            for merged, number in edges:
                numbers[merged] = numbers.get(merged, 0) + number
            yield frozenset(numbers.items()), ways
            continue
        if not wanted:
            j, i, wanted = j + 1, 0, columns[j + 1][1]
        least = wanted - sum(spare[i + 1 :])
        if least <= 0:
            pending.append((j, i + 1, wanted, spare, edges, ways))
        if spare[i] and (edge := skeleton(types_r[i], columns[j][0])) is not None:
            for number in range(max(least, 1), min(wanted, spare[i]) + 1):
                rest = (*spare[:i], spare[i] - number, *spare[i + 1 :])
                labeled = (*edges, (edge, number))
                pending.append((j, i + 1, wanted - number, rest, labeled, ways * comb(spare[i], number)))
