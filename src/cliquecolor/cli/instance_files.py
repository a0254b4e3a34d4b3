"""Writing a constructed graph with its decomposition, as `generate` and `reduce` both do."""

from __future__ import annotations

from functools import partial

from cliquecolor.api.files import Decomposition, write_decomposition, write_graph
from cliquecolor.cli import options
from cliquecolor.cli.console import separately
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.conversions import as_branch, branch_to_expression
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.formats import catalog
from cliquecolor.formats.text.document import extension

graph_out = partial(
    options.file,
    "-o",
    "--output",
    metavar="GRAPH",
    help="Write the graph here, in the format of the extension.",
)


def as_read_back(graph: Graph, path: str | None) -> Graph:
    """A graph on 1..n with the names that its file will give it: graph6 holds none, and counts from 0."""
    format = catalog.of_path(path)
    return graph.renamed(range(graph.n)) if format and format.name == "graph6" else graph


def write_instance(
    graph: Graph, graph_path: str | None, decomposition: Decomposition | None, decomposition_path: str | None
) -> None:
    """Write each of the two that has a path. The decomposition takes the kind of its extension."""
    named = as_read_back(graph, graph_path)
    if decomposition is not None and decomposition_path is not None:
        decomposition = _converted(decomposition, graph, named, decomposition_path)
    if graph_path is not None:
        with separately():
            write_graph(graph, graph_path)
    if decomposition is not None and decomposition_path is not None:
        with separately():
            write_decomposition(decomposition, decomposition_path, named)


def _converted(decomposition: Decomposition, graph: Graph, named: Graph, path: str) -> Decomposition:
    """The decomposition of `graph` as one of `named`, of the kind that the extension asks for."""
    suffix = extension(path)
    if isinstance(decomposition, TreeDecomposition) and suffix not in (".nwk", ".cw"):
        return decomposition.renamed(named.names, decomposition.members)
    if suffix == ".td":
        raise InputError("this graph comes with a branch decomposition; write it as .nwk or .cw", path)
    branch = BranchDecomposition(named.names, as_branch(graph, decomposition).merges)
    return branch_to_expression(named, branch) if suffix == ".cw" else branch
