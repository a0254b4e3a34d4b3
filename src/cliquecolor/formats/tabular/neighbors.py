"""Lists of neighbors: a vertex and then its neighbors, with or without a colon, under any separator."""

import re
from collections.abc import Iterable, Iterator
from itertools import filterfalse, islice

import numpy as np

from cliquecolor.core.containers import as_bare_lists, from_neighbors
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build_named, check_order
from cliquecolor.formats.tabular.doubts import doubt_names
from cliquecolor.formats.tabular.rows import (
    SAMPLE,
    Row,
    counts_up,
    find_delimiter,
    is_number,
    read_rows,
    sample_lines,
)
from cliquecolor.formats.text.document import Document, excerpt, extension

DREADNAUT = r"(?:\s*+!.*+)*+[\s;]*+n=?(?P<n>\d{1,18})\s*+(?:\$=?(?P<base>\d{1,9})\s*+)?g(?=[\s\d;.])"

_DREADNAUT = re.compile(DREADNAUT + r"(?P<lists>[\s\d:;]*+)(?P<end>\.|\$\$|)")
_COLON = re.compile(
    r"""\s*+(?:(?P<number>\d++)\s*+:|("[^"]*+"|[^:{}\d][^:{}]*?)\s*+:(?!\S))(?P<rest>[^:]*+)"""
)
_NAME = re.compile(r""" "[^"]*+" | '[^']*+' | \([^()]*+\) | [^\s,;|\[\]{}]++ """, re.VERBOSE)
_SEPARATOR = re.compile(r"[,;|]")
_HEADING = re.compile(r"(?i).*(?:neighbou?rs|adjacen|friends|connections|targets|links).*")
_BY_NETWORKX = re.compile(rb"#.*\n# GMT.*\n#")
_ARROWS = {"->", "-->", "--", "=>"}


def parse(document: Document) -> Graph:
    rows = list(_rows(document, sample_lines(document)))
    if not _is_headed(rows) and (bare := as_bare_lists(_numbers(rows, document.order))):
        return build_named(document, list(map(str, bare.names)), bare.edges)
    heads = [row.fields[0] for row in rows]
    if heads and heads[0] in heads[1:] and any(len(row.fields) > 2 for row in rows):
        line = rows[heads.index(heads[0], 1)].line
        document.doubt(f"{excerpt(heads[0])} has a second list of neighbors; a file holds one graph", line)
    names, edges, _, _ = from_neighbors([(row.fields[0], row.fields[1:]) for row in rows])
    listed = sum(len(row.fields) - 1 for row in rows)
    inner = np.count_nonzero(edges.max(axis=1, initial=0) < len(set(heads)))
    if len(names) > len(set(heads)) and 0 < inner == listed - len(
        edges
    ):  # all others are listed at both ends
        cause = (
            f"{excerpt(str(names[len(set(heads))]))} is a neighbor, but has no list; is the file cut short?"
        )
        document.doubt(cause, document.last_line)
    if "" in heads:
        raise document.error("these neighbors have no vertex", rows[heads.index("")].line)
    doubt_names(document, list(map(str, names)), has_comments=False)
    if len(edges) < listed < 2 * len(edges):
        document.warn(f"{2 * len(edges) - listed} edges are listed at one end only, and the others at both")
    return build_named(document, list(map(str, names)), edges)


def resembles(document: Document, lines: list[str]) -> bool:
    """Whether the first lines are lists of neighbors, and not edges with further columns."""
    if is_by_networkx(document) or _has_colons(lines):
        return True
    delimiter = find_delimiter(lines)
    sample = list(islice(read_rows(document, delimiter), SAMPLE))
    if delimiter and _has_list_column(sample):
        return True
    rows = list(_flat(sample))
    if not rows or any(is_number(x) and not x.isdigit() for row in rows for x in row.fields):
        return False
    is_wide = any(len(row.fields) > 2 for row in rows)
    if len(sample) == SAMPLE and is_wide and (_is_headed(rows) or _may_be_bare(document, rows)):
        rows = list(_flat(read_rows(document, delimiter)))
    if is_wide and not _is_headed(rows) and len(rows) > 3 and as_bare_lists(_numbers(rows, document.order)):
        return True
    return _list_each_other(rows, bool(delimiter))


def _list_each_other(rows: list[Row], delimited: bool) -> bool:
    lists = {row.fields[0]: set(row.fields[1:]) for row in rows}
    if len(lists) < len(rows) or any(len(set(row.fields)) < len(row.fields) for row in rows):
        return False
    arcs = [(u, v) for u, listed in lists.items() for v in listed if v in lists]
    widths, closed = {len(row.fields) for row in rows}, len(arcs) == sum(map(len, lists.values()))
    if arcs and max(widths) > 2 and all(u in lists[v] for u, v in arcs) and (closed or len(arcs) > 5):
        return True
    if closed:  # each edge is listed once
        return bool(arcs) and len(widths) > 1 and max(widths) > (2 if 1 in widths else 3)
    # Among blanks, ragged rows of words are more likely names that lack their quotes.
    return (
        len(widths) > 2 and max(widths) > 3 and (delimited or "".join(set().union(*lists.values())).isdigit())
    )


def is_by_networkx(document: Document) -> bool:
    return bool(_BY_NETWORKX.match(document.data)) or extension(document.name) == ".adjlist"


def _is_headed(rows: list[Row]) -> bool:
    """Whether the rows begin with their own numbers, and not with their degrees."""
    heads = [row.fields[0] for row in rows]
    return counts_up(heads) and heads != [str(len(row.fields) - 1) for row in rows]


def _numbers(rows: list[Row], order: int | None) -> list[list[object]]:
    """Rows without their own vertex. Below a count of the vertices, each may begin with its degree."""
    counted = order is not None and all(row.fields[0] == str(len(row.fields) - 1) for row in rows)
    return [
        [int(x) if x.isascii() and x.isdigit() and len(x) < 19 else x for x in row.fields[counted:]]
        for row in rows
    ]


def _may_be_bare(document: Document, rows: list[Row]) -> bool:
    """Whether the first rows agree with each other, were they without their own vertices."""
    lists, lines = _numbers(rows, document.order), document.last_line
    if not all(isinstance(v, int) and v <= lines for row in lists for v in row):
        return False
    parts = ([[v for v in row if v in range(len(rows) + base)] for row in lists] for base in (0, 1))
    return any(not any(part) or as_bare_lists(part) for part in parts)


def _has_colons(lines: list[str]) -> bool:
    """Each line has one, but for those that go on with a list of numbers."""
    first, others = _COLON.fullmatch(lines[0] if lines else ""), list(filterfalse(_COLON.fullmatch, lines))
    if not first or not first["number"]:
        return bool(first) and not others
    return not any(re.search(r"\d:\d", line) for line in others)


def _has_list_column(rows: list[Row]) -> bool:
    """Whether there are two columns, and the second holds lists of what the first holds."""
    if not rows or any(not 0 < len(row.filled) <= 2 for row in rows):
        return False
    if len(rows[0].fields) > 1 and _HEADING.fullmatch(rows[0].fields[1]):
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
    parts = (
        _SEPARATOR.split(field.strip("[]{}"))
        if _SEPARATOR.search(field) and "(" not in field
        else _NAME.findall(field)
    )
    return [name for part in parts if (name := part.strip().strip("'\""))]


def _rows(document: Document, lines: list[str]) -> Iterable[Row]:
    """Each vertex, followed by its neighbors."""
    if match := _DREADNAUT.match(document.text):
        return _dreadnaut_rows(document, match)
    if _has_colons(lines):
        return _colon_rows(document)
    delimiter = None if is_by_networkx(document) and " " in "".join(lines) else find_delimiter(lines)
    rows = list(read_rows(document, delimiter))
    if not delimiter or not _has_list_column(rows[:SAMPLE]):
        return _flat(rows)
    rows = rows[bool(_HEADING.fullmatch(rows[0].fields[-1])) :]
    heads = {row.fields[0] for row in rows}
    return (
        Row(line, [fields[0], *(v for x in fields[1:] for v in _split(x, heads))]) for line, fields in rows
    )


def _flat(rows: Iterable[Row]) -> Iterator[Row]:
    for line, fields in rows:
        text = " ".join(fields)
        if not re.search(r"[^\d\s,;|\[\]{}>=-]", text):  # numbers need no care, so any mix of marks will do
            fields = _NAME.findall(text)
        if fields := [field for field in fields if field and field not in _ARROWS]:
            yield Row(line, fields)


def _colon_rows(document: Document) -> list[Row]:
    rows: list[Row] = []
    numbered = below = False  # House of Graphs has its invariants below the lists
    for number, line in document.lines():
        if line.lstrip()[:1] in "#%":
            continue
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
            raise document.error(
                f"expected a vertex, a colon and its neighbors, not {excerpt(line.strip())}", number
            )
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
