"""The verifier: a search for a maximal clique of G inside a color class, independent of the tables."""

from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits


def find_monochromatic_clique(graph: Graph, colors: Array, limits: Limits) -> list[int] | None:
    """A maximal clique of two or more vertices that has one color, or None if the coloring is valid."""
    cliques = CliqueFinder(graph, limits).monochromatic(colors, cap=1).cliques
    return sorted(cliques.members.tolist()) if len(cliques) else None
