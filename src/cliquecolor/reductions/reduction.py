"""What every reduction returns."""

import enum
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np

from cliquecolor.core.arguments import require_type
from cliquecolor.core.arrays import Array, Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.reductions.path_decomposition import path_decomposition

Solution = TypeVar("Solution")
Check: TypeAlias = Callable[[Any], None]  # raises unless it is given a solution of the source instance


class Role(enum.IntEnum):
    """What a vertex is for. Users see `label`."""

    VARIABLE = enum.auto()  # its color is the value of a variable, or a digit of a group's values
    REFERENCE = enum.auto()  # the variable added to every clause, whose color means false
    COVER = enum.auto()  # u and v, which are in every maximal clique among the variables
    CLAUSE_END = enum.auto()  # a_i and b_i
    CLAUSE_MIDDLE = enum.auto()  # between a_i and b_i
    PATH = enum.auto()  # on the path that forbids one coloring of the variable vertices
    ORIGINAL = enum.auto()  # a vertex of the list coloring instance
    BLOCKER = enum.auto()  # v_j, which keeps color j from v
    SELECTOR = enum.auto()  # x_i, which defines color i
    TWIN = enum.auto()  # y_ij
    MYCIELSKI = enum.auto()  # the rest of the color selection gadget

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")


class Reduction(ABC, Generic[Solution]):
    """A graph that has a clique coloring with `k` colors exactly if the source instance has a solution.

    Users rely on `graph`, whose vertices are 1..n, and on `k`, `lists`, `roles`, `deletion_set`,
    `decomposition`, `to_coloring` and `to_solution`.

    >>> from cliquecolor.reductions import nae_sat
    >>> reduction = nae_sat([[1, -2]])
    >>> reduction.deletion_set, reduction.roles[5]
    ([1, 2], 'clause-end')
    >>> reduction.to_solution(reduction.to_coloring({1: True, 2: True}))
    {1: True, 2: True}
    """

    def __init__(self, graph: Graph, k: int, role_of: Array, forest: Array, check: Check) -> None:
        self.graph = graph
        self.k = k
        self.role_of = role_of  # the `Role` of each vertex number
        self.forest = forest  # the vertices outside the deletion set: path by path, leaves after their spine
        self.assumed: dict[int, int] = {}  # colors that a solver may fix without loss of generality
        self._check = check

    def __repr__(self) -> str:
        return f"<Reduction to {self.k} colors on {self.graph.n} vertices and {self.graph.m} edges>"

    @property
    def lists(self) -> Mapping[int, tuple[int, ...]] | None:
        """The colors that each vertex may take, if the reduction is to list coloring."""
        return None

    @cached_property
    def roles(self) -> dict[int, str]:
        """What each vertex is for."""
        labels = {int(role): role.label for role in Role}
        return {v: labels[role] for v, role in enumerate(self.role_of.tolist(), 1)}

    @cached_property
    def deletion_set(self) -> list[int]:
        """The vertices without which a linear forest or a caterpillar forest is left."""
        return [int(v) + 1 for v in np.setdiff1d(np.arange(self.graph.n), self.forest, assume_unique=True)]

    @cached_property
    def decomposition(self) -> TreeDecomposition:
        """The path decomposition with the deletion set in every bag, and two more vertices at most."""
        return path_decomposition(self.graph, self.forest)

    def to_coloring(self, solution: Solution) -> dict[int, int]:
        """A clique coloring of `graph`, from a solution of the source instance. Raises if it is none."""
        require_type(solution, Mapping, "a solution as a dict")
        self._check(solution)
        return dict(enumerate(self._encode(solution).tolist(), 1))

    def to_solution(self, coloring: Mapping[Any, int]) -> Solution:
        """A solution of the source instance, from a clique coloring of `graph`. Raises if it gives none."""
        solution = self._decode(color_array(self.graph, coloring, self.k))
        self._check(solution)
        return solution

    @abstractmethod
    def _encode(self, solution: Solution) -> Array: ...

    @abstractmethod
    def _decode(self, colors: Int32s) -> Solution: ...


def color_array(graph: Graph, coloring: Mapping[Hashable, int], k: int) -> Int32s:
    """The color of each vertex number."""
    require_type(coloring, Mapping, "a coloring as a dict")
    colors = [coloring.get(name) for name in graph.names]
    palette = range(1, k + 1)
    for name, color in zip(graph.names, colors, strict=True):
        if color not in palette:
            raise InputError(f"the vertex {name} has no color among 1..{k}")
    return np.array(colors, np.int32)
