"""Modular decomposition, in time O(n + m log n).

A module is a set of vertices that have the same neighbors outside it. The strong modules, which overlap no
other, form a tree. To decompose a module, take a vertex of it as the center, and refine the rest into the
maximal modules that avoid the center; those are decomposed in their turn. The parts are kept in an order
in which every module around the center is an interval, so these can be read off from the center outward.
This is the ordered vertex partitioning of McConnell and Spinrad.
"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Int32s, Int64s, offsets
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.refinement import strong_modules

# The kinds of node. The children of a parallel node are pairwise nonadjacent, those of a series node
# pairwise adjacent, and those of a prime node form a graph without a module of its own.
LEAF, PARALLEL, SERIES, PRIME = range(4)


class ModularDecomposition(NamedTuple):
    """The tree of strong modules. Nodes 0..n-1 are the vertices; children come before their parent."""

    kind: Int32s
    order: Int32s  # the module of node t is order[start[t]:end[t]]
    start: Int32s
    end: Int32s
    below: Int64s  # all nodes but the root, which is the last, by their parents
    first_child: Int64s  # where those of each node begin there

    def vertices(self, t: int) -> Int32s:
        return self.order[self.start[t] : self.end[t]]

    def children(self, t: int) -> Int64s:
        return self.below[self.first_child[t] : self.first_child[t + 1]]


def modular_decomposition(graph: Graph, limits: Limits) -> ModularDecomposition:
    limits.require(120 * graph.n + 8 * graph.m, "the modular decomposition needs {}", graph.source)
    order, modules = strong_modules(graph, limits.flag)
    limits.check()
    by_size = np.argsort(modules[:, 3] - modules[:, 2], kind="stable")
    kind, parent, start, end = modules[by_size].T
    parent = np.argsort(by_size)[parent[:-1]]
    first_child = offsets(np.bincount(parent, minlength=len(kind)))
    return ModularDecomposition(kind, order, start, end, np.argsort(parent, kind="stable"), first_child)
