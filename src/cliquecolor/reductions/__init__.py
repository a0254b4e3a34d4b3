"""The paper's lower-bound constructions, which turn formulas and list instances into graphs.

A formula is a `Formula`, or a list of clauses with DIMACS literals. An assignment maps each variable to
True or False.

>>> reduction = sat([[1, -2], [2]], 2)
>>> reduction.graph, reduction.decomposition.width
(<Graph with 12 vertices and 21 edges>, 4)
"""

from cliquecolor.reductions.formula import Formula
from cliquecolor.reductions.list_gadgets import list_coloring
from cliquecolor.reductions.not_all_equal import nae_sat
from cliquecolor.reductions.reduction import Reduction
from cliquecolor.reductions.sat_to_lists import sat, sat_to_list_coloring

__all__ = ["Formula", "Reduction", "list_coloring", "nae_sat", "sat", "sat_to_list_coloring"]
