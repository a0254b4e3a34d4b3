"""The clique oracle: for every set of vertices, whether it contains a maximal clique of the graph.

The paper counts the maximal cliques in each set by a subset convolution. Only whether there is one
matters, so an OR zeta transform does, on one bit a set: set S is bit S % 64 of word S // 64.
"""

from collections.abc import Hashable, Iterable

import numpy as np

from cliquecolor.cliques.family import Family
from cliquecolor.cliques.hypergraph import as_input
from cliquecolor.core import tuning
from cliquecolor.core.arguments import flag
from cliquecolor.core.arrays import Words
from cliquecolor.core.builds import fastest
from cliquecolor.core.errors import MemoryLimitError
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.search.subsets.transforms import zeta_or

IN_WORD = 6  # the vertices whose subsets share a word
MAX_VERTICES = 40
SUPERSETS = np.array([sum(1 << j for j in range(64) if j & i == i) for i in range(64)], np.uint64)


def contains(words: Words, subset: int) -> bool:
    """The bit of a set."""
    return bool(int(words[subset >> IN_WORD]) >> (subset & 63) & 1)


def oracle_bytes(n: int) -> int:
    return 8 << max(n - IN_WORD, 0)


def free_sets(family: Family, limits: Limits) -> Words:
    """One bit for each set of vertices: whether it is *free* of forbidden sets, and so may be a class."""
    graph, n = family.graph, family.graph.n
    if n > MAX_VERTICES:
        raise MemoryLimitError(f"the oracle takes at most {MAX_VERTICES} vertices, not {n}", graph.source)
    limits.require(oracle_bytes(n), f"the oracle needs {{}} for {n} vertices", graph.source)
    dimensions = max(n - IN_WORD, 0)
    words = np.zeros(1 << dimensions, np.uint64)
    cliques = family.find(limits).cliques
    masks = np.bitwise_or.reduceat(np.int64(1) << cliques.members, cliques.starts[:-1])
    np.bitwise_or.at(words, masks >> IN_WORD, SUPERSETS[masks & 63])
    inner = min(dimensions, tuning.ORACLE_SLICE)
    slices = words.reshape(-1, 1 << inner)
    for part in slices:
        limits.check()
        fastest(zeta_or)(part)
    for dimension in range(dimensions - inner):
        for index, part in enumerate(slices):
            limits.check()
            if index >> dimension & 1:
                part |= slices[index ^ 1 << dimension]
    return np.invert(words, out=words)


class CliqueOracle:
    """Tells, by one look-up, whether a set of vertices contains a maximal clique of the graph.

    This is the first proposition of Jaffke, Lima and Philip. Building it takes O*(2^n) time and 2^n bits:
    128 MiB for 30 vertices. With `singletons`, an isolated vertex counts as a maximal clique.

    >>> import networkx as nx
    >>> oracle = CliqueOracle(nx.Graph(["ab", "bc", "ca", "cd"]))
    >>> oracle({"a", "b", "d"}), oracle({"c", "d"})
    (False, True)
    """

    def __init__(
        self,
        graph: GraphLike,
        *,
        singletons: bool = False,
        timeout: float | None = None,
        memory: int | str | None = None,
    ) -> None:
        limits = Limits(timeout, memory)
        self._graph = as_input(graph)
        family = Family.of(Problem(self._graph))
        self._words = limits.run(lambda: free_sets(family, limits))
        counts = flag(singletons, "singletons") and family.maximal
        isolated = np.flatnonzero(self._graph.degrees == 0).tolist() if counts else []
        self._singletons = sum(1 << v for v in isolated)

    def __call__(self, vertices: Iterable[Hashable]) -> bool:
        """Whether these vertices contain a maximal clique."""
        subset = sum({1 << self._graph.vertex(name, "the set") for name in vertices})
        return bool(subset & self._singletons) or not contains(self._words, subset)
