"""What every family returns."""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arguments import require_type
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.families.chance import generator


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
