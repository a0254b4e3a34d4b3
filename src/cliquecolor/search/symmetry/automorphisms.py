"""Generators of the symmetries of some constraints, by individualizing vertices and refining.

A symmetry keeps the cliques that count and the domains, whatever graph those came from. A partition is an
array of hashes, one for each vertex, which depend on no vertex's number. Each generator is checked exactly,
so a collision or a short budget can only lose some.
"""

import contextlib
from collections.abc import Iterator

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int64s, Words, mixed, owners, runs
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
        self._pass_seconds = 4e-5 + 2e-8 * n + 8e-9 * (len(sets.members) if graph is None else 3 * graph.m)
        self._spend(3)
        self._sets = sets if graph is None else Cliques(2 * np.arange(graph.m + 1), graph.edges().ravel())
        self._incidence = self._sets.incidence(n)
        self._ignored = np.zeros(n, bool) if ignored is None else ignored
        self._path: list[Words] = []  # the partition before each of `_fixed`, and the discrete one at the end
        self._fixed: list[int] = []

    def generators(self, base: list[int]) -> Iterator[Int64s]:
        domains, path, fixed = self._domains, self._path, self._fixed
        lists = _sums(mixed(domains.colors.astype(np.uint64)), domains.starts)
        path.append(self._refined(lists + self._ignored))
        preferred = np.append(base, np.arange(domains.n)).astype(np.int64)
        while (shared := _in_larger_cell(path[-1])[preferred]).any():
            fixed.append(int(preferred[shared.argmax()]))
            path.append(self._refined(path[-1], fixed[-1]))
        orbit = np.arange(domains.n)  # the least vertex of each
        for level, v in reversed(list(enumerate(fixed))):
            tried = [v]
            for image in np.flatnonzero(path[level] == path[level][v]).tolist():
                if orbit[image] in orbit[tried]:
                    continue
                tried.append(image)
                if (found := self._extend(level, image)) is not None:
                    orbit = _joined(orbit, found)
                    yield found

    def _extend(self, level: int, image: int) -> Int64s | None:
        """A symmetry that keeps the first fixed vertices in place, and takes the next to `image`."""
        stack = [(level, self._path[level], image)]
        while stack:
            level, cells, image = stack.pop()
            cells, wanted = self._refined(cells, image), self._path[level + 1]
            if cells.sum() != wanted.sum():
                continue
            if level + 1 == len(self._fixed):
                permutation = np.argsort(cells)[np.argsort(np.argsort(wanted))]
                if self._is_symmetry(permutation):
                    return permutation
                continue
            # The fewer vertices a symmetry moves, the more its clauses say.
            v = self._fixed[level + 1]
            images = sorted(np.flatnonzero(cells == wanted[v]).tolist(), key=lambda u: u == v)
            stack.extend((level + 1, cells, u) for u in images)
        return None

    def _refined(self, cells: Words, alone: int | None = None) -> Words:
        starts, members, first, through = self._incidence
        cells, before = cells.copy(), 0
        if alone is not None:
            cells[alone] = ~cells[alone]
        while before < (before := int(np.count_nonzero(np.diff(np.sort(cells)))) + 1) and before < len(cells):
            self._spend(1)
            cells = mixed(cells + _sums(mixed(_sums(mixed(cells)[members], starts))[through], first))
        return cells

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


def _in_larger_cell(cells: Words) -> Array:
    _, cell, sizes = np.unique(cells, return_inverse=True, return_counts=True)
    return sizes[cell] > 1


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
