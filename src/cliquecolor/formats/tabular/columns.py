"""The two columns of a table that hold its edges: scanned by the block if it is regular, else row by row."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.tabular.header import Header
from cliquecolor.formats.tabular.rows import Row, is_number
from cliquecolor.formats.text.compiled import NameTable
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import NO_NUMBER, Collector, Lines, scan

_NATURAL = re.compile(r"0|[1-9][0-9]{0,17}")
_MARKS = b"\"'({#%-<"
_OTHER_BLANKS = re.compile(
    rb"\xc2[\x85\xa0]|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80"
)


class Ends(NamedTuple):
    edges: Array  # of positions in `names` or, without those, of the numbers that are the names
    names: list[str] | None
    weights: int


def scan_ends(document: Document, delimiter: str | None, header: Header, head: list[Row]) -> Ends | None:
    """The edges, if the rows from `head` on are all alike and need no care: a shortcut for `read_ends`."""
    has_counts = header.fields is None and _may_be_counts(head[0])
    width = len(head[min(has_counts, len(head) - 1)].fields)
    start = document.offset_of(head[0].line)
    if width <= max(header.columns) or (header.fields and len(header.fields) != width):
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
            pairs = _numbers(lines, header) if names is None else _positions(lines, header, names)
            if pairs is None:
                break
            edges.add(pairs)
            weights += int(np.count_nonzero(sizes > 2)) * (width > 2)
        else:
            ends = Ends(edges.array(), names.names() if names else None, weights)
            repeats_header = header.fields and header.fields[header.columns[0]] in (ends.names or ())
            return None if repeats_header else ends
    return None


def _may_be_counts(row: Row) -> bool:
    return len(row.fields) in (2, 3) and all(map(_NATURAL.fullmatch, row.fields))


def _numbers(lines: Lines, header: Header) -> Array | None:
    pairs = np.stack([lines.column(column) for column in header.columns], axis=1)
    is_plain = (pairs != NO_NUMBER).all() and not any(lines.padded(column).any() for column in header.columns)
    return pairs if is_plain else None


def _positions(lines: Lines, header: Header, names: NameTable) -> Array | None:
    """The ends as positions among the names, unless one may be quoted, a comment or an arrow."""
    if any(lines.skip(i).begin_with(_MARKS).any() for i in header.columns):
        return None
    if ((lines.block < ord("\t")) | ((lines.block > ord("\r")) & (lines.block < ord(" ")))).any():
        return None  # `scan` took a control character for a blank
    words = (lines.first[:, None] + header.columns).ravel()
    return names.number(lines.block, lines.starts[words], lines.lengths[words])


def _has_simple_fields(data: bytes, start: int, delimiter: str) -> bool:
    """Whether each field is one word, so that the delimiter can be taken for a blank."""
    marks = {'"', " ", "\t", 2 * delimiter, f"\n{delimiter}"} - {delimiter}
    return all(data.find(mark.encode(), max(start - 1, 0)) < 0 for mark in marks)


def read_ends(document: Document, delimiter: str | None, header: Header, rows: Iterable[Row]) -> Ends:
    """The edges, whatever their vertices are called."""
    builder, (first, second) = Builder(document), header.columns
    least, usual = max(header.columns) + 1, 0 if header.guessed else len(header.fields or ())
    kinds: dict[int, Row] = {}  # the first row of each width
    extras: set[str] = set()
    for row in rows:
        fields = row.fields
        if len(fields) < least or (delimiter and not (fields[first] and fields[second])):
            said = excerpt((delimiter or " ").join(fields))
            raise document.error(f"an edge needs two vertices, but the line has only {said}", row.line)
        if fields == header.fields:  # files that were joined
            continue
        if usual:
            if len(fields) > usual and len(row.filled) > usual and not all(map(is_number, row.filled[1:])):
                _doubt_width(document, row, f"the header has {usual}")
        elif builder.ends or not _may_be_counts(row):
            model = kinds.setdefault(len(fields) if fields[-1] else len(row.filled), row)
            if len(kinds) > 1:
                extras.update(row.filled[2:], model.filled[2:], next(iter(kinds.values())).filled[2:])
        builder.edge(fields[first], fields[second])
        builder.weights += len(fields) > 2 and sum(map(bool, fields)) > 2
    if len(kinds) > 1:  # lists of neighbors, or a name that was split for lack of quotes
        model, odd, *_ = kinds.values()
        may_be_neighbors = 2 * len(extras & builder.numbers.keys()) > len(extras)
        if not all(map(is_number, extras)) or (may_be_neighbors and max(kinds) > 3):
            _doubt_width(document, odd, f"line {model.line} has {len(model.filled)}")
        elif may_be_neighbors or all(map(str.isdigit, extras)):
            document.warn("a third number on a line was read as a weight, not as a neighbor", odd.line)
    names = list(builder.numbers)
    if all(map(_NATURAL.fullmatch, names)):
        return Ends(np.array(names, np.int64)[builder.edges()], None, builder.weights)
    return Ends(builder.edges(), names, builder.weights)


def _doubt_width(document: Document, row: Row, contrast: str) -> None:
    cause = f"this line has {len(row.filled)} fields, but {contrast}"
    document.doubt(f"{cause}; write one edge a line, and put names in quotes", row.line)
