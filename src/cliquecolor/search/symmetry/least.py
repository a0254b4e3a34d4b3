"""If there is a coloring, there is a least one along any order of the vertices.

No symmetry of the vertices makes it less, nor does renaming its colors where they are interchangeable. So a
search may pass over whatever these would make less, provided that it keeps to one order throughout.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from cliquecolor.cliques.evidence import Evidence
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int64s, runs
from cliquecolor.core.limits import Limits
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.symmetry.automorphisms import find_generators

log = logging.getLogger(__name__)


def central_vertices(n: int, cliques: Cliques, count: int) -> list[int]:
    return list(islice(central_order(n, cliques), count))


def central_order(n: int, cliques: Cliques) -> Iterator[int]:
    """Vertices that constrain one another tightly: each shares the most small cliques with earlier ones."""
    sizes = cliques.sizes
    weights = 0.5**sizes
    degree = np.bincount(cliques.members, weights.repeat(sizes), n)
    score = 0.2 * degree / (degree.max() or 1)
    yield (v := int(score.argmax()))
    starts, members, first, through = cliques.incidence(n)
    for _ in range(n - 1):
        score[v] = -np.inf
        near = through[first[v] : first[v + 1]]
        score += np.bincount(members[runs(starts[near], sizes[near])], weights[near].repeat(sizes[near]), n)
        yield (v := int(score.argmax()))


class Symmetry(NamedTuple):
    permutations: Int64s  # the identity first
    images: Int64s  # of the order, under each of those
    renames: int  # the number of colors if they are interchangeable, or else 0
    lead: int  # so many vertices of the order are worth coloring before any other
    complete: bool = True  # the search for symmetries was not cut short
    stated: int = 1  # so many permutations have room in a formula
    reach: tuple[int | None, int | None] = (None, None)  # of the images that `allows` looks at

    @classmethod
    def find(
        cls, constraints: Constraints, seconds: float, limits: Limits, by_orbits: bool = False
    ) -> Symmetry:
        """The order is that of `central_vertices`, unless it begins `by_orbits` where those are small."""
        domains, cliques = constraints.domains, constraints.cliques
        renames = domains.k if domains.symmetric else 0
        lead = 1 if renames == 2 else 2 * renames
        order = central_vertices(domains.n, cliques, max(lead, 1))
        plain = cls.of_colors(constraints, lead) if domains.traced else None
        if plain and constraints.family:  # a certificate's permutations must keep the cliques that it lists
            return plain
        # Most hard graphs have none, and need no long order.
        generators, complete = find_generators(constraints, order, seconds / 8, limits)
        if generators or not complete:
            order = central_vertices(domains.n, cliques, max(tuning.ORDERED, tuning.RENAMED, lead))
            generators, complete = find_generators(constraints, order, seconds, limits)
        most = min(tuning.PERMUTATIONS, int(seconds * 3e6 / domains.n))
        permutations = _closure(generators, domains.n, most)
        if generators:
            count = len(permutations) - 1
            log.info("%d colors: %d symmetries from %d generators", domains.k, count, len(generators))
            if by_orbits and (closed := _whole_orbits(permutations, order)):
                order, lead = list(dict.fromkeys(closed + order)), len(closed)
        stated = tuning.SYMMETRY_CLAUSES // (tuning.COMPARED * int(domains.sizes.max() + 1) ** 2 // 2) + 2
        # In a proof, a cube is passed over only where unit propagation can tell why.
        reach = (None, None) if not plain else (stated, tuning.COMPARED) if domains.binary else plain.reach
        images = plain.images if plain and not generators else permutations[:, order]
        return cls(permutations, images, renames, lead, complete, stated, reach)

    @classmethod
    def of_colors(cls, constraints: Constraints, lead: int = 0) -> Symmetry:
        """With no permutation but the identity."""
        domains = constraints.domains
        count = max(1 if domains.k == 2 else tuning.RENAMED, lead)
        order = central_vertices(domains.n, constraints.cliques, count)
        reach = (1, tuning.RENAMED) if domains.traced else (None, None)
        identity = np.arange(domains.n)[None]
        return cls(identity, np.array([order]), domains.k * domains.symmetric, lead, reach=reach)

    @property
    def renamed(self) -> list[int]:
        """The vertices along which a formula has the colors appear in the order 1, 2, 3, ..."""
        return self.order[: 0 if not self.renames else 1 if self.renames == 2 else tuning.RENAMED]

    @property
    def depths(self) -> list[int]:
        """For each stated permutation but the identity, the vertices of the order that a formula compares."""
        moves = np.cumsum(self.images[1 : self.stated] != self.images[0], axis=1)
        depths: list[int] = (moves <= tuning.COMPARED).sum(axis=1).tolist()
        return depths

    def state(self, evidence: Evidence) -> Evidence:
        """It may rest on this symmetry too. A longer order begins with the shorter."""
        more = zip(self.permutations[1 : self.stated], self.depths, strict=True)
        return evidence._replace(
            order=max(evidence.order, self.order, key=len),
            ordered=len(self.renamed),
            permutations=[*evidence.permutations, *more],
        )

    @property
    def order(self) -> list[int]:
        order: list[int] = self.images[0].tolist()
        return order

    def allows(self, cube: Sequence[tuple[int, int]]) -> bool:
        """Whether the least coloring may give these vertices these colors."""
        images = self.images[: self.reach[0], : self.reach[1]]
        colors = np.zeros(images.shape, np.int64)
        for v, color in cube:
            colors[images == v] = color
        rows = np.arange(len(colors))  # those whose image equals the coloring so far
        names = np.zeros((len(colors), self.renames + 1), np.int64)
        for own, column in zip(colors[0].tolist(), colors.T, strict=True):
            if not own:
                break
            rows = rows[column[rows] > 0]
            image = column[rows]
            if self.renames:  # in the order of first use, which gives the least image
                known = names[rows, image]
                names[rows, image] = np.where(known, known, names[rows].max(axis=1) + 1)
                image = names[rows, image]
            if (image < own).any():
                return False
            rows = rows[image == own]
        return True


def _closure(generators: list[Int64s], n: int, most: int) -> Int64s:
    """The identity, the generators, their conjugates, and then as much of the group as there is room for."""
    found = [np.arange(n), *generators]
    seen = {permutation.tobytes() for permutation in found}
    inverses = [np.argsort(generator) for generator in generators]
    for sides in (inverses, found[:1] * len(generators)):
        for permutation in found:
            if len(found) >= most:
                break
            for generator, side in zip(generators, sides, strict=True):
                if (key := (product := generator[permutation[side]]).tobytes()) not in seen:
                    seen.add(key)
                    found.append(product)
    return np.array(found)


def _whole_orbits(permutations: Int64s, order: list[int]) -> list[int]:
    """The orbits of the first vertices, as far as they stay few."""
    closed: list[int] = []
    for v in order[: tuning.CLOSED_ORBITS]:
        if len(more := list(dict.fromkeys(closed + permutations[:, v].tolist()))) > tuning.CLOSED_ORBITS:
            break
        closed = more
    return closed
