"""A lower bound from structure: iterated cones among the forbidden pairs.

The cone of height r over a graph has r copies of its vertices, and an apex. The lowest copy is the graph, a
vertex of each copy is joined to its neighbors' images in the next, and the apex to all of the last. By
Stiebitz's theorem, t cones in turn over an edge need t + 2 colors, and so does any graph that they map into.
Over another base, only height 2 is sure to add a color.

The search takes a vertex for the last apex, and walks out from it until a layer could be the base. It maps
the copies into the layers on the way back, and goes on within that base. Whatever strays least from the
highest degrees and from a perfect fit is tried first.
"""

from __future__ import annotations

import heapq
import itertools
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from cliquecolor.cliques.evidence import Pattern
from cliquecolor.core import costs, tuning
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.rounds import Verdict

NAME = "cones"

_PAIR_BYTES = 400
_MOST_VERTICES = 200_000  # of all the cones together, which a certificate lists

_Rows: TypeAlias = dict[int, set[int]]  # the neighbors of each vertex


class _Cone(NamedTuple):
    apex: int
    copies: list[dict[int, int]]  # the image of each vertex of the base, in each copy above the lowest


class _Base(NamedTuple):
    rows: _Rows
    apexes: list[int]  # by falling degree
    cones: tuple[_Cone, ...]  # over it, the last first


class _Neighbors(dict[int, set[int]]):
    """Rows that are made as they are needed."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def __missing__(self, v: int) -> set[int]:
        return self.setdefault(v, set(self._graph.neighbors(v).tolist()))


def suits(constraints: Constraints, limits: Limits) -> bool:
    """Two colors have their odd cycle, and k colors take at least the pairs of a clique."""
    k, pairs = constraints.domains.k, int((constraints.cliques.sizes == 2).sum())
    return 2 < k < constraints.domains.n and k * (k + 1) // 2 <= pairs <= limits.memory // (4 * _PAIR_BYTES)


class Cones:
    """A search that can only refute. Once it has, it goes on to higher bounds while they come easily."""

    def __init__(self, constraints: Constraints, limits: Limits) -> None:
        self._constraints, self._limits = constraints, limits
        pairs = constraints.cliques.select(constraints.cliques.sizes == 2)
        graph = Graph.from_edges(constraints.domains.n, pairs.members)
        self._whole = _Base(_Neighbors(graph), np.argsort(-graph.degrees, kind="stable").tolist(), ())
        apexes = graph.n if graph.n > tuning.CONES_FROM else 0
        self._head_start = min(tuning.CONES_PER_VERTEX * apexes, tuning.CONES_START)
        if graph.m >= tuning.CROWDED * graph.n:
            self._head_start += min(tuning.CONES_PER_PAIR * graph.m, tuning.LONGEST_CONES)
        self._search = _search(self._whole, constraints.domains.k + 1)

    def step(self, seconds: float) -> Verdict | None:
        found, work, before, allowed = None, 0, 0, (seconds + self._head_start) / costs.CONE_STEP
        self._head_start = 0.0
        while work < allowed and (progress := next(self._search, None)) is not None:
            self._limits.check()
            if isinstance(progress, int):
                work += progress + 50
            else:
                found, allowed, before = progress, max(allowed, work + 4 * (work - before)), work
                self._search = _search(self._whole, len(found[0]) + 3)
        if found is None:
            return None
        heights, image = found
        pattern = Pattern(self._constraints.domains.in_whole(np.array(image)), heights)
        return Verdict(None, NAME, pattern=pattern)


def _search(whole: _Base, colors: int) -> Iterator[int | tuple[list[int], list[int]]]:
    """It yields its work as it goes, and perhaps the heights and the image of cones for so many colors."""
    arrivals = itertools.count(0, -1)  # among equals, the newest goes first
    heap = [(0, next(arrivals), whole, 0)]
    while heap:
        cost, _, base, rank = heapq.heappop(heap)
        needed = colors - len(base.cones)
        if rank == len(base.apexes) or len(base.rows[base.apexes[rank]]) < needed - 1:
            continue
        heapq.heappush(heap, (cost + 1, next(arrivals), base, rank + 1))
        if found := (yield from _cone(base.rows, base.apexes[rank], needed - 1)):
            cone, rows, strays = found
            if needed > 3:
                apexes = sorted(rows, key=lambda v: (-len(rows[v]), v))
                below = _Base(rows, apexes, (*base.cones, cone))
                heapq.heappush(heap, (cost + strays, next(arrivals), below, 0))
            elif image := _image(rows, (cone, *reversed(base.cones))):
                yield [len(each.copies) + 1 for each in (cone, *reversed(base.cones))], image


def _cone(rows: _Rows, apex: int, colors: int) -> Generator[int, None, tuple[_Cone, _Rows, int] | None]:
    """One with this apex, over a base that may need so many colors; that base; and the edges that it lost."""
    layers = [{apex}]
    while True:
        # Each copy of a vertex has as many neighbors in the next as it has in the base. Strays have few.
        counts = Counter(itertools.chain.from_iterable(map(rows.__getitem__, layers[-1])))
        layer = {v for v, count in counts.items() if count >= colors - 1 or len(layers) == 1}
        if layer in layers[-2:-1] or len(layers) > tuning.HIGHEST_CONE:
            return None
        yield 4 * sum(len(rows[v]) for v in layer)
        if base := _core({v: rows[v] & layer for v in layer}, colors - 1):
            break
        layers.append(layer)
    if colors == 2:
        v = min(base[u := min(base)])
        base = {u: {v}, v: {u}}
    copies, image, strays, seen = [], {v: v for v in base}, 0, 0
    for layer in reversed(layers[1:]):
        below, image = image, {}
        for v in sorted(base):
            others = sorted((rows[below[u]] for u in base[v]), key=len)
            if not (fitting := layer.intersection(*others)):
                counts = Counter(itertools.chain.from_iterable(layer & other for other in others))
                fitting = {max(counts, key=lambda x: (counts[x], -x))}
                for u in [u for u in base[v] if fitting.isdisjoint(rows[below[u]])]:
                    base[u].remove(v)
                    base[v].remove(u)
                    strays += 1
            image[v], seen = min(fitting, key=lambda x: (len(rows[x]), x)), seen + len(others)
            yield 10 * len(others)
            if strays > 2 + seen // tuning.STRAY_EDGES:
                return None
        copies.append(image)
    return (_Cone(apex, copies), base, strays) if _core(base, colors - 1) else None


def _core(rows: _Rows, least: int) -> _Rows:
    """Take out the vertices of fewer neighbors, again and again."""
    waiting = [v for v in rows if len(rows[v]) < least]
    for v in waiting:
        for u in rows.pop(v):
            rows[u].remove(v)
            if len(rows[u]) == least - 1:
                waiting.append(u)
    return rows


def _image(edge: Iterable[int], cones: Iterable[_Cone]) -> list[int] | None:
    """Of the vertices of the last cone: copy after copy, and then the apex."""
    image = list(edge)
    for apex, copies in cones:
        if len(image) * (len(copies) + 1) > _MOST_VERTICES:
            return None
        image = [*image, *(copy[v] for copy in copies for v in image), apex]
    return image
