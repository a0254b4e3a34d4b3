"""Lists of neighbors: a vertex and then its neighbors, with or without a colon, under any separator."""

import io
import re
from collections.abc import Iterable
from itertools import filterfalse, islice

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.containers import Listed, are_keyed_sets, as_bare_lists, from_neighbors
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order
from cliquecolor.formats.tabular.headings import heads_neighbors
from cliquecolor.formats.tabular.rows import ARROWS, SAMPLE, Row, counts_up, read_rows
from cliquecolor.formats.tabular.signs import check_names
from cliquecolor.formats.tabular.table import DREADNAUT, NETWORKX, Table
from cliquecolor.formats.text.document import Document, excerpt, extension

_DREADNAUT = re.compile(DREADNAUT + r"(?P<lists>[\s\d:;]*+)(?P<end>\.|\$\$|)")
_COLON = re.compile(
    r"""\s*+(?:(?P<number>\d++)\s*+:|("[^"]*+"|[^:{}\d][^:{}]*?)\s*+:(?!\S))(?P<rest>[^:]*+)"""
)
_NAME = re.compile(r""" "[^"]*+" | '[^']*+' | \([^()]*+\) | [^\s,;|\[\]{}]++ """, re.VERBOSE)
_WEIGHT = re.compile(r"(?!-1$)[-+\d]*[-.,][-+\de]*")
_SEPARATOR = re.compile(r"[,;|]")


def read(table: Table) -> Graph:
    document, rows = table.document, _rows(table)
    table.check_titles()
    if bare := _as_bare(document, rows):
        return build(document, list(map(str, bare.names)), bare.edges)
    if empty := next((row for row in rows if not row.fields[0]), None):
        raise document.error("these neighbors have no vertex", empty.line)
    names, edges, _, _ = from_neighbors([(row.fields[0], row.fields[1:]) for row in rows])
    graph = build(document, texts := list(map(str, names)), edges)
    check_names(document, graph)
    _check(table, rows, texts, edges)
    return graph


def _check(table: Table, rows: list[Row], names: list[str], edges: Array) -> None:
    """Look for words that were taken for neighbors, but are degrees, weights, marks or a title."""
    document, heads, line = table.document, [row.fields[0] for row in rows], rows[0].line if rows else 1
    n, listed = len(set(heads)), sum(len(row.fields) - 1 for row in rows)
    if n < len(rows) and any(len(row.fields) != 2 for row in rows):
        seen: dict[str, int] = {}
        again, (v, *_) = next(row for row in rows if seen.setdefault(row.fields[0], row.line) != row.line)
        document.doubt(f"{excerpt(v)} has a second list; write one for each vertex, in one graph", again)
    if not listed and (odd := next((x for x in heads if re.search(r"\w[^\w.()]\w|_.*_", x)), None)):
        document.doubt(f"no line has an edge; does {excerpt(odd)} hold a separator?")
    if n > 2 and listed != 2 * len(edges) and all(row[1:2] == [str(len(row) - 2)] for _, row in rows):
        document.doubt("the number after each vertex seems to be its degree; take that out", line)
    if 2 * sum(len(set(row[1:])) < len(row[1:]) for _, row in rows) > len(rows) > 2:
        document.doubt("most lines repeat a neighbor, as if they held weights or entries", line, "matrix")
    if NETWORKX.match(document.data):
        return
    if sum(not set(names[n:]).isdisjoint(head.split()[1:]) for head in heads[:9]) > min(n, 9) // 2:
        document.doubt("there seems to be more than the name of a vertex before each colon", line)
    is_apart = n > 2 and set(rows[0].fields).isdisjoint(x for row in rows[1:] for x in row.fields)
    may_be_count = is_apart and heads[0].partition(" ")[0] in (str(n - 1), str(n - 2))
    if may_be_count or (is_apart and len(rows[0].fields) > 1 and not counts_up(heads)):
        document.doubt("this line may be vertices, or else a header or a count to delete", line, "neighbors")
    if strays := names[n:]:
        cause = f"{excerpt(strays[0])} is a neighbor, but has no list"
        if 0 < np.count_nonzero(edges.max(axis=1) < n) == listed - len(edges):
            document.doubt(f"{cause}, though the other edges are listed at both ends", document.last_line)
        if {"0", "-1"} & set(strays):
            document.doubt(f"{cause}; if 0 or -1 marks the end of a list, take it out", line)
    if table.called != "neighbors" and are_keyed_sets({row.fields[0]: row.fields[1:] for row in rows}):
        document.doubt("a line may begin with a vertex, or with a label; delete labels", line, "neighbors")
    if 0 < (arcs := 2 * len(edges) - listed) < len(edges):
        document.warn(f"dropped the direction of {arcs} edges that are listed at one end only")


def _is_called_so(table: Table) -> bool:
    is_headed = table.header and heads_neighbors(table.header.filled)
    return bool(is_headed or NETWORKX.match(table.whole.data)) or extension(table.whole.name) == ".adjlist"


def fits(table: Table) -> bool:
    """Unless they are marked, the lists must agree with each other."""
    if _is_called_so(table) or _has_colons(table.lines) or _has_list_column(table):
        return True
    rows = _flat(table.head[bool(table.header) :])
    has_gaps = any("" in row.filled for row in table.head)
    if not rows or has_gaps or any(_WEIGHT.fullmatch(x) for row in rows for x in row.fields):
        return False
    heads, widths = [row.fields[0] for row in rows], {len(row.fields) for row in rows}
    is_headed = max(widths) > 2 and (counts_up(heads) or (len(widths) > 1 and len(set(heads)) == len(rows)))
    if len(table.head) == SAMPLE and (is_headed or _may_be_bare(table.document, rows)):
        rows = _flat(table.body())
    if len(rows) > 3 and _as_bare(table.document, rows):
        return True
    lists = {row.fields[0]: set(row.fields[1:]) for row in rows}
    if max(widths) < 3 or len(lists) < len(rows) or any(len(set(row)) < len(row) for _, row in rows):
        return False
    arcs = [(u, v) for u, listed in lists.items() for v in listed if v in lists]
    is_closed = len(arcs) == sum(map(len, lists.values()))
    if all(u in lists[v] for u, v in arcs):
        return bool(arcs) and (is_closed or len(arcs) > 5)
    return is_closed and not all(lists.values())  # each edge is listed once, so the last vertex is alone


def _as_bare(document: Document, rows: list[Row]) -> Listed | None:
    """The graph, if the rows lack their own vertices."""
    heads = [row.fields[0] for row in rows]
    is_headed = counts_up(heads) and heads != [str(len(row.fields) - 1) for row in rows]
    return None if is_headed else as_bare_lists(_numbers(rows, document.order))


def _numbers(rows: list[Row], order: int | None) -> list[list[int]]:
    """Rows without their own vertex, and -1 for a word. Below a count, each may begin with its degree."""
    counted = order is not None and all(row.fields[0] == str(len(row.fields) - 1) for row in rows)
    return [[int(x) if x.isdecimal() and len(x) < 19 else -1 for x in row.fields[counted:]] for row in rows]


def _may_be_bare(document: Document, rows: list[Row]) -> bool:
    """Whether the least neighbors in the first rows list them back, were these without their own vertices."""
    arcs = sorted((u, v) for v, row in enumerate(_numbers(rows, document.order)) for u in row)
    if not arcs or arcs[0][0] < 0 or arcs[-1][0] > document.last_line:
        return False
    arcs, text = arcs[:8], io.BytesIO(document.data[document.after_comments() :])
    lines = [b"", *islice(filter(bytes.strip, text), arcs[-1][0] + 1), b""]
    return len(lines) > arcs[-1][0] + 1 and any(
        all(u != v + base and re.search(rb"\b%d\b" % (v + base), lines[u + 1 - base]) for u, v in arcs)
        for base in (0, 1)
    )


def _has_colons(lines: list[str]) -> bool:
    """Each line has one, but for those that go on with a list of numbers."""
    first, others = _COLON.fullmatch(lines[0] if lines else ""), list(filterfalse(_COLON.fullmatch, lines))
    if not first or not first["number"]:
        return bool(first) and not others
    return not any(re.search(r"\d:\d", line) for line in others)


def _has_list_column(table: Table) -> bool:
    """Whether there are two columns, and the second holds lists of what the first holds."""
    if not (rows := table.head) or not table.delimiter or any(not 0 < len(row.filled) <= 2 for row in rows):
        return False
    if table.header and heads_neighbors(table.header.filled):
        return True
    heads = {row.fields[0] for row in rows}
    lists = [_split(row.filled[1], heads) for row in rows if len(row.filled) == 2]
    several = [name for names in lists if len(names) > 1 for name in names]
    if not several or any(_SEPARATOR.search(head) for head in heads):
        return False
    known = heads.union(*(names for names in lists if len(names) == 1))
    are_numbers = all(map(str.isdigit, [*heads, *several]))
    return are_numbers or 2 * sum(name in known for name in several) > len(several)


def _split(field: str, heads: set[str]) -> list[str]:
    """The names in a field. They may have blanks if a mark separates them, or if they are known."""
    if field in heads:
        return [field]
    is_marked = _SEPARATOR.search(field) and "(" not in field
    parts = _SEPARATOR.split(field.strip("[]{}")) if is_marked else _NAME.findall(field)
    return [name for part in parts if (name := part.strip().strip("'\""))]


def _rows(table: Table) -> list[Row]:
    """Each vertex, followed by its neighbors."""
    document = table.document
    if match := _DREADNAUT.match(table.whole.text):
        return _dreadnaut_rows(document, match)
    if _has_colons(table.lines):
        return _colon_rows(document)[bool(table.header) :]
    if _has_list_column(table):
        rows = list(table.body())
        heads = {row.fields[0] for row in rows}
        return [Row(line, [row[0], *(v for x in row[1:] for v in _split(x, heads))]) for line, row in rows]

    def merit(mark: str | None) -> tuple[int, bool]:
        """Names may hold blanks or commas. The right mark shows most neighbors with lists of their own."""
        rows = [[x.strip() for x in line.split(mark)] for line in table.lines if line[0] != "("]
        known = len({row[0] for row in rows} & {x for row in rows for x in row[1:]})
        return known, bool(known and mark)

    others = (None, *"\t,;|:") if _is_called_so(table) else ()
    return _flat(read_rows(document, max((table.delimiter, *others), key=merit)))[bool(table.header) :]


def _flat(rows: Iterable[Row]) -> list[Row]:
    flat = []
    for line, fields in rows:
        text = " ".join(fields)
        if not re.search(r"[^\d\s,;|\[\]{}>=-]", text):  # numbers need no care, so any mix of marks will do
            fields = _NAME.findall(text)
        if fields := [x for i, x in enumerate(fields) if x and not (x in ARROWS and (i == 1 or x != "-"))]:
            flat.append(Row(line, fields))
    return flat


def _colon_rows(document: Document) -> list[Row]:
    rows: list[Row] = []
    numbered = below = False  # House of Graphs has its invariants below the lists
    for number, line in document.uncommented():
        match = _COLON.fullmatch(line)
        numbered = numbered if rows else bool(match and match["number"])
        if match and (match["number"] or not numbered):
            rest, below = match["rest"].strip().removesuffix(";"), False
            rows.append(Row(number, [(match["number"] or match[2]).strip('"'), *_split(rest, set())]))
        elif numbered and (below or re.match(r"\s*[^\W\d]", line)):
            below = True
        elif numbered and not re.search(r"[^\d\s,;]", line):
            rows[-1].fields.extend(_NAME.findall(line))
        else:
            raise document.error(f"expected `VERTEX: NEIGHBORS`, not {excerpt(line.strip())}", number)
    for number, fields in rows if numbered else ():
        if odd := next((field for field in fields if not field.isdigit()), None):
            raise document.error(f"expected neighbors by their numbers, not {excerpt(odd)}", number)
    return rows


def _dreadnaut_rows(document: Document, match: re.Match[str]) -> list[Row]:
    """A semicolon goes on to the next vertex, and a colon to the one before it."""
    n, text = int(match["n"]), match["lists"]
    check_order(document, n, 1)
    if match.string[match.end() :].strip() or not (match["end"] or text.count(";") == n):
        raise document.error("expected just one whole graph in the form of dreadnaut", document.last_line)
    named = {int(word) for word in re.findall(r"\d{1,18}", text)}
    v = base = int(match["base"] or max(max(named, default=0) - n + 1, 0))  # the compact form does not say
    rows = {u: Row(1, [str(u)]) for u in range(base, base + n)}
    for word, mark in re.findall(r"(\d{1,18})?\s*([:;])?", text):
        if word and (int(word) not in rows or (mark != ":" and v not in rows)):
            raise document.error(f"expected a vertex in {base}..{base + n - 1}, not {excerpt(word)}", 1)
        if word and mark != ":":
            rows[v].fields.append(word)
        v = int(word) if word and mark == ":" else v + (mark == ";")
    return list(rows.values())
