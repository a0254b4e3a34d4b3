"""What a construction asks before it builds: whether its size is within the limits, and its input fit."""

from cliquecolor.cliques.family import Sized
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits

MAX_VERTICES = 10_000_000
MAX_EDGES = 50_000_000
MAX_BAG_ENTRIES = 200_000_000  # the sizes of a decomposition's bags, summed


def require_size(
    what: str, *, vertices: float = 0, edges: float = 0, bag_entries: float = 0, advice: str = ""
) -> None:
    """Refuse to build `what` if it is past a limit."""
    for size, limit, unit in (
        (vertices, MAX_VERTICES, "vertices"),
        (edges, MAX_EDGES, "edges"),
        (bag_entries, MAX_BAG_ENTRIES, "entries in its bags"),
    ):
        if size > limit:
            amount = f"{int(size):,}" if size < 10**15 else "more than 10^15"
            cause = f"{what} could have {amount} {unit}, over the limit of {limit:,}"
            raise InputError(f"{cause}; {advice}" if advice else cause)


def require_triangle_free(graph: Graph) -> None:
    """Raise, naming a triangle, if the graph has one."""
    if found := Sized(graph, 3).find(Limits(), cap=1).cliques:
        a, b, c = (graph.names[v] for v in sorted(found.tolist()[0]))
        raise InputError(f"the graph must be triangle-free, but has the triangle {a}, {b}, {c}", graph.source)
