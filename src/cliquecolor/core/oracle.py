"""The clique oracle: for every set of vertices, whether it contains a maximal clique of the graph.

The paper counts the maximal cliques in each set by a subset convolution. Only whether there is one
matters, so an OR zeta transform does, on one bit a set: set S is bit S % 64 of word S // 64.
"""

import sys
from collections.abc import Hashable, Iterable

import numpy as np

from cliquecolor.core.arrays import Int64s
from cliquecolor.core.errors import InputError, MemoryLimitError
from cliquecolor.core.graph import Graph, GraphLike, as_graph
from cliquecolor.core.jit import fast, inline_kernel, kernel
from cliquecolor.core.limits import Limits
from cliquecolor.core.word_graph import clique_stack, list_cliques, neighborhoods

IN_WORD = 6  # the vertices whose subsets share a word
MAX_VERTICES = 40
_BLOCK = 11  # 2**11 words stay in the first-level cache
_SLICE = 22  # so many dimensions are transformed between two looks at the limits

# For each subset of the first six vertices, the word of its supersets.
_SUPERSETS = np.array(
    [sum(1 << larger for larger in range(64) if larger & subset == subset) for subset in range(64)], np.uint64
).view(np.int64)


@inline_kernel
def _or_octets(words: Int64s, start: int, stop: int) -> None:
    """The three lowest dimensions, in registers: their strides are too short for vectors."""
    for i in range(start, stop, 8):
        w0 = words[i]
        w1 = words[i + 1] | w0
        w2 = words[i + 2] | w0
        w3 = words[i + 3] | w1 | w2
        w4 = words[i + 4] | w0
        w5 = words[i + 5] | w1 | w4
        w6 = words[i + 6] | w2 | w4
        words[i + 7] |= w3 | w5 | w6
        words[i + 1], words[i + 2], words[i + 3] = w1, w2, w3
        words[i + 4], words[i + 5], words[i + 6] = w4, w5, w6


@inline_kernel
def _or_dimension(words: Int64s, start: int, stop: int, stride: int) -> None:
    for base in range(start, stop, 2 * stride):
        # An index that cannot be negative needs no wraparound, which would keep LLVM from vectorizing.
        low, high = np.uint64(base), np.uint64(base + stride)
        for i in range(stride):
            words[high + np.uint64(i)] |= words[low + np.uint64(i)]


@kernel
def zeta_or(words: Int64s, dimensions: int) -> None:
    """In the first 2**dimensions words, OR each words[T] into words[S] for all the supersets S of T."""
    size = 1 << dimensions
    first = 3 if dimensions >= 3 else 0
    block = 1 << min(dimensions, _BLOCK)
    for stop in range(block, size + 1, block):
        if first:
            _or_octets(words, stop - block, stop)
        # Every run that ends here has both halves done, and the second still in the cache.
        stride = 1 << first
        while stop & (2 * stride - 1) == 0:
            _or_dimension(words, stop - max(block, 2 * stride), stop, stride)
            stride *= 2


def oracle_bytes(n: int) -> int:
    return 8 << max(n - IN_WORD, 0)


def oracle_words(graph: Graph, limits: Limits) -> Int64s:
    """One bit for each set of vertices: whether it contains a maximal clique of two or more."""
    n = graph.n
    if n > MAX_VERTICES:
        place = f"{graph.source}: " if graph.source else ""
        raise MemoryLimitError(f"{place}the oracle takes at most {MAX_VERTICES} vertices, not {n}")
    limits.require(oracle_bytes(n), f"the oracle needs {{}} for {n} vertices", graph.source)
    cliques = np.empty(int(3 ** (n / 3)) + 2, np.int64)  # Moon and Moser's bound
    found = fast(list_cliques, 10 * len(cliques))(
        neighborhoods(graph), (1 << n) - 1, 0, clique_stack(), cliques, len(cliques), sys.maxsize
    )
    dimensions = max(n - IN_WORD, 0)
    words = np.zeros(1 << dimensions, np.int64)
    np.bitwise_or.at(words, cliques[:found] >> IN_WORD, _SUPERSETS[cliques[:found] & 63])
    inner = min(dimensions, _SLICE)
    slices = words.reshape(-1, 1 << inner)
    for part in slices:
        limits.check()
        fast(zeta_or, inner << inner)(part, inner)
    for dimension in range(dimensions - inner):
        for index, part in enumerate(slices):
            limits.check()
            if index >> dimension & 1:
                part |= slices[index ^ 1 << dimension]
    return words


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
        self._graph = as_graph(graph)
        self._words = limits.run(lambda: oracle_words(self._graph, limits))
        isolated = np.flatnonzero(self._graph.degrees == 0).tolist() if singletons else []
        self._singletons = sum(1 << v for v in isolated)

    def __call__(self, vertices: Iterable[Hashable]) -> bool:
        """Whether these vertices contain a maximal clique."""
        subset = 0
        for name in vertices:
            v = self._graph.find(name)
            if v is None:
                raise InputError(f"{name!r} is not a vertex of the graph")
            subset |= 1 << v
        return bool(subset & self._singletons or int(self._words[subset >> IN_WORD]) >> (subset & 63) & 1)
