"""What a certificate claims, and the formula that says so. Stored certificates depend on every literal."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, chain, islice
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.problem import MAXIMAL, Kind

_BATCH = 1 << 18  # numbers


class Permutation(NamedTuple):
    depth: int  # a coloring is compared with its image along so many first vertices
    image: dict[int, int]  # of each vertex that it moves


@dataclass(frozen=True)
class Obstruction:
    """Vertices that colors 1..k cannot color without making one of these cliques monochromatic.

    If they had a coloring, they would have a least one, which satisfies the formula: neither renaming its
    colors nor a permutation of the vertices makes it less.
    """

    k: int
    names: list[str]
    cliques: list[list[int]]  # by position in `names`
    lists: list[tuple[int, ...]] | None = None  # the colors of each vertex, if they are not all of 1..k
    ordered: int = 0  # along so many first vertices, the colors appear in the order 1, 2, ...; not with lists
    permutations: Sequence[Permutation] = ()
    kind: Kind = MAXIMAL  # of the cliques
    heights: list[int] | None = None  # of cones, whose edges then stand for the cliques and the formula,
    image: Sequence[int] = ()  # with the position of each of their vertices

    @cached_property
    def binary(self) -> bool:
        """Whether a vertex has one variable, and not one for each color."""
        return self.lists is None and self.k == 2

    @cached_property
    def starts(self) -> list[int]:
        """How many variables come before those of each vertex, and how many all the vertices have."""
        if self.lists is None:
            return [v * (1 if self.binary else max(self.k, 0)) for v in range(len(self.names) + 1)]
        return [0, *accumulate(map(len, self.lists))]

    @property
    def variables(self) -> int:
        return self.starts[-1] + sum(len(pairs) for pairs, _ in self._comparisons())

    def colors(self, v: int) -> Sequence[int]:
        return range(1, self.k + 1) if self.lists is None else self.lists[v]

    def has(self, v: int, color: int) -> int:
        """The literal for a vertex having one of its colors."""
        if self.binary:
            return v + 1 if color == 2 else -v - 1
        return self.starts[v] + (color if self.lists is None else bisect_left(self.lists[v], color) + 1)

    def batches(self) -> Iterator[Int32s]:
        """The literals, with a zero after each clause. Batches end anywhere: a claimed k may be huge."""
        numbers = chain.from_iterable(chain(clause, (0,)) for clause in self.clauses())
        while len(batch := np.fromiter(islice(numbers, _BATCH), np.int32)):
            yield batch

    def clauses(self) -> Iterator[Sequence[int]]:
        if self.k < 0:
            yield []
            return
        for v in range(0 if self.binary else len(self.names)):
            yield range(self.starts[v] + 1, self.starts[v + 1] + 1)
        if self.lists is None:
            for color in range(1, self.k + 1 if self.cliques else 0):
                lacks = [-self.has(v, color) for v in range(len(self.names))]
                yield from ([lacks[v] for v in clique] for clique in self.cliques)
        else:
            sets = list(map(set, self.lists))
            shared = cache(lambda vertices: sorted(set.intersection(*(sets[v] for v in vertices))))
            for clique in self.cliques:
                for color in shared(frozenset(clique)):
                    yield [-self.has(v, color) for v in clique]
        for v in range(min(self.ordered, 1) if self.binary else self.ordered):
            for color in range(2, self.k + 1):
                yield [-self.has(v, color), *(self.has(u, color - 1) for u in range(v))]
        yield from self._least_clauses()

    def _least_clauses(self) -> Iterator[list[int]]:
        """Each pair has a variable, which says that the coloring equals its image up to there."""
        equal = self.starts[-1]
        for pairs, swapped in self._comparisons():
            differed: list[int] = []
            for u, v in pairs:
                equal += 1
                theirs = [self.has(v, 3 - color if swapped else color) for color in self.colors(u)]
                for i, color in enumerate(self.colors(u)):
                    yield from ([*differed, -self.has(u, color), -less] for less in theirs[:i])
                    yield [*differed, -self.has(u, color), -theirs[i], equal]
                differed = [-equal]

    def _comparisons(self) -> Iterator[tuple[list[tuple[int, int]], bool]]:
        """Vertices with their images, and whether the images have the two colors swapped."""
        for depth, image in self.permutations:
            yield [(u, image[u]) for u in sorted(image) if u < depth], False
            if self.binary:  # a vertex that stays in place then differs from its image
                end = next(u for u in range(len(image) + 1) if u not in image) + 1
                yield [(u, image.get(u, u)) for u in range(min(depth, end, len(self.names)))], True
