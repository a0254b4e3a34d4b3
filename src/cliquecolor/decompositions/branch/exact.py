"""A branch decomposition of least module-width, by dynamic programming over a tiny graph's subsets."""

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import unnest
from cliquecolor.decompositions.branch.operators import members


def merge_exactly(graph: Graph, enough: int) -> Int32s:
    """The merges of a decomposition of width at most `enough`, or else of the least width."""
    rows = [sum(1 << u for u in graph.neighbors(v).tolist()) for v in range(graph.n)]
    everything = (1 << graph.n) - 1
    classes = [len({rows[v] & ~part for v in members(part)}) for part in range(everything + 1)]
    width = enough
    while everything not in (splits := _splits(classes, width)) and graph.n > 1:
        width += 1
    return unnest(everything, splits, [1 << v for v in range(graph.n)])


def _splits(classes: list[int], width: int) -> dict[int, tuple[int, int]]:
    """The two children of each vertex set that has a decomposition within this width."""
    splits = {}
    usable = [part.bit_count() == 1 for part in range(len(classes))]
    for part, number in enumerate(classes):
        rest = half = part & (part - 1) if number <= width else 0
        while half and not (usable[half] and usable[part ^ half]):
            half = (half - 1) & rest
        if half:
            splits[part], usable[part] = (half, part ^ half), True
    return splits
