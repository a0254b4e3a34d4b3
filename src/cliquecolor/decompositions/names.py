"""Matching the vertices that a decomposition names with those of a graph."""

from collections.abc import Hashable, Sequence

import numpy as np

from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph


def match_vertices(names: Sequence[Hashable], graph: Graph, kind: str, source: str | None) -> Int32s:
    """The vertex that each name stands for. Raises unless every vertex is named exactly once."""
    if names is graph.names:
        return np.arange(graph.n, dtype=np.int32)
    whose = graph.source or "the graph"
    vertices = [graph.find(name) for name in names]
    if None in vertices:
        unknown = names[vertices.index(None)]
        raise InputError(f"the {kind} has a vertex {unknown}, which {whose} lacks", source)
    numbers = np.array(vertices, np.int32)
    times = np.bincount(numbers, minlength=graph.n)
    if (times > 1).any():
        repeated = graph.names[int(times.argmax())]
        raise InputError(f"the vertex {repeated} is in the {kind} more than once", source)
    if not times.all():
        missing = graph.names[int(times.argmin())]
        raise InputError(f"the vertex {missing} of {whose} is missing from the {kind}", source)
    return numbers
