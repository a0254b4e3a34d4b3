"""Reading and writing graphs, decompositions, colorings and lists.

Everywhere "-" is standard input or output, and files may be compressed with gzip, xz or bzip2. The readers
take open files too.
"""

from __future__ import annotations

import json
import os
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import numpy as np

from cliquecolor.api.inputs import validated
from cliquecolor.cliques.hypergraph import Hypergraph, Primal, as_input
from cliquecolor.core import graph6
from cliquecolor.core.arrays import Array
from cliquecolor.core.colorings import AnyColoring, labels_by_vertex
from cliquecolor.core.errors import InputError, option
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.formats import catalog
from cliquecolor.formats import coloring_writers as writers
from cliquecolor.formats.decompositions import td
from cliquecolor.formats.detect import announced, kind_of_decomposition, parse
from cliquecolor.formats.text.document import Document, PathLike, Source, excerpt, extension, read_document
from cliquecolor.formats.text.output import write_pieces
from cliquecolor.formats.text.packages import read_unpacked

if TYPE_CHECKING:
    from cliquecolor.decompositions.branch import BranchDecomposition
    from cliquecolor.decompositions.expression import Expression

Decomposition: TypeAlias = "TreeDecomposition | BranchDecomposition | Expression"

_GRAPH6 = re.compile(r"[:&]?[?-~]+")


def read_graph(path: Source, format: str | None = None) -> Any:
    """Read a `Graph` or a `Hypergraph`, in the format that its content shows unless `format` names one.

    >>> read_graph("examples/petersen.gr")
    <Graph with 10 vertices and 15 edges>
    """
    return _public(read_input(path, format)[0])


def read_graphs(path: Source, format: str | None = None) -> Iterator[Any]:
    """Each graph of a file of graph6 or sparse6 lines, in turn; or the one graph of any other file.

    >>> import io
    >>> [graph.m for graph in read_graphs(io.StringIO("Dhc\\nA_\\n"))]
    [5, 1]
    """
    documents = read_documents(path, format)
    first = next(documents)
    if not first.is_line:  # geng may find no graph
        return iter([_public(read_input(first, format)[0])] if first.data.strip() else [])
    return (read_input(line)[0] for line in chain([first], documents))


def read_documents(path: Source, format: str | None = None) -> Iterator[Document]:
    """One for each line of a file of many graphs, or else just the file."""
    document = _document(path, format)
    chosen = catalog.named(format) if format else announced(document)
    if chosen and chosen.name in ("graph6", "sparse6"):
        yield from chosen.load().documents(document)
    else:
        yield document


def _public(graph: Graph) -> Graph | Hypergraph:
    return Hypergraph._of(graph) if isinstance(graph, Primal) else graph


def read_witness(path: Source) -> tuple[list[Any], list[list[Any]]]:
    """The vertices and the sets of what `witness` printed, as JSON or as text."""
    document = read_document(path)
    if not re.match(rb'\s*\{\s*"\w+"\s*:', document.data):
        sets = _public(read_input(document, "sets")[0])
        return list(sets.names), cast(Hypergraph, sets).sets()
    try:
        fields = json.loads(document.text)
        return list(map(str, fields["witness"])), [list(map(str, members)) for members in fields["cliques"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise document.error("expected the JSON of `witness`, with its `witness` and its `cliques`") from None


def read_input(path: Source | Document, format: str | None = None) -> tuple[Graph, Expression | None]:
    """Read a graph, along with its clique-width expression if the file is one."""
    document = path if isinstance(path, Document) else _document(path, format)
    name = "graph6" if document.is_line else format
    _refuse_empty(document)
    document = document._replace(sure=bool(name))
    chosen, expression = catalog.named(name) if name else announced(document), None
    if chosen and chosen.name == "expression":
        expression = chosen.load().parse(document.text, document.name)
        graph, name = expression.evaluate(), chosen.name
    else:
        graph, name = parse(document, chosen)
    graph.source, graph.format = document.name, name
    return graph, expression


def _document(path: Source, format: str | None) -> Document:
    chosen = catalog.named(format) if format else None
    if isinstance(path, str) and _GRAPH6.fullmatch(path) and not os.path.lexists(path):
        if chosen and chosen.name in ("graph6", "sparse6"):
            return Document(path.encode(), excerpt(path))
        try:
            graph6.decode(path.encode())
        except InputError:
            pass
        else:
            advice = f"if it is the graph itself, add {option('format', 'graph6')}"
            raise InputError(f"there is no such file; {advice}", path)
    return read_unpacked(path, catalog.EXTENSIONS)


def _refuse_empty(document: Document) -> None:
    if not document.data or document.data.isspace():
        raise document.error("the file is empty")


def write_graph(
    graph: GraphLike,
    path: PathLike | None,
    format: str | None = None,
    *,
    coloring: AnyColoring | None = None,
) -> None:
    """Write a graph in the format that is named, or else in that of the extension; without either, as PACE.

    GraphML and DOT can carry a coloring.

    >>> import networkx as nx
    >>> write_graph(nx.path_graph(3), "-", "dimacs")
    p edge 3 2
    e 1 2
    e 2 3
    """
    graph = as_input(graph)
    chosen = catalog.for_writing(path, format, coloring is not None, graph.is_primal)
    if coloring is None:
        write_pieces(path, chosen.write(graph))
        return
    colors, numbered = np.full(graph.n, None), labels_by_vertex(coloring, graph)
    colors[list(numbered)] = writers.labels(numbered.values())
    write_pieces(path, chosen.load().write(graph, colors))


def read_decomposition(path: Source, graph: GraphLike) -> Decomposition:
    """Read a tree decomposition, a branch decomposition or an expression, and check it against the graph.

    >>> read_decomposition("examples/petersen.td", read_graph("examples/petersen.gr")).width
    4
    """
    document, graph = read_document(path), as_input(graph)
    _refuse_empty(document)
    if (kind := kind_of_decomposition(document)) == ".td":
        return cast(Decomposition, validated(td.parse(document, graph), graph))
    from cliquecolor.formats.decompositions import expression, newick

    parsed = (expression if kind == ".cw" else newick).parse(document.text, document.name)
    return cast(Decomposition, validated(parsed, graph))


def write_decomposition(decomposition: Decomposition, path: PathLike | None, graph: GraphLike) -> None:
    """Write a decomposition of the graph in the format of its kind: PACE .td, Newick or .cw.

    >>> import networkx as nx
    >>> write_decomposition(TreeDecomposition.from_bags(["ab", "bc"]), "-", nx.path_graph("abc"))
    s td 2 2 3
    b 1 1 2
    b 2 2 3
    1 2
    """
    graph = as_input(graph)
    checked: Any = validated(decomposition, graph)
    if isinstance(checked, TreeDecomposition):
        write_pieces(path, td.write(checked, graph))
        return
    from cliquecolor.decompositions.expression import Expression
    from cliquecolor.formats.decompositions import expression, newick

    write_pieces(path, [(expression if isinstance(checked, Expression) else newick).dumps(checked)])


def read_coloring(path: Source, graph: GraphLike) -> dict[Hashable, Any]:
    """Read `vertex color` lines, the JSON of `solve`, a sequence or classes. Vertices may be missing.

    >>> import networkx as nx, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "coloring.txt")
    ...     _ = path.write_text("0 1\\n1 2\\n")
    ...     read_coloring(path, nx.path_graph(2))
    {0: 1, 1: 2}
    """
    from cliquecolor.formats.coloring import parse_coloring

    graph, document = as_input(graph), read_document(path)
    if graph.n:
        _refuse_empty(document)
    return parse_coloring(document, graph)


def write_coloring(coloring: AnyColoring, path: PathLike | None, graph: GraphLike) -> None:
    """Write a coloring as `vertex color` lines, or as the extension says: .json, .csv, .graphml or .dot.

    >>> import networkx as nx
    >>> write_coloring({"Ann Lee": 1, "Bo": 2}, "-", nx.Graph([("Ann Lee", "Bo")]))
    "Ann Lee" 1
    Bo 2
    """
    format = catalog.of_path(path)
    if format and format.colors:
        write_graph(graph, path, coloring=coloring)
        return
    is_networkx = hasattr(graph, "is_multigraph")  # its edges would only cost time
    graph = Graph.from_edges(len(graph), [], list(graph)) if is_networkx else as_input(graph)
    numbered = labels_by_vertex(coloring, graph)
    names = [graph.names[v] for v in numbered]
    for v, name in zip(numbered, names, strict=True):
        if graph.find(str(name)) != v:
            raise InputError(f"two vertices would both be written as {str(name)!r}; rename one")
    write_pieces(path, writers.for_path(path, names, writers.labels(numbered.values())))


def write_colors(colors: Array, path: PathLike | None, graph: Graph) -> None:
    """`write_coloring` for a color for each vertex in turn."""
    format = catalog.of_path(path)
    if format and format.colors:
        write_pieces(path, format.load().write(graph, colors))
    else:
        write_pieces(path, writers.for_path(path, graph.names, colors))


def read_lists(path: Source, graph: GraphLike) -> dict[Hashable, list[int]]:
    """Read `vertex color color ...` lines. A vertex without a line is left out, and may take any color.

    >>> import networkx as nx, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "lists.txt")
    ...     _ = path.write_text("0 1 3\\n")
    ...     read_lists(path, nx.path_graph(2))
    {0: [1, 3]}
    """
    from cliquecolor.formats.coloring import parse_lists

    return parse_lists(read_document(path), as_input(graph))


def write_lists(rows: Collection[Sequence[int]], path: PathLike | None, graph: Graph) -> None:
    """The colors of each vertex in turn, as `vertex color color ...` lines, or as JSON by the extension."""
    if extension(path) == ".json":
        write_pieces(path, writers.for_path(path, graph.names, np.fromiter(map(list, rows), object)))
    else:
        write_pieces(path, writers.lists_as_text(graph.names, rows))
