"""Find a good tree decomposition: cheap heuristics first, dearer ones while the tables would cost more."""

import logging
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np

from cliquecolor.core.arrays import Array, offsets
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import breadth_first
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate_in_order
from cliquecolor.decompositions.tree.min_degree import min_degree_decomposition

log = logging.getLogger(__name__)

_USEFUL_WIDTH = 64  # above this no table fits, and the dearer heuristics take minutes
_LARGE = 200_000  # edges; past this, the orders that cost only one pass are tried first
_SMALL = 4000  # vertices; the library cannot be stopped, but here even a complete fill is bearable
_MOST_SECONDS = 3.0  # estimated, not measured, so that the result does not depend on the clock


def find_tree_decomposition(
    graph: Graph, limits: Limits, seed: int = 0, *, max_width: int | None = None, effort: int = 1
) -> TreeDecomposition | None:
    """The narrowest decomposition found, or None if that is wider than `max_width`.

    Effort 0 takes one greedy pass; 1 goes on while that is likely to pay off in the tables; 2 tries all.
    """
    if max_width is not None and graph.m > graph.n * max_width:
        return None
    limits.report("finding a tree decomposition")
    search = _Search(graph, limits, effort)
    if graph.m > _LARGE or not graph.m:
        search.try_plain_orders()
    if search.best is None or search.is_worth(4e-6 * graph.m):
        if graph.n <= _SMALL and graph.m <= _LARGE:
            search.try_library(order="mindegree")
        else:
            width = _USEFUL_WIDTH * (8 if effort == 2 else 2) if max_width is None else max_width
            search.consider(min_degree_decomposition(graph, width, limits))
    if graph.m <= _LARGE and search.is_worth(0.02):
        search.try_plain_orders()
    for seconds, options in _dearer_heuristics(graph, seed):
        if search.is_worth(seconds):
            search.try_library(**options)
    assert search.best is not None
    log.info("found a tree decomposition of width %d", search.best.width)
    return search.best if max_width is None or search.best.width <= max_width else None


def _dearer_heuristics(graph: Graph, seed: int) -> Iterator[tuple[float, dict[str, Any]]]:
    """Options for goatd, each with the seconds that it is expected to take."""
    fill = 1e-3 + 2e-6 * graph.m + 1e-9 * float(np.square(graph.degrees, dtype=float).sum())
    seed %= 1 << 62
    yield fill, {"order": "minfill"}
    for i in range(24):
        yield fill, {"order": ("minfill", "mindegree")[i % 2], "ties": "sample", "seed": seed + i}
        if i == 7:
            yield 0.2 + 2e-5 * graph.m, {"order": "flowcutter", "steps": 1000}


class _Search:
    """The best decomposition so far, and the effort that went into it."""

    def __init__(self, graph: Graph, limits: Limits, effort: int) -> None:
        self.graph = graph
        self.limits = limits
        self.effort = effort
        self.best: TreeDecomposition | None = None
        self.table_seconds = np.inf
        self.spent = 0.0
        self.library_graph: Any = None

    def is_worth(self, seconds: float) -> bool:
        """Whether to spend this much more. If so, it is booked."""
        self.limits.check()
        if not self.effort or self.best is None or self.best.width <= 1:
            return False
        if self.best.width > 2 * _USEFUL_WIDTH and (self.spent or self.graph.n > _SMALL):
            return False
        if self.spent + seconds > min(_MOST_SECONDS, self.table_seconds / 4 if self.effort == 1 else np.inf):
            return False
        self.spent += seconds
        return True

    def consider(self, candidate: TreeDecomposition) -> None:
        # The number of colors is not known yet, and is mostly 2 or 3.
        seconds = 1e-11 * float((2.5 ** np.minimum(np.diff(candidate.starts), 200)).sum())
        if self.best is None or (candidate.width, seconds) < (self.best.width, self.table_seconds):
            self.best, self.table_seconds = candidate, seconds

    def try_plain_orders(self) -> None:
        for order in _plain_orders(self.graph):
            self.limits.check()
            width = _USEFUL_WIDTH if self.best is None else min(self.best.width - 1, _USEFUL_WIDTH)
            elimination = eliminate_in_order(self.graph, order, width)
            if elimination is not None:
                self.consider(elimination.to_tree_decomposition(self.graph))

    def try_library(self, **options: Any) -> None:
        graph = self.graph
        try:
            import goatd
        except ImportError:
            self._try_networkx(options)
            return
        if self.library_graph is None:
            self.library_graph = goatd.Graph(graph.n, list(zip(*graph.edges().T.tolist(), strict=True)))
        try:
            found = goatd.decompose(self.library_graph, **options)
        except goatd.Error:
            if self.best is None:
                raise
        else:
            self._consider_bags(found.bags, found.edges)

    def _try_networkx(self, options: dict[str, Any]) -> None:
        if len(options) > 1:  # it has the two plain greedy heuristics only
            return
        from networkx.algorithms import approximation

        greedy = {
            "mindegree": approximation.treewidth_min_degree,
            "minfill": approximation.treewidth_min_fill_in,
        }
        tree = greedy[options["order"]](self.graph.renamed(range(self.graph.n)).to_networkx())[1]
        number = {bag: t for t, bag in enumerate(tree)}
        self._consider_bags([sorted(bag) for bag in tree], [(number[s], number[t]) for s, t in tree.edges])

    def _consider_bags(self, bags: list[list[int]], edges: list[tuple[int, int]]) -> None:
        starts = offsets(np.fromiter(map(len, bags), np.int64))
        members = np.fromiter(chain.from_iterable(bags), np.int32)
        self.consider(TreeDecomposition(starts, members, _connected(len(bags), edges), self.graph.names))


def _connected(nodes: int, forest: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The edges of a forest, with those that hang its other trees from node 0."""
    if len(forest) >= nodes - 1:
        return forest
    order, parent = breadth_first(Graph.from_edges(nodes, forest), 0)
    return forest + [(0, t) for t in order[parent[order] == order].tolist() if t]


def _plain_orders(graph: Graph) -> Iterator[Array]:
    """Orders that suit long thin graphs and hubs, where greedy elimination goes astray or takes long."""
    yield np.arange(graph.n)
    if graph.m:
        yield np.argsort(graph.degrees, kind="stable")
        yield breadth_first(graph, int(breadth_first(graph, 0)[0][-1]))[0][::-1]
