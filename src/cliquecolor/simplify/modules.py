"""Modules: a maximal clique meets a module in a maximal clique of the module, or not at all.

Call a module *split* if k colors can leave none of its own maximal cliques monochromatic, single vertices
included. A split module settles every clique through it, as two true twins do. Any other module shows the
outside a monochromatic clique whatever its coloring, so it may as well have one color, as one vertex does.

A series module is split, by giving one of its children color 1 and the others 2. A parallel module is split
if all its children are. A prime module is split if k colors suffice for its quotient, which keeps two
adjacent vertices of each split child and one vertex of each other child.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.modular import LEAF, PARALLEL, PRIME, SERIES, modular_decomposition
from cliquecolor.search.rounds import Step, Verdict

NAME = "modules"


class Modules:
    """The modular decomposition of a graph with an edge. It is of no use with lists."""

    def __init__(self, graph: Graph, limits: Limits) -> None:
        self._graph = graph
        self._limits = limits
        self._tree = tree = modular_decomposition(graph, limits)
        root = len(tree.kind) - 1
        tops = tree.children(root) if tree.kind[root] == PARALLEL else np.array([root])
        self._components = set(tops[tree.kind[tops] != LEAF].tolist())
        self._needed = list(self._components)  # the nodes of which it matters whether they are split
        for t in self._needed:
            inner = [child for child in tree.children(t).tolist() if tree.kind[child] != LEAF]
            if tree.kind[t] == PRIME or (tree.kind[t] == PARALLEL and len(inner) == len(tree.children(t))):
                self._needed.extend(inner)
        self._needed.sort()

    @property
    def largest_quotient(self) -> int:
        """A bound on the vertices of the graphs that are left to solve."""
        kind = self._tree.kind
        primes = (self._tree.children(t) for t in self._needed if kind[t] == PRIME)
        return max((len(nodes) + int((kind[nodes] != LEAF).sum()) for nodes in primes), default=0)

    def search(self, solve: Callable[[Array], Step]) -> Step:
        """Decide the graph, with `solve` for the vertices of each quotient, and the same k from 2 up."""
        tree, by = self._tree, NAME
        colors = np.ones(self._graph.n, np.int32)
        split: set[int] = set()
        waiting, quotient = deque(self._needed), None

        def step(seconds: float) -> Verdict | None:
            nonlocal by, quotient
            while waiting:
                self._limits.check()
                children = tree.children(t := waiting[0]).tolist()
                if tree.kind[t] == SERIES:
                    colors[tree.vertices(children[0])] = 2
                    split.add(t)
                elif tree.kind[t] == PARALLEL:
                    if split.issuperset(children):
                        split.add(t)
                else:
                    kept = np.sort([v for child in children for v in self._stand_ins(child, child in split)])
                    quotient = quotient or solve(kept)
                    verdict = quotient(seconds)
                    if not verdict or (verdict.colors is None and t in self._components):
                        return verdict
                    by, quotient = verdict.by, None
                    if verdict.colors is not None:
                        split.add(t)
                        for vertices in map(tree.vertices, set(children) - split):
                            colors[vertices] = verdict.colors[kept.searchsorted(vertices[0])]
                waiting.popleft()
            return Verdict(colors, by)

        return step

    def _stand_ins(self, t: int, is_split: bool) -> list[int]:
        """Its first vertex, and if it is split a neighbor of that in it."""
        v = (vertices := self._tree.vertices(t))[0]
        return [v, np.intersect1d(self._graph.neighbors(v), vertices)[0]] if is_split else [v]
