"""The check that a graph is triangle-free."""

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.traversal import find_triangle


def require_triangle_free(graph: Graph) -> None:
    """Raise, naming a triangle, if the graph has one."""
    if triangle := find_triangle(graph):
        a, b, c = (graph.names[v] for v in sorted(triangle))
        raise InputError(f"the graph must be triangle-free, but has the triangle {a}, {b}, {c}", graph.source)
