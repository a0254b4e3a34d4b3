"""Find a narrow tree decomposition: plain orders, minimum degree, minimum fill, and then annealing.

Seconds here are counted work, at the pace of a typical machine, so that a search repeats exactly.
"""

import itertools
import logging
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from cliquecolor.cliques.frames import orient
from cliquecolor.core import costs, tuning
from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.traversal import breadth_first
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.elimination import eliminate, eliminate_in_order
from cliquecolor.decompositions.tree.greedy import eliminate_greedily
from cliquecolor.decompositions.tree.rotations import Annealer

log = logging.getLogger(__name__)

_VERTEX_BYTES, _MEMBER_BYTES = 100, 16  # for the best decomposition so far, and the one being made
_POWER = 6  # a scope is priced by its size to this power
_TEMPERATURES = (np.geomspace(0.1, 0.02, 20), np.geomspace(0.25, 0.05, 20))  # rounds take these by turns


class TreeFinder:
    """A search that goes on where it left off. `best` is there from the start.

    Greedy elimination stops at `max_width`, and leaves the other vertices in one bag.
    """

    def __init__(self, graph: Graph, limits: Limits, seed: int = 0, max_width: int | None = None) -> None:
        limits.report("finding a tree decomposition")
        limits.require(_VERTEX_BYTES * graph.n, "finding a tree decomposition needs {}", graph.source)
        self._spare = limits.memory - _VERTEX_BYTES * graph.n
        self._graph, self._limits, self._seed = graph, limits, seed
        self._max_width = tuning.GREEDY_WIDTH if max_width is None else max_width
        self._spent, self._colors = 0.0, 2.5
        self.best = TreeDecomposition(np.array([0, graph.n]), np.arange(graph.n), [], graph.names)
        self._tasks = self._all_tasks()
        self._next = next(self._tasks, None)
        self.improve(0)

    def improve(self, seconds: float, colors: float = 2.5) -> bool:
        """Take the next steps, if that keeps the whole search within so many seconds. False if it would not.

        Of two decompositions of one width, the better has smaller tables for about this many colors.
        """
        self._colors, before = max(colors, 2), self.best
        while self._next and self._spent + self._next[0] <= seconds:
            self._spent += self._next[0]
            self._next[1]()
            self._limits.check()
            self._next = next(self._tasks, None)
            if self.best is not before and self._spent:
                log.info("found a tree decomposition of width %d", self.best.width)
                return True
        return False

    def _all_tasks(self) -> Iterator[tuple[float, Callable[[], None]]]:
        """Each with the seconds that it will take. Those that are done in any case count for none."""
        graph = self._graph
        for order in _plain_orders(graph):
            if self.best.width > 1:
                yield 0, partial(self._try_order, order, min(self.best.width, tuning.PLAIN_WIDTH))
        if self.best.width > 1:
            optional = graph.m > tuning.PLAIN_EDGES and self.best.width <= tuning.PLAIN_WIDTH
            yield costs.MINIMUM_DEGREE_EDGE * graph.m * optional, partial(self._try_greedy, False, 1 << 62)
        least = max(int(np.diff(orient(graph)[0]).max(initial=0)), 3)  # minimum degree is exact up to width 2
        seconds = costs.minimum_fill(graph.m, self.best.width)
        if self.best.width > least:
            yield seconds, partial(self._try_greedy, True, int(4 * seconds / costs.GREEDY_STEP))
        steps = tuning.STEPS_PER_PLACE * graph.n * self.best.width
        seconds = max(tuning.FIRST_ANNEALING, costs.ANNEALING_STEP * steps)
        exhausted = costs.ANNEALING_STEP * tuning.EXHAUSTED * graph.n**4
        for number, temperatures in enumerate(itertools.cycle(_TEMPERATURES)):
            fits = graph.n * (_VERTEX_BYTES + 2 * _MEMBER_BYTES * self.best.width) <= self._spare
            if not (least < self.best.width <= self._max_width and fits and self._spent < exhausted):
                return
            length = min(seconds, exhausted)
            yield length, partial(self._anneal, length, temperatures, number)
            seconds *= tuning.ANNEALING_GROWTH

    def _try_order(self, order: Array, max_width: int) -> None:
        if elimination := eliminate_in_order(self._graph, order, max_width, self._spare / _MEMBER_BYTES):
            self._consider(elimination.to_tree_decomposition(self._graph))

    def _try_greedy(self, by_fill: bool, steps: int) -> None:
        found = eliminate_greedily(self._graph, self._max_width, self._limits, self._spare, by_fill, steps)
        self._consider(found)

    def _anneal(self, seconds: float, temperatures: Array, number: int) -> None:
        start = eliminate(self._graph, self.best)
        cap = 2 * start.width
        tree = Annealer(self._graph, start, cap, (self._seed << 16) + number & (1 << 64) - 1)
        price = (np.arange(cap + 1) / start.width) ** _POWER / _POWER
        for temperature in temperatures:
            steps = int(seconds / costs.ANNEALING_STEP / len(temperatures))
            tree.anneal(price / temperature, steps, self._limits.flag)
            self._limits.report(f"finding a tree decomposition; width {tree.best_width}")
        self._try_order(tree.order(narrowest=tree.width > tree.best_width), start.width)

    def _consider(self, candidate: TreeDecomposition) -> None:
        def rank(tree: TreeDecomposition) -> tuple[int, float]:
            return tree.width, float((self._colors ** (np.diff(tree.starts) - 1.0 - tree.width)).sum())

        if rank(candidate) < rank(self.best):
            self.best = candidate


def find_tree_decomposition(
    graph: Graph, limits: Limits, seed: int = 0, max_width: int | None = None, seconds: float = 0
) -> TreeDecomposition:
    """The best that a search of this length finds."""
    finder = TreeFinder(graph, limits, seed, max_width)
    while finder.improve(seconds):
        pass
    return finder.best


def _plain_orders(graph: Graph) -> Iterator[Array]:
    """Orders that suit long thin graphs and hubs, where greedy elimination goes astray or takes long."""
    yield np.arange(graph.n)
    if graph.m:
        yield np.argsort(graph.degrees, kind="stable")
        yield breadth_first(graph, int(breadth_first(graph, 0)[0][-1]))[0][::-1]
