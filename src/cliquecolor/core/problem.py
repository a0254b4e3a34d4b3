"""The question that a method is asked."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.graph import Graph

# The colors that a vertex may take: ascending, from 1, perhaps none. A vertex without a key takes any.
Lists: TypeAlias = Mapping[int, tuple[int, ...]]

# The sets that must not be monochromatic: one of these, or all the cliques of so many vertices.
Kind: TypeAlias = str | int
MAXIMAL, MAXIMUM, GIVEN = "maximal", "maximum", "given"


class Problem(NamedTuple):
    """Color `graph` with colors 1..k, or with the least k if that is None.

    A coloring is an int32 array of colors from 1.
    """

    graph: Graph
    k: int | None = None
    lists: Lists | None = None
    decomposition: object = None  # of any kind in `cliquecolor.decompositions`, validated for `graph`
    seed: int = 0
    scheduler: object = None  # the address or a client of a Dask cluster, for the cubes
    checkpoint: str | None = None  # a file
    start: Int32s | None = None  # colors to start from, perhaps invalid: within the lists, or else 0
    cliques: Kind = MAXIMAL
    singletons: bool = False  # whether an isolated vertex counts as a clique
    proving: bool = False  # refutations are to keep their evidence,
    insisting: bool = False  # and no rule or method may refute without: k is known not to suffice

    @property
    def kind(self) -> Kind:
        return GIVEN if self.graph.is_primal else self.cliques

    @property
    def has_cubes(self) -> bool:
        """Whether it names a place for them."""
        return self.scheduler is not None or self.checkpoint is not None
