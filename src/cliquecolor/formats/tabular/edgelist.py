"""Edge lists: two vertices a line, as SNAP, KONECT and networkx write them."""

import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from cliquecolor.core.arrays import distinct
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, build_named, renumber
from cliquecolor.formats.tabular.arbiter import Fit
from cliquecolor.formats.tabular.columns import Ends, read_ends, scan_ends
from cliquecolor.formats.tabular.counts import announced_order
from cliquecolor.formats.tabular.header import Header, find_header, named_ends
from cliquecolor.formats.tabular.rows import Row, Table
from cliquecolor.formats.tabular.signs import check_dropped
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import fill, quote, spelled, split

_ISOLATED = "# isolated vertex: "  # other programs skip it as a comment
_SNAP_COUNTS = re.compile(rb"(?i)\bnodes: *(\d{1,18})[\s,]+edges: *(?P<m>\d{1,18})")
_KONECT_COUNTS = re.compile(rb"\s*% *(?:a?sym|bip)\b.*\n% *(?P<m>\d{1,18}) +\d+ +\d+")
_END = re.compile(rb"\n(0|-1)(?:[ \t,;]++\1)++\s*+\Z")
_ZEROS = {"0", "0.0", "false", "no"}
_BITS = _ZEROS | {"1", "1.0", "true", "yes"}
_TAGGED = re.compile(rb"(?m)^#\w\S*+[ \t]++(\S++)(?:[ \t]++\{.*)?$")


def judge(table: Table) -> Fit:
    """Any table can be read as edges. It is a match if each line is two plain names, and a new edge."""
    rows = [line.replace(table.delimiter or " ", " ").split() for line in table.lines]
    are_plain = all(len(row) == 2 and "".join(row).isalnum() for row in rows)
    are_new = len({frozenset(row) for row in rows[1:] if row[:1] != row[1:]}) == len(rows) - 1 > 1
    is_match = are_plain and are_new and all(len(row.filled) == 2 for row in table.head)
    return Fit.MATCH if is_match else Fit.PART


def read(table: Table) -> Graph:
    document, delimiter, data = table.document, table.delimiter, table.document.data
    top = data[: document.after_comments()]
    announced = (snap := _SNAP_COUNTS.search(top)) or _KONECT_COUNTS.match(top)
    m = int(announced["m"]) if announced else None
    if not table.head and m != 0 and document.order is None:
        raise document.error("there are only comments, and no edge", document.last_line)
    # With just as many lines as edges were announced, none is left to be a header.
    is_plain = data.startswith(b"# Nodes:") and m == data.count(b"\n", 0, -1) - data.count(b"\n#")
    header = Header(0) if is_plain or not table.head else find_header(document, table.head, bool(delimiter))
    head = table.head[header.start :]
    ends = scan_ends(document, delimiter, header, head) if head else None
    ends = ends or read_ends(document, delimiter, header, islice(table.rows(), header.start, None))
    if m is not None and m > len(ends.edges):
        raise document.miscounted(f"a comment announces {m} edges, but there are {len(ends.edges)}")
    if table.head and not head:
        document.warn("there is a header, but no edge", document.last_line)
    elif head and not is_plain:
        _check(table, header, head, ends)
    is_named = header.fields and not header.guessed and not any("weight" in x.lower() for x in header.fields)
    arcs = len(ends.edges) * bool(re.match(rb"(?i)\s*(?:% *asym\b|# *directed graph)", top))
    edges, names, weights = ends = _with_isolated(document, ends._replace(weights=0) if is_named else ends)
    if names is None and len(edges) and re.match(rb"\s*% *bip\b", top):
        shift = int(edges[:, 0].max()) + 1 - min(int(edges[:, 1].min()), 1)
        document.warn(f"the two sides are numbered separately, so {shift} was added to the right one", 1)
        edges = edges + np.array([0, shift])
    elif head and document.order is None and not header.fields and m != len(edges):
        document = document._replace(order=announced_order(document, head, ends, bool(delimiter)))
        if document.order is not None:
            edges = edges[1:]
            if names is not None:
                used, edges = renumber(edges)
                names = [names[v] for v in used]
    if names is not None:
        return build_named(document, names, edges, arcs=arcs, weights=weights)
    vertices, edges = renumber(edges)
    if snap and int(snap[1]) > len(vertices):
        document.warn(f"a comment announces {int(snap[1])} vertices, but the edges name only {len(vertices)}")
    return build(document, vertices, edges, arcs=arcs, weights=weights)


def _check(table: Table, header: Header, head: list[Row], ends: Ends) -> None:
    """Refuse, or warn of, a table that can be read as edges but was more likely meant as something else."""
    document, edges, n = table.document, ends.edges, table.document.order or 0
    if not named_ends(header.fields or []):
        check_dropped(document, header, head[len(head[0].fields) < len(head[-1].fields) :])
    thirds = {x.lower() for row in head for x in row.filled[2:]} if header.columns == (0, 1) else set()
    if (zeros := thirds & _ZEROS) and (thirds <= _BITS or len(edges) >= math.comb(len(distinct(edges)), 2)):
        document.warn(f"rows with {excerpt(min(zeros))} were read as edges; if they are none, delete them")
    if (end := _END.search(document.data[-20:])) and edges[-1, 0] not in edges[:-1]:
        document.warn(f"the last row was read as a loop at {end[1].decode()}, but may just mark the end")
    if ends.names is not None:
        _check_comments(document, [] if table.delimiter else ends.names)
    elif document.data.startswith(b"0,1\n") and len(edges) > 3 and edges[1:].all():
        document.warn("the row 0,1 was read as an edge, but may be the header that pandas writes", 1)
    elif 2 < n < len(edges) and int((degrees := edges[:n, 1]).sum()) == 2 * (len(edges) - n):
        degrees = degrees[degrees > 0]
        if np.array_equal(np.unique(edges[n:], return_counts=True)[1], degrees):
            document.doubt(f"the first {n} rows give the degrees of the vertices; delete them", head[0].line)


def _check_comments(document: Document, names: list[str]) -> None:
    """Look for lines that were skipped as comments, but begin with a vertex such as #tag."""
    if names and (tagged := _TAGGED.search(document.data)) and tagged[1].decode() in names:
        cause = "this line was skipped as a comment, but looks like an edge; if it is, quote the name"
        document.warn(cause, document.line_at(tagged.start()))
    has_marks = b"#" in document.data or b"%" in document.data
    marked = {name for name in names if name[:1] in "#%" and len(name) > 1} if has_marks else set()
    for number, line in document.lines() if marked else ():
        if len(pair := line.split()) > 1 and pair[0] in marked:
            document.doubt(f"{excerpt(pair[0])} starts a comment but is also a vertex; quote it", number)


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
