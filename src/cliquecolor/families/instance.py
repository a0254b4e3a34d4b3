"""What the families share: the instance that each returns, and their random choices."""

import math
import numbers
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arguments import require_type, whole
from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.tree import TreeDecomposition

_BATCH = 1 << 20


class Instance(NamedTuple):
    """A graph on the vertices 1..n, and the decomposition that its construction gives, if any."""

    graph: Graph
    decomposition: TreeDecomposition | BranchDecomposition | None


def shuffled(instance: Instance, seed: int | None = 0) -> Instance:
    """The same instance with its vertices renamed at random, so that their order gives nothing away.

    >>> from cliquecolor.families import band
    >>> shuffled(band(100, 5, 1), seed=1).decomposition.width
    5
    """
    require_type(instance, Instance, "what a family returns")
    graph, old = instance
    n = graph.n
    number = generator(seed).permutation(n).astype(np.int32)
    renamed = Graph.from_edges(n, number[graph.edges()])
    if isinstance(old, TreeDecomposition):
        return Instance(renamed, TreeDecomposition(old.starts, number[old.members], old.edges, renamed.names))
    if isinstance(old, BranchDecomposition):
        nodes = np.append(number, np.arange(n, 2 * n, dtype=np.int32))
        return Instance(renamed, BranchDecomposition(renamed.names, nodes[old.merges]))
    return Instance(renamed, None)


def generator(seed: int | None) -> np.random.Generator:
    return np.random.default_rng(None if seed is None else whole(seed, "the seed") % 2**64)


def probability(p: object) -> float:
    if not isinstance(p, numbers.Real) or not 0 <= float(p) <= 1:
        raise InputError(f"p must be a probability from 0 to 1, not {p!r}")
    return float(p)


def nearby_pairs(n: int, reach: int, p: float, seed: int | None) -> Array:
    """Each pair of 0..n-1 that is at most `reach` apart, with probability p.

    The gaps between the chosen pairs are drawn, so the time is that of the output.
    """
    rng = generator(seed)
    trials = n * reach if p else 0
    rate = -math.log1p(-p) if p < 1 else math.inf
    batches = [np.empty((0, 2), np.int32)]
    done = 0
    while done < trials:
        waits = rng.standard_exponential(min(int(trials * p) + 16, _BATCH))
        chosen = done - 1 + np.cumsum(np.floor(np.minimum(waits, rate * (trials + 1)) / rate) + 1)
        done = int(chosen[-1]) + 1
        first, gap = np.divmod(chosen[chosen < trials].astype(np.int64), reach)
        pairs = np.column_stack((first, first + gap + 1))
        batches.append(pairs[pairs[:, 1] < n].astype(np.int32))
    return np.concatenate(batches)
