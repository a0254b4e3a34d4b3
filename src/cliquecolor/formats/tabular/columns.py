"""The two columns of a table that hold its edges: scanned by the block if it is regular, else row by row."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.tabular.rows import READINGS, Row, is_number
from cliquecolor.formats.text.compiled import NameTable
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import NO_NUMBER, Collector, Lines, scan

_NATURAL = re.compile(r"0|[1-9][0-9]{0,17}")
_ADVICE = "write one edge a line, and put names in quotes"
_MARKS = b"\"'({#%-<"
_PUNCTUATION_BLANKS = rb"\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f"
_OTHER_BLANKS = re.compile(rb"\xc2[\x85\xa0]|\xe1\x9a\x80|\xe3\x80\x80|" + _PUNCTUATION_BLANKS)


class Columns(NamedTuple):
    ends: tuple[int, int]
    header: list[str]  # empty if there is none
    are_named: bool = False  # as source and target


class Ends(NamedTuple):
    edges: Array  # of positions in `names` or, without those, of the numbers that are the names
    names: list[str] | None
    weights: int


def scan_ends(document: Document, delimiter: str | None, columns: Columns, head: list[Row]) -> Ends | None:
    """The edges, if the rows from `head` on are all alike and need no care: a shortcut for `read_ends`."""
    has_counts = _may_be_counts(head[0])
    width = len(head[min(has_counts, len(head) - 1)].fields)
    start = document.offset_of(head[0].line)
    if width <= max(columns.ends) or (columns.header and len(columns.header) != width):
        return None
    if delimiter and not _has_simple_fields(document.data, start, delimiter):
        return None
    if not document.data.isascii() and _OTHER_BLANKS.search(document.data, start):
        return None
    for names in (None, NameTable(len(document.data))):
        edges, weights = Collector(2), 0
        for lines in scan(document, start, comments=b"" if delimiter else b"#%", separator=delimiter or " "):
            sizes = lines.sizes
            if not delimiter and (sizes > 2).any():  # a comment, or the attributes that networkx writes
                sizes = np.where(lines.skip(np.minimum(sizes, 2)).begin_with(b"#%{"), 2, sizes)
            if not ((sizes == width) | (has_counts & (lines.numbers == head[0].line))).all():
                return None
            pairs = _numbers(lines, columns) if names is None else _positions(lines, columns, names)
            if pairs is None:
                break
            edges.add(pairs)
            weights += int(np.count_nonzero(sizes > 2)) * (width > 2)
        else:
            ends = Ends(edges.array(), names.names() if names else None, weights)
            repeats_header = columns.header and columns.header[columns.ends[0]] in (ends.names or ())
            return None if repeats_header else ends
    return None


def _may_be_counts(row: Row) -> bool:
    return len(row.fields) in (2, 3) and all(map(_NATURAL.fullmatch, row.fields))


def _numbers(lines: Lines, columns: Columns) -> Array | None:
    pairs = np.stack([lines.column(i) for i in columns.ends], axis=1)
    return None if (pairs == NO_NUMBER).any() or any(lines.padded(i).any() for i in columns.ends) else pairs


def _positions(lines: Lines, columns: Columns, names: NameTable) -> Array | None:
    """The ends as positions among the names, unless one may be quoted, a comment or an arrow."""
    if any(lines.skip(i).begin_with(_MARKS).any() for i in columns.ends):
        return None
    if ((lines.block < ord("\t")) | ((lines.block > ord("\r")) & (lines.block < ord(" ")))).any():
        return None  # `scan` took a control character for a blank
    words = (lines.first[:, None] + columns.ends).ravel()
    return names.number(lines.block, lines.starts[words], lines.lengths[words])


def _has_simple_fields(data: bytes, start: int, delimiter: str) -> bool:
    """Whether each field is one word, so that the delimiter can be taken for a blank."""
    marks = {'"', " ", "\t", 2 * delimiter, f"\n{delimiter}"} - {delimiter}
    return all(data.find(mark.encode(), max(start - 1, 0)) < 0 for mark in marks)


def read_ends(document: Document, delimiter: str | None, columns: Columns, rows: Iterable[Row]) -> Ends:
    """The edges, whatever their vertices are called."""
    builder, (first, second) = Builder(document), columns.ends
    kinds: dict[int, Row] = {}  # the first row of each width
    extras: set[str] = set()
    for row in rows:
        fields = row.fields
        if len(fields) <= max(first, second) or (delimiter and not (fields[first] and fields[second])):
            said = excerpt((delimiter or " ").join(fields))
            cause = f"an edge needs two vertices, but the line has only {said}"
            raise document.error(cause, row.line, "sets", "neighbors")
        if fields == columns.header:  # files that were joined
            continue
        if 1 < len(columns.header) < len(fields) and fields[-1] and not all(map(is_number, fields[1:])):
            document.doubt(f"this line has more fields than the header; {_ADVICE}", row.line)
        if (builder.ends or not _may_be_counts(row)) and not columns.are_named:
            model = kinds.setdefault(len(fields) if fields[-1] else len(row.filled), row)
            if len(kinds) > 1:
                extras.update(row.filled[2:], model.filled[2:], next(iter(kinds.values())).filled[2:])
        builder.edge(fields[first], fields[second])
        builder.weights += len(fields) > 2 and sum(map(bool, fields)) > 2
    names = list(builder.numbers)
    if extras:  # of lists of neighbors or sets, or of a name that was split for lack of quotes
        model, odd, *_ = kinds.values()
        are_small = all(map(str.isdigit, extras)) and min(map(len, extras)) <= max(map(len, names))
        if are_small or extras & builder.numbers.keys() or not all(map(is_number, extras)):
            cause = f"this line has {len(odd.filled)} fields, but line {model.line} has {len(model.filled)}"
            document.doubt(f"{cause}; {_ADVICE}", odd.line, *READINGS)
    if all(map(_NATURAL.fullmatch, names)):
        return Ends(np.array(names, np.int64)[builder.edges()], None, builder.weights)
    return Ends(builder.edges(), names, builder.weights)
