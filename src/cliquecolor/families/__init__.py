"""Seeded families of graphs for benchmarks and tests, each with its decomposition if it has one.

>>> graph, decomposition = band(100, 5, 0.5, seed=1)
>>> graph.n, decomposition.width
(100, 5)
"""

from cliquecolor.families.bounded_cliquewidth import cograph, labeled_joins, substitution
from cliquecolor.families.bounded_treewidth import band, complete_bipartite, parity_grid, partial_k_tree
from cliquecolor.families.instance import Instance, shuffled
from cliquecolor.families.unbounded import gadget, gnp, line_of_complete, mycielski

__all__ = [
    "Instance",
    "band",
    "cograph",
    "complete_bipartite",
    "gadget",
    "gnp",
    "labeled_joins",
    "line_of_complete",
    "mycielski",
    "parity_grid",
    "partial_k_tree",
    "shuffled",
    "substitution",
]
