"""Edge lists: two vertices a line, as SNAP, KONECT and networkx write them."""

import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cliquecolor.core.containers import EVIDENCE
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Names, build, renumber
from cliquecolor.formats.tabular import headings
from cliquecolor.formats.tabular.columns import Columns, Ends, read_ends, scan_ends
from cliquecolor.formats.tabular.rows import Row, counts_up
from cliquecolor.formats.tabular.signs import check_dropped, check_shape
from cliquecolor.formats.tabular.table import Table, order_above_edges
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import fill, quote, spelled, split

_ISOLATED = "# isolated vertex: "  # other programs skip it as a comment
_SNAP = re.compile(rb"(?i)\bnodes: *(\d{1,18})[\s,]+edges: *(?P<m>\d{1,18})")
_KONECT = re.compile(rb"\s*% *(?P<kind>a?sym|bip)\b.*\n(?:% *(?P<m>\d{1,18}) +\d+ +\d+)?")
_END = re.compile(rb"\n(0|-1)(?:[ \t,;]++\1)++\s*+\Z")
_ZEROS = {"0", "0.0", "false", "no"}
_BITS = _ZEROS | {"1", "1.0", "true", "yes"}
_NO_EDGE = _ZEROS | {"-1", "inf", "999", "9999", "99999"}
_TAGGED = re.compile(rb"(?m)^(#\w\S*+)[ \t]++(\S++)(?:[ \t]++\{.*)?$")


def fits(table: Table) -> bool:
    """Any table can be read as edges. It fits if each line is two plain names, and a new edge."""
    rows = [line.replace(table.delimiter or " ", " ").split() for line in table.lines]
    are_plain = all(len(row) == 2 and "".join(row).isalnum() for row in rows)
    are_new = len({frozenset(row) for row in rows[1:] if row[:1] != row[1:]}) == len(rows) - 1 > 1
    return are_plain and are_new and all(len(row.filled) == 2 for row in table.head)


def read(table: Table) -> Graph:
    document, head = table.document, table.head[bool(table.header) :]
    top = document.data[: document.after_comments()]
    snap, konect = _SNAP.search(top), _KONECT.match(top)
    m = int(announced["m"]) if (announced := snap or konect) and announced["m"] else None
    if not head and m != 0 and document.order is None:
        raise document.error("there are only comments or a header, and no edge", document.last_line)
    columns = _columns(table, head)
    ends = scan_ends(document, table.delimiter, columns, head) if head else None
    ends = ends or read_ends(document, table.delimiter, columns, table.body())
    if m is not None and m > len(ends.edges):
        raise document.miscounted(f"a comment announces {m} edges, but there are {len(ends.edges)}")
    has_counts = False
    if head and not announced:
        if document.order is None and columns.ends == (0, 1) and not columns.are_named:
            document = document._replace(order=order_above_edges(table, head[0], ends.edges, ends.names))
            has_counts = document.order is not None
        _check(table, columns, list(islice(table.body(), has_counts, EVIDENCE)), ends)
    edges, names, weights = _with_isolated(document, ends._replace(edges=ends.edges[has_counts:]))
    weights *= not columns.are_named or "weight" in "".join(columns.header).lower()
    arcs = len(edges) * bool(re.match(rb"(?i)\s*(?:% *asym\b|# *directed graph)", top))
    if names is None and len(edges) and konect and konect["kind"] == b"bip":
        shift = int(edges[:, 0].max()) + 1 - min(int(edges[:, 1].min()), 1)
        document.warn(f"the two sides are numbered separately, so {shift} was added to the right one", 1)
        edges = edges + np.array([0, shift])
    vertices: Names = names or []
    if names is None or has_counts:
        used, edges = renumber(edges)
        vertices = used if names is None else [names[v] for v in used]
    if snap and int(snap[1]) > len(vertices):
        document = document._replace(order=int(snap[1]))
    if document.order != table.document.order:  # the edges were counted too
        document = document._replace(size=len(edges))
    return build(document, vertices, edges, arcs, weights)


def _columns(table: Table, head: list[Row]) -> Columns:
    if not table.header or not head:
        used = sorted({i for row in head for i, field in enumerate(row.fields) if field})
        return Columns((used[0], used[1]) if len(used) > 1 else (0, 1), [])
    line, fields = table.header
    if all(len(row.filled) == len(fields) + 1 for row in head) and counts_up([row.fields[0] for row in head]):
        fields = ["", *fields]  # R and pandas number the rows in a column without a heading
    if not (ends := headings.ends(fields, head)):
        cause = "it is unclear which columns hold the edges; call them source and target"
        table.document.doubt(cause, line, "sets")
    return Columns(ends or (0, 1), fields, bool(headings.named_ends(fields)))


def _check(table: Table, columns: Columns, rows: list[Row], ends: Ends) -> None:
    """Refuse a table that can be read as edges, but may as well have been meant as something else."""
    document, edges, n, line = table.document, ends.edges, table.document.order or 0, rows[0].line
    is_by_pandas = document.data.startswith(b"0,1\n") and not ends.names and edges[1:].all()
    is_path = is_by_pandas and (edges[1:, 0] == edges[:-1, 1]).all()
    if table.may_have_header(2) or (is_by_pandas and len(edges) > 3 and not is_path):
        cause = "this row may be a header or an edge; call the columns source and target, in it or above it"
        document.doubt(cause, line, "edgelist")
    if not columns.header:
        check_shape(document, rows)
    cells = list(zip(*(row.fields for row in rows), strict=False))
    if len(cells) == 3 and columns.ends == (0, 1):
        values = set(map(str.lower, cells[2]))
        has_all = len(edges) >= math.comb(len({*cells[0], *cells[1]}), 2)
        if marks := values & (_NO_EDGE if has_all else _ZEROS if values <= _BITS else set()):
            cause = f"rows with {excerpt(min(marks))} may be edges, or none; if none, delete them"
            document.doubt(cause, line, "edgelist")
    for i, column in enumerate(cells[: 0 if columns.are_named else 20]):
        is_open = all(map(headings.heads_vertices, columns.header[i : i + 1]))
        if i not in columns.ends and is_open and all(column):
            check_dropped(document, [cells[end] for end in columns.ends], column, line)
    if (end := _END.search(document.data[-20:])) and edges[-1, 0] not in edges[:-1]:
        cause = f"the last row may be a loop at {end[1].decode()}, or just mark the end; if so, delete it"
        document.doubt(cause, document.last_line, "edgelist")
    may_have_tags = ends.names and not table.delimiter and b"#" in document.data
    for tagged in islice(_TAGGED.finditer(document.data), 20 if may_have_tags else 0):
        if any(word.decode() in (ends.names or ()) for word in tagged.groups()):
            cause = "this line may be a comment or an edge; put a blank after its #, or quote the name"
            document.doubt(cause, document.line_at(tagged.start()))
    if not ends.names and 2 < n < len(edges) and int(edges[:n, 1].sum()) == 2 * (len(edges) - n):
        degrees = edges[:n, 1]
        if np.array_equal(np.unique(edges[n:], return_counts=True)[1], degrees[degrees > 0]):
            document.doubt(f"the first {n} rows give the degrees of the vertices; delete them", line)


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


def write(graph: Graph) -> Iterator[str]:
    names = spelled(graph.names, quote)
    yield f"# Nodes: {graph.n} Edges: {graph.m}\n"
    yield from fill("%s %s\n", names[graph.edges()])
    yield from fill(_ISOLATED + "%s\n", names[graph.degrees == 0])
