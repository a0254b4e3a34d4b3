"""The table of a node, and the way from one of its signatures to the colors of its children's types."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from cliquecolor.cliquewidth.rows import Meter, Rows

Edge: TypeAlias = tuple[int, int, int, int]  # the types in r, in s and in the parent; and how many classes
Origin: TypeAlias = tuple[int, int, list[Edge]]  # the signatures in r and in s, and the labeling
Palette: TypeAlias = dict[int, list[int]]  # the colors of each type, but for type 0, which has all the others


class Table(NamedTuple):
    """`slots.pxd` says how these are packed."""

    types: Rows
    signatures: Rows
    values: Rows  # for each signature: an origin when deciding, and its share when counting


def leaf_tables(leaves: list[int], k: int, meter: Meter) -> dict[int, Table]:
    """From the type of each vertex. One class has it, and the others are empty."""
    tables = {}
    for pruned in set(leaves):
        types, slots, share = ([0, pruned], [k - 1] * (k > 1) + [1 << 32 | 1], 1) if pruned else ([0], [k], k)
        signatures = Rows.of(meter, len(slots), [sum(slot << 64 * i for i, slot in enumerate(slots))])
        tables[pruned] = Table(Rows.of(meter, 1, types), signatures, Rows.of(meter, 1, [share]))
    return dict(enumerate(map(tables.__getitem__, leaves)))


def deal(
    palette: Palette,
    edges: list[Edge],
    colors: Iterator[int],
    shuffle: Callable[[list[int]], None] | None = None,
) -> tuple[Palette, Palette]:
    """Deal each type's colors to its edges, which uses the palette up. Type 0 draws from `colors`."""
    taken = {color for own in palette.values() for color in own}
    if shuffle:
        for own in palette.values():
            shuffle(own)
    left: Palette = {}
    right: Palette = {}
    for x, y, z, classes in edges:
        for _ in range(classes if x or y else 0):
            taken.add(color := palette[z].pop() if z else next(c for c in colors if c not in taken))
            if x:
                left.setdefault(x, []).append(color)
            if y:
                right.setdefault(y, []).append(color)
    return left, right
