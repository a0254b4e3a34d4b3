"""Edge lists: two vertices a line, as SNAP, KONECT and networkx write them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, build_named, renumber
from cliquecolor.formats.tabular.columns import Ends, read_ends, scan_ends
from cliquecolor.formats.tabular.counts import Counts, counts_names, counts_others, numbered_by
from cliquecolor.formats.tabular.doubts import doubt_matrix, doubt_names, doubt_rows
from cliquecolor.formats.tabular.header import Header, find_header
from cliquecolor.formats.tabular.rows import SAMPLE, Row, find_delimiter, read_rows, sample_lines
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import fill, natural, quote, spelled, split

_ISOLATED = "# isolated vertex: "  # other programs skip it as a comment
_SNAP_COUNTS = re.compile(rb"(?i)\bnodes: *(\d{1,18})[\s,]+edges: *(\d{1,18})")
_KONECT_COUNTS = re.compile(rb"\s*% *(?:a?sym|bip)\b.*\n% *(\d{1,18}) +\d+ +\d+")


class _Comments(NamedTuple):
    """What the comments at the top say."""

    n: int | None
    m: int | None
    directed: bool
    bipartite: bool


def parse(document: Document) -> Graph:
    return read_edges(document, find_delimiter(sample_lines(document), prefer_blanks=True))


def read_edges(document: Document, delimiter: str | None) -> Graph:
    """The graph of a table with an edge in each row."""
    comments = _read_comments(document)
    rows = read_rows(document, delimiter)
    head = list(islice(rows, SAMPLE))
    doubt_matrix(document, head)
    if not head and comments.m != 0 and document.order is None:
        raise document.error("there are only comments, and no edge", document.last_line)
    headless = not head or _is_counted(document, comments)
    header = Header(0) if headless else find_header(document, head, delimiter is not None)
    head = head[header.start :]
    if not headless:
        doubt_rows(document, header, head)
    ends = scan_ends(document, delimiter, header, head) if head else None
    ends = ends or read_ends(document, delimiter, header, chain(head, rows))
    if not headless:
        doubt_names(document, ends.names or [], has_comments=delimiter is None)
    if header.fields and not header.guessed and not any("weight" in x.lower() for x in header.fields):
        ends = ends._replace(weights=0)
    if comments.m is not None and comments.m > len(ends.edges):
        cause = f"a comment announces {comments.m} edges, but there are {len(ends.edges)}"
        raise document.error(f"{cause}; is the file cut short?", document.last_line)
    may_count = bool(head) and document.order is None and not header.fields and comments.m != len(ends.edges)
    if (
        may_count and delimiter and ends.names is None
    ):  # counts are rare in CSV, so they must be too many to be a vertex
        counts = [natural(field) or 0 for field in head[0].fields[:2]]
        may_count = counts[1] == len(ends.edges) - 1 > counts[0] + 1
    return _graph(document, _with_isolated(document, ends), comments, head[0] if may_count else None)


def _read_comments(document: Document) -> _Comments:
    top = document.data[: document.after_comments()]
    snap, konect = _SNAP_COUNTS.search(top), _KONECT_COUNTS.match(top)
    m = int(snap[2]) if snap else int(konect[1]) if konect else None
    directed = re.match(rb"(?i)\s*(?:% *asym\b|# *directed graph)", top)
    return _Comments(int(snap[1]) if snap else None, m, bool(directed), bool(re.match(rb"\s*% *bip\b", top)))


def _is_counted(document: Document, comments: _Comments) -> bool:
    """Whether there are just as many lines as edges were announced, which leaves none to be a header."""
    data = document.data
    if not data.startswith(b"# Nodes:"):
        return False
    return comments.m == data.count(b"\n") - data.endswith(b"\n") - data.count(b"\n#")


def _with_isolated(document: Document, ends: Ends) -> Ends:
    if b"\n" + _ISOLATED.encode() not in document.data:
        return ends
    edges, names = ends.edges, ends.names
    if names is None:
        numbers, edges = renumber(edges)
        names = list(map(str, numbers))
    for number, line in document.lines():
        if line.startswith(_ISOLATED):
            names += split(line.removeprefix(_ISOLATED), document.name, number)[:1]
    return Ends(edges, list(dict.fromkeys(names)), ends.weights)


def _graph(document: Document, ends: Ends, comments: _Comments, first: Row | None) -> Graph:
    """The graph of these edges. The first one comes from the row `first`, which may hold `n m` instead."""
    edges, names = ends.edges, ends.names
    n, m = map(natural, first.filled) if first and len(first.filled) == 2 else (None, None)
    counts = Counts(first.line, n, m) if first and n is not None and m is not None else None
    arcs = len(edges) if comments.directed else 0
    if names is not None:
        if counts and counts_names(document, counts, edges, names):
            used, edges = renumber(edges[1:])
            names = [names[v] for v in used]
        return build_named(document, names, edges, arcs=arcs, weights=ends.weights)
    vertices: Sequence[int]
    if comments.bipartite and len(edges):
        shift = int(edges[:, 0].max()) + 1 - min(int(edges[:, 1].min()), 1)
        document.warn(f"the two sides are numbered separately, so {shift} was added to the right one", 1)
        vertices, edges = renumber(edges + np.array([0, shift]))
    elif counts and (numbers := numbered_by(document, counts, edges[1:])):
        vertices, edges = numbers, edges[1:]
        edges -= numbers.start
    elif counts and counts_others(document, counts, edges[1:]):
        vertices, edges = renumber(edges[1:])
    else:
        vertices, edges = renumber(edges)
    if comments.n is not None and comments.n > len(vertices):
        document.warn(f"a comment announces {comments.n} vertices, but the edges name only {len(vertices)}")
    return build(document, vertices, edges, arcs=arcs, weights=ends.weights)


def write(graph: Graph) -> Iterator[str]:
    names = spelled(graph.names, quote)
    yield f"# Nodes: {graph.n} Edges: {graph.m}\n"
    yield from fill("%s %s\n", names[graph.edges()])
    yield from fill(_ISOLATED + "%s\n", names[graph.degrees == 0])
