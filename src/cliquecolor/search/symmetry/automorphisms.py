"""Generators of the symmetries of some constraints, by individualizing vertices and refining.

A symmetry keeps the cliques that count and the domains, whatever graph those came from. Each generator is
checked exactly, so a collision of hashes or a short budget can only lose some.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import costs
from cliquecolor.core.arrays import Array, Int64s, Words, mixed, owners, runs
from cliquecolor.core.color_refinement import individualized, refined, tied
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints


class _OutOfTimeError(Exception):
    pass


def find_generators(
    constraints: Constraints, base: list[int], seconds: float, limits: Limits
) -> tuple[list[Int64s], bool]:
    """Generators along the stabilizers of the vertices in `base`, and whether there was time for them all."""
    generators: list[Int64s] = []
    with contextlib.suppress(_OutOfTimeError):
        for generator in _Search(constraints, seconds, limits).generators(base):
            generators.append(generator)
        return generators, True
    return generators, False


class _Search:
    def __init__(self, constraints: Constraints, seconds: float, limits: Limits) -> None:
        self._domains, sets, family = constraints
        graph, ignored = (family.graph, family.ignored) if family else (None, None)
        self._seconds, self._limits = seconds, limits
        n = self._domains.n
        self._pass_seconds = costs.refining(n, len(sets.members) if graph is None else 3 * graph.m)
        self._spend(3)
        self._sets = sets if graph is None else Cliques(2 * np.arange(graph.m + 1), graph.edges().ravel())
        self._incidence = self._sets.incidence(n)
        self._ignored = np.zeros(n, bool) if ignored is None else ignored
        self._words = mixed(np.arange(1, n + 1, dtype=np.uint64))
        self._path: list[tuple[Int64s, int]] = []  # what `_stable` gives before each of `_fixed`, and after
        self._fixed: list[int] = []

    def generators(self, base: list[int]) -> Iterator[Int64s]:
        domains, path, fixed = self._domains, self._path, self._fixed
        lists = _sums(mixed(domains.colors.astype(np.uint64)), domains.starts)
        path.append(self._stable(np.unique(lists + self._ignored, return_inverse=True)[1]))
        preferred = np.append(base, np.arange(domains.n)).astype(np.int64)
        while (shared := tied(path[-1][0])[preferred]).any():
            fixed.append(int(preferred[shared.argmax()]))
            path.append(self._stable(individualized(path[-1][0], fixed[-1])))
        orbit = np.arange(domains.n)  # the least vertex of each
        for level, v in reversed(list(enumerate(fixed))):
            tried, cells = [v], path[level][0]
            for image in np.flatnonzero(cells == cells[v]).tolist():
                if orbit[image] in orbit[tried]:
                    continue
                tried.append(image)
                if (found := self._extend(level, image)) is not None:
                    orbit = _joined(orbit, found)
                    yield found

    def _extend(self, level: int, image: int) -> Int64s | None:
        """A symmetry that keeps the first fixed vertices in place, and takes the next to `image`."""
        stack = [(level, self._path[level][0], image)]
        while stack:
            level, cells, image = stack.pop()
            cells, seen = self._stable(individualized(cells, image))
            wanted, expected = self._path[level + 1]
            if seen != expected:
                continue
            if level + 1 == len(self._fixed):
                permutation = np.argsort(cells)[wanted]
                if self._is_symmetry(permutation):
                    return permutation
                continue
            # The fewer vertices a symmetry moves, the more its clauses say.
            v = self._fixed[level + 1]
            images = sorted(np.flatnonzero(cells == wanted[v]).tolist(), key=lambda u: u == v)
            stack.extend((level + 1, cells, u) for u in images)
        return None

    def _stable(self, cells: Int64s) -> tuple[Int64s, int]:
        """The cells that refinement ends with, and a hash of its way there."""
        top, way = -1, 0
        while top < (top := cells.max()) < len(cells) - 1:
            self._spend(1)
            cells, seen = refined(cells, self._words, self._around)
            way += seen
        return cells, way

    def _around(self, words: Words) -> Words:
        starts, members, first, through = self._incidence
        return _sums(mixed(_sums(words[members], starts))[through], first)

    def _is_symmetry(self, permutation: Int64s) -> bool:
        domains, sets = self._domains, self._sets
        self._spend(6)
        return (
            np.array_equal(self._ignored[permutation], self._ignored)
            and np.array_equal(domains.sizes[permutation], domains.sizes)
            and np.array_equal(domains.restrict(permutation).colors, domains.colors)
            and all(
                map(np.array_equal, _sorted(sets, sets.members), _sorted(sets, permutation[sets.members]))
            )
        )

    def _spend(self, passes: int) -> None:
        self._limits.check()
        self._seconds -= passes * self._pass_seconds
        if self._seconds < 0:
            raise _OutOfTimeError


def _sums(words: Words, starts: Int64s) -> Words:
    totals = np.zeros(len(words) + 1, np.uint64)
    np.cumsum(words, out=totals[1:])
    return np.diff(totals[starts])


def _sorted(sets: Cliques, members: Array) -> tuple[Array, Array]:
    """The sizes and the members of some sets, in an order that depends on those alone."""
    order = np.argsort(_sums(mixed(members.astype(np.uint64)), sets.starts))
    ascending = np.sort(owners(sets.starts).astype(np.int64) << 32 | members).astype(np.int32)
    return sets.sizes[order], ascending[runs(sets.starts[order], sets.sizes[order])]


def _joined(orbit: Int64s, permutation: Int64s) -> Int64s:
    """The orbits, once one more permutation acts."""
    while (orbit != orbit[permutation]).any():
        least = np.arange(len(orbit))
        np.minimum.at(least, orbit, orbit[permutation])
        np.minimum.at(least, orbit[permutation], orbit)
        orbit = least[least[orbit]]
    return orbit
