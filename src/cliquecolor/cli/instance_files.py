"""Writing a constructed graph with its decomposition, as `generate` and `reduce` both do."""

from __future__ import annotations

from typing import Annotated

from typer import Option

from cliquecolor.api.files import Decomposition, write_decomposition, write_graph
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.conversions import as_branch, branch_to_expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.formats.text import extension

GraphOut = Annotated[
    str | None,
    Option("-o", "--output", metavar="GRAPH", help="Write the graph here, in the format of the extension."),
]


def require_distinct(*paths: str | None) -> None:
    """Refuse to write two things to one place."""
    given = [path for path in paths if path is not None]
    for path in given:
        if given.count(path) > 1:
            place = "standard output" if path == "-" else path
            raise InputError(f"two outputs would go to {place}; give each a file of its own")


def write_instance(
    graph: Graph, graph_path: str | None, decomposition: Decomposition | None, decomposition_path: str | None
) -> None:
    """Write each of the two that has a path. The decomposition takes the kind of its extension."""
    if decomposition is not None and decomposition_path is not None:
        decomposition = _converted(graph, decomposition, decomposition_path)
    if graph_path is not None:
        write_graph(graph, graph_path)
    if decomposition is not None and decomposition_path is not None:
        write_decomposition(decomposition, decomposition_path, graph)


def _converted(graph: Graph, decomposition: Decomposition, path: str) -> Decomposition:
    suffix = extension(path)
    if suffix == ".nwk":
        return as_branch(graph, decomposition)
    if suffix == ".cw":
        return branch_to_expression(graph, as_branch(graph, decomposition))
    if suffix == ".td" and not isinstance(decomposition, TreeDecomposition):
        raise InputError("this graph comes with a branch decomposition; write it as .nwk or .cw", path)
    return decomposition
