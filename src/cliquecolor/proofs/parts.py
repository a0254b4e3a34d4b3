"""The part of a graph that a refutation is about, and its obstruction."""

from collections.abc import Generator, Iterable
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.limits import Limits
from cliquecolor.proofs.checker.obstruction import Obstruction, Permutation
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.local import LocalSearch, fits
from cliquecolor.search.symmetry.least import Symmetry, central_vertices
from cliquecolor.simplify.blocks import Blocks
from cliquecolor.simplify.stripping import Stripped

COMPARED = 32  # vertices that a permutation moves; colorings seldom agree on more

_ORDERED = 16  # vertices along which the symmetry of the colors is broken
_LEAST_CLAUSES = 60_000
_WALK = 0.05  # seconds


class Certificate(NamedTuple):
    obstruction: Obstruction
    refutation: Iterable[Int32s]  # to be gone through once


# It yields after each round, and ends with None if its part has a coloring.
Attempt: TypeAlias = Generator[None, None, Certificate | None]


class Part(NamedTuple):
    constraints: Constraints  # with listed cliques
    names: list[str]

    def restrict(self, vertices: Array, cliques: Cliques) -> "Part":
        """The cliques are numbered as these vertices are."""
        names = [self.names[v] for v in vertices.tolist()]
        return Part(Constraints(self.constraints.domains.restrict(vertices), cliques), names)

    def hard_blocks(self, limits: Limits) -> list["Part"]:
        """Those that neither stripping nor a moment of local search can color."""
        stripped = Stripped(self.constraints)
        core, (domains, cliques, *_) = self.restrict(stripped.kept, stripped.core.cliques), stripped.core
        if not len(cliques):
            return []
        blocks, colors = Blocks(domains.n, cliques, at_cut_vertices=domains.symmetric), domains.colors_of(0)
        if len(blocks.sizes) > 1 and fits(stripped.core, limits):
            walker = LocalSearch(stripped.core, limits, 0)
            walker.step(_WALK + 1e-6 * len(cliques.members))
            colors = walker.colors
        hard = blocks.violated(colors[blocks.vertices])
        return [core.restrict(blocks.vertices[blocks.slots(b)], blocks.cliques_of(b)) for b in hard]

    def obstruction(self, symmetry: Symmetry | None = None) -> tuple[Obstruction, list[int]]:
        """With the position there of each vertex. Those along which symmetry is broken come first."""
        domains, cliques, *_ = self.constraints
        ordered = 0 if not domains.symmetric else 1 if domains.k <= 2 else max(_ORDERED, 2 * domains.k)
        first = symmetry.order if symmetry else central_vertices(domains.n, cliques, ordered)
        vertices = np.append(first, np.setdiff1d(np.arange(domains.n), first)).astype(np.int64)
        position = np.argsort(vertices)
        permutations = []
        for permutation in symmetry.permutations[1:] if symmetry else ():
            image = position[permutation[vertices]]
            moved = np.flatnonzero(image != np.arange(domains.n))
            depth = int(moved[COMPARED]) if len(moved) > COMPARED else domains.n
            permutations.append(
                Permutation(depth, dict(zip(moved.tolist(), image[moved].tolist(), strict=True)))
            )
        domains = domains.restrict(vertices)
        colors = [] if domains.symmetric else domains.colors.tolist()
        lists = (
            None if domains.symmetric else [tuple(colors[a:b]) for a, b in pairwise(domains.starts.tolist())]
        )
        names = [self.names[v] for v in vertices.tolist()]
        members = Cliques(cliques.starts, position[cliques.members].astype(np.int32)).tolist()
        return Obstruction(
            domains.k, names, members, lists, min(ordered, len(first)), permutations
        ), position.tolist()

    def affordable(self, symmetry: Symmetry) -> Symmetry:
        """With no more permutations than a formula has room for."""
        most = _LEAST_CLAUSES // (COMPARED * int(self.constraints.domains.sizes.max() + 1) ** 2 // 2) + 2
        return symmetry._replace(images=symmetry.images[:most], permutations=symmetry.permutations[:most])
