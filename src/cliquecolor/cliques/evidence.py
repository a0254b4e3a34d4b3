"""What a refutation leaves behind when a proof is wanted. `proofs` makes a certificate of it."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.arrays import Array, Int32s, Int64s
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits

DELETE = 2**31 - 1  # begins a step that deletes its clause


class Evidence(NamedTuple):
    """That these cliques have no coloring. The domains know the vertices' numbers in the whole graph.

    Steps are those of DRAT, in batches of literals with a zero after each. They have the variables of
    `search.sat.encoding`, and may leave out the empty clause at their end.
    """

    domains: Domains
    cliques: Cliques
    steps: Iterable[Int32s] = ()
    is_log: bool = False  # a solver's, most of which leads nowhere
    trees: Iterable[Array] = ()  # of the branching search; each gives the steps a lemma
    order: Sequence[int] = ()  # of the vertices along which a coloring is to be the least,
    ordered: int = 0  # under renaming of the colors along so many of them,
    permutations: Sequence[tuple[Int64s, int]] = ()  # and under these, each along so many
    heights: Sequence[int] = ()  # of cones in turn over an edge, on these vertices, in place of all that


class Pattern(NamedTuple):
    """A subgraph whose shape gives a lower bound. That is cheap to check, and so is always checked.

    It is cones in turn over an edge, of which an odd cycle is one; or, without heights, a large clique.
    """

    image: Array  # in the whole graph, of each of its vertices
    heights: Sequence[int] = ()

    def evidence(self, _: Limits) -> Evidence:
        """Of cones. An odd cycle gets a formula, which rests on no theorem."""
        n = len(self.image)
        domains = Domains.of(n, len(self.heights) + 1).tracing(self.image)
        if len(self.heights) > 1:
            return Evidence(domains, Cliques.from_lists([]), heights=self.heights)
        rungs = [[v, min((v ^ 1) + 2, n - 1)] for v in range(n - 1)]
        return Evidence(domains, Cliques.from_lists([[0, 1], *rungs]), order=[0], ordered=1)


# Most refutations are overtaken by a higher one, so the work on their evidence waits until it is asked for.
Explanation: TypeAlias = Callable[[Limits], Evidence]
