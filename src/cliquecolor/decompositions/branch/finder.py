"""Finding a branch decomposition of small module-width.

The modular decomposition comes first. Its series and parallel nodes have width 1, so only the quotients of
its prime nodes are left. A tiny one is solved exactly. Any other loses its pendant vertices and twins, is
decomposed greedily, or if sparse also from a tree decomposition and a breadth-first order, and the best of
these is improved by annealing.
"""

import logging
from collections.abc import Iterator

import numpy as np

from cliquecolor.core import tuning
from cliquecolor.core.arrays import Array, Int32s, Int64s, scrambled
from cliquecolor.core.color_refinement import individualized, refined, tied
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import breadth_first
from cliquecolor.decompositions.branch import BranchDecomposition, Merges, tree_to_branch, unnest
from cliquecolor.decompositions.branch.annealing import anneal, annealing_bytes
from cliquecolor.decompositions.branch.greedy_merging import merge_greedily
from cliquecolor.decompositions.branch.neighborhoods import peel
from cliquecolor.decompositions.branch.operators import find_widths, members
from cliquecolor.decompositions.modular import PRIME, modular_decomposition
from cliquecolor.decompositions.tree.finder import find_tree_decomposition

log = logging.getLogger(__name__)

_TINY = 12  # vertices
_VERTEX_BYTES, _ARC_BYTES = 300, 24  # for the copies of a prime graph, and its decompositions
_REFINEMENT_STEPS = 5_000_000


def find_branch_decomposition(
    graph: Graph, limits: Limits, seed: int = 0, *, max_width: int | None = None
) -> BranchDecomposition | None:
    """The narrowest decomposition found, or None if that is wider than `max_width`."""
    limits.report("finding a branch decomposition")
    modules = modular_decomposition(graph, limits)
    finder = _PrimeFinder(limits, seed, graph.n if max_width is None else max_width)
    merges, root = Merges(graph.n), np.arange(len(modules.kind))  # the node that stands for each module
    for t in range(graph.n, len(modules.kind)):
        limits.check()
        below = modules.children(t)
        if modules.kind[t] != PRIME:
            root[t] = merges.chain(root[below].data)
            continue
        vertices = modules.order[modules.start[below]]
        rows = finder.decompose(_quotient(graph, np.sort(vertices), limits))
        if rows is None:
            return None
        root[t] = merges.graft(root[below[np.argsort(vertices)]], rows)
    width = min(finder.width, graph.n)
    log.info("found a branch decomposition of module-width %d", width)
    return merges.finish(graph.names) if width <= finder.max_width else None


def _quotient(graph: Graph, vertices: Array, limits: Limits) -> Graph:
    """The induced subgraph, in a time that does not depend on the rest if it is tiny."""
    if len(vertices) > _TINY:
        size = _VERTEX_BYTES * len(vertices) + _ARC_BYTES * int(graph.degrees[vertices].sum())
        limits.require(size, "finding a decomposition needs {}", graph.source)
        return graph if len(vertices) == graph.n else graph.induced(vertices)
    edges = []
    for i, u in enumerate(vertices):
        neighbors = graph.neighbors(u)
        found = neighbors[np.minimum(neighbors.searchsorted(vertices), len(neighbors) - 1)] == vertices
        edges += [(i, j) for j in np.flatnonzero(found).tolist()]
    return Graph.from_edges(len(vertices), edges)


def _structural_order(graph: Graph) -> Int64s:
    """The vertices of a graph without isolated ones, by color refinement, with ties broken one at a time.

    Isomorphic graphs come out equal if each tie is between symmetric vertices and the work is not too much.
    So the heuristics do not depend on the given numbers.
    """
    words = np.random.default_rng(0).integers(1 << 62, size=graph.n + 1)
    colors = np.zeros(graph.n, np.int64)
    for _ in range(_REFINEMENT_STEPS // (2 * graph.m + 20 * graph.n + 1000)):
        if (top := colors.max()) == graph.n - 1:
            break
        colors, _ = refined(colors, words, lambda own: np.add.reduceat(own[graph.indices], graph.indptr[:-1]))
        if colors.max() == top:
            colors = individualized(colors, int(np.where(tied(colors), colors, graph.n).argmin()))
    return np.argsort(colors, kind="stable")


def _merge_exactly(graph: Graph, enough: int) -> Int32s:
    """The merges of a decomposition of width at most `enough`, or else of the least width.

    This is a dynamic program over the subsets of a tiny graph.
    """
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


def _suits_a_matrix(graph: Graph) -> bool:
    return graph.n <= tuning.MATRIX_VERTICES or 256 * graph.m >= graph.n**2


class _PrimeFinder:
    """Decomposes one prime graph after another. None needs to be narrower than the widest so far."""

    def __init__(self, limits: Limits, seed: int, max_width: int) -> None:
        self.width = 1
        self.max_width = max_width
        self._limits, self._seed = limits, seed
        self._known: dict[tuple[bytes, bytes], Int32s | None] = {}

    def decompose(self, graph: Graph) -> Int32s | None:
        self.width = max(self.width, 2)  # only cographs have width 1
        if graph.n <= _TINY // 2:  # solving it takes less time than renumbering it
            return self._remembered(graph)
        order = _structural_order(graph)
        rows = self._remembered(Graph.from_edges(graph.n, np.argsort(order).astype(np.int32)[graph.edges()]))
        nodes = np.append(order, np.arange(graph.n, 2 * graph.n)).astype(np.int32)
        return None if rows is None else nodes[rows]

    def _remembered(self, graph: Graph) -> Int32s | None:
        key = graph.indptr.tobytes(), graph.indices.tobytes()
        if key not in self._known:
            rows = _merge_exactly(graph, self.width) if graph.n <= _TINY else self._search(graph)
            if rows is not None:
                self.width = max(self.width, self._measure(graph, rows, self.max_width))
            self._known[key] = rows if self.width <= self.max_width else None
        return self._known[key]

    def _measure(self, graph: Graph, rows: Int32s, most: int) -> int:
        return int(find_widths(graph, rows, self._limits, most).max())

    def _search(self, graph: Graph) -> Int32s | None:
        best, width = None, min(self.max_width * 3 // 2 + 1, graph.n) + 1  # annealing can make up this much
        for rows in self._starts(graph, width - 1):
            if (found := self._measure(graph, rows, width - 1)) < width:
                best, width = rows, found
            if width <= self.width:
                return best
        if best is None or width > tuning.HOPELESS_WIDTH or not _suits_a_matrix(graph):
            return best
        if annealing_bytes(graph.n, width) > self._limits.memory:
            return best
        return anneal(graph, best, width, self.width, self._limits, self._seed)

    def _starts(self, graph: Graph, most: int) -> Iterator[Int32s]:
        """Decompositions of what peeling leaves, with the peeled vertices put back."""
        removed = peel(graph, scrambled(graph.n, 0))
        left = np.delete(np.arange(graph.n), removed[:, 0])
        for rows in self._core_starts(graph.induced(left) if len(removed) else graph, most):
            merges, nodes = Merges(graph.n), np.arange(graph.n)
            for v, u in zip(removed[:, 0].data, removed[:, 1].data, strict=True):
                nodes[u] = merges.add(nodes[u], nodes[v])
            merges.graft(nodes[left], rows)
            yield merges.rows()

    def _core_starts(self, core: Graph, most: int) -> Iterator[Int32s]:
        limits = self._limits
        if core.n <= _TINY:
            yield _merge_exactly(core, 1)
            return
        if _suits_a_matrix(core):
            limits.require(core.n * (core.n // 2 + 600), "finding a decomposition needs {}", core.source)
            if (rows := merge_greedily(core, limits, most)) is not None:
                yield rows
        if core.m <= tuning.SPARSE_EDGES * core.n or not _suits_a_matrix(core):
            rest = limits.share(memory=limits.memory - _VERTEX_BYTES * core.n // 2 - _ARC_BYTES * core.m)
            widest = 4 * min(most, tuning.HOPELESS_WIDTH)
            tree = find_tree_decomposition(core, rest, self._seed, widest)
            if tree.width <= widest:
                yield tree_to_branch(core, tree).merges
            far_end = int(breadth_first(core)[0][-1])
            caterpillar = Merges(core.n)
            caterpillar.chain(breadth_first(core, far_end)[0].data)
            yield caterpillar.rows()
