"""The same search as `clique_kernels`, on Python integers: small graphs are done before Numba could load."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Int32s, owners
from cliquecolor.core.graph import Graph


class OutOfStepsError(Exception):
    """The graph is not as easy as it is small."""


def elements(bits: int) -> Iterator[int]:
    """The positions of the set bits, from the highest down."""
    while bits:
        v = bits.bit_length() - 1
        yield v
        bits ^= 1 << v


def neighborhoods(graph: Graph) -> list[int]:
    """Each vertex's neighbors as a bit set."""
    width, tails = graph.n // 8 + 1, owners(graph.indptr)
    places = tails * width + (graph.indices >> 3)
    firsts = np.flatnonzero(np.diff(places, prepend=-1))
    matrix = np.zeros(graph.n * width, np.uint8)
    matrix[places[firsts]] = np.add.reduceat((1 << (graph.indices & 7)).astype(np.uint8), firsts)
    data = matrix.tobytes()
    return [int.from_bytes(data[at : at + width], "little") for at in range(0, len(data), width)]


class PlainSearch:
    """All the searches in one graph, which share one allowance of steps."""

    def __init__(self, graph: Graph, dense: bool, steps: int) -> None:
        self._neighbors = neighborhoods(graph)
        self._order = None if dense else np.argsort(graph.degrees, kind="stable").tolist()
        self._steps = steps

    def by_first_vertex(self, colors: Int32s, largest: int) -> Iterator[Iterator[list[int]]]:
        """The monochromatic maximal cliques of up to `largest` vertices, in a group for each first vertex."""
        color = colors.tolist()
        classes = dict.fromkeys(color, 0)
        for v, c in enumerate(color):
            classes[c] |= 1 << v
        self._steps -= len(color)
        for v in self._order or self._first_branches(list(classes.values())):
            classes[color[v]] ^= 1 << v
            if candidates := self._neighbors[v] & classes[color[v]]:
                yield self._extend(v, candidates, largest)

    def _first_branches(self, classes: list[int]) -> Iterator[int]:
        everything = sum(classes)
        for members in classes:
            yield from elements(self._branches(members, everything ^ members))

    def _extend(self, root: int, candidates: int, largest: int) -> Iterator[list[int]]:
        neighbors = self._neighbors
        stack = [([root], candidates, neighbors[root] ^ candidates)]
        while stack:
            clique, candidates, others = stack.pop()
            for v in elements(self._branches(candidates, others)):
                self._steps -= 2
                inside = candidates & neighbors[v]
                if inside and len(clique) + 1 < largest:
                    stack.append(([*clique, v], inside, others & neighbors[v]))
                elif not (inside or others & neighbors[v]):
                    yield [*clique, v]
                candidates ^= 1 << v
                others |= 1 << v

    def _branches(self, candidates: int, others: int) -> int:
        size = candidates.bit_count()
        self._steps -= 3
        if self._steps < 0:
            raise OutOfStepsError
        branches, fewest = candidates, size
        for pivots, ideal in ((others, 0), (candidates, 1)) if size > 1 else ():
            for v in elements(pivots):
                if fewest <= ideal:
                    break
                self._steps -= 1
                missed = candidates & ~self._neighbors[v]
                if missed.bit_count() < fewest:
                    branches, fewest = missed, missed.bit_count()
        return branches
