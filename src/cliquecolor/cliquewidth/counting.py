"""Counting clique colorings: each signature carries the number of colorings that have it.

Profiles are ranked as for deciding, since that only unites colorings with the same completions. No signature
dominates another here, and there is no beam.
"""

from collections import Counter
from functools import cache
from typing import TypeAlias

from cliquecolor.cliquewidth.danger import PrunedType
from cliquecolor.cliquewidth.meter import Meter, OverBudgetError, mask_bytes
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.signatures import Signature, arrangements, leaf_signature, merge_signatures
from cliquecolor.cliquewidth.skeletons import Skeleton, make_plan, merge_along
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.branch import BranchDecomposition

Counts: TypeAlias = dict[Signature[PrunedType], int]


def count(
    graph: Graph, branch: BranchDecomposition, k: int, limits: Limits, budget: float | None = None
) -> int | None:
    """The number of clique colorings with colors 1..k, or None if that takes over `budget` steps."""
    if not k or not graph.m:
        return int(k**graph.n)
    try:
        return _count(graph, branch, k, Meter(limits, budget, graph.source))
    except OverBudgetError:
        return None


def _count(graph: Graph, branch: BranchDecomposition, k: int, meter: Meter) -> int:
    nodes, _ = find_nodes(graph, branch, meter)
    plan = make_plan(graph, branch, nodes, meter)
    leaves = {leaf: {leaf_signature(leaf, 0, k): k} for leaf in set(plan.leaves)}
    tables: dict[int, tuple[Counts, int]] = {v: (leaves[leaf], 0) for v, leaf in enumerate(plan.leaves)}
    for i, ((r, s), skeleton) in enumerate(zip(plan.merges, plan.skeletons, strict=True)):
        meter.limits.report("counting", i, graph.n)
        (left, left_bytes), (right, right_bytes) = tables.pop(r), tables.pop(s)
        counts, _ = tables[graph.n + i] = _merge_counts(skeleton, left, right, meter)
        meter.release(left_bytes + right_bytes)
        if not counts:
            break
    return sum(counts.values())


def _merge_counts(skeleton: Skeleton, r: Counts, s: Counts, meter: Meter) -> tuple[Counts, int]:
    """The counts at a node, and the bytes that they hold."""
    worst = cache(skeleton.s.ranking.worst)
    fatal = skeleton.ranking.fatal
    rows: dict[PrunedType, dict[int, PrunedType]] = {}

    @cache
    def merge_type(x: PrunedType, y: PrunedType) -> PrunedType | None:
        merged = merge_along(rows[x], worst(y))
        return None if merged >> fatal else merged

    # By symmetry, every arrangement of a signature has the same share of its colorings.
    shares = {y: colorings // arrangements(y) for y, colorings in s.items()}
    counts: Counts = Counter()
    held = 0
    for x, colorings in r.items():
        rows = {pruned: skeleton.r.row(pruned) for pruned, _ in x}
        merge_type.cache_clear()
        for y, share in shares.items():
            both = colorings * share
            steps = 2 * len(x) * len(y) + both.bit_length() // 2000
            meter.spend(steps)
            for z, ways in merge_signatures(merge_type, x, y):
                meter.spend(steps)
                if z not in counts:
                    size = 400 + len(z) * (200 + mask_bytes(fatal)) + 3 * mask_bytes(both.bit_length())
                    meter.hold(size)
                    held += size
                counts[z] += both * ways
    return counts, held
