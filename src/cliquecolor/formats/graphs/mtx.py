"""Matrix Market files, as adjacency matrices: `coordinate` lists the entries, `array` has them all."""

import io
import re
from functools import partial
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.containers import fold, no_edge_mark
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order, from_one_or_zero
from cliquecolor.formats.tabular.rows import are_pairs, sample_lines
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.scan import Collector, Lines, scan

_BANNER = re.compile(rb"(?i)\s*+%*+[ \t]*+MatrixMarket(.*)")
_SIZES = re.compile(rb"(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*(?:\n|\Z)")
_COMMENTED_SIZES = re.compile(rb"(?m)^%[ \t]*(\d{1,30})[ \t]+(\1)[ \t]+(\d{1,30})\s*\Z")


class _Header(NamedTuple):
    words: list[str]  # of the banner
    n: int
    entries: int
    end: int

    @property
    def is_symmetric(self) -> bool:
        return any(word in self.words for word in ("symmetric", "skew-symmetric", "hermitian"))


def parse(document: Document) -> Graph:
    return from_one_or_zero(partial(_parse, document))


def _parse(document: Document, base: int) -> Graph:
    header = _header(document)
    dense = "array" in header.words
    value_at = 0 if dense else 2
    found, seen, weights = Collector(None if dense else 2), 0, 0
    width = None
    for lines in scan(document, header.end, comments=b"%#"):
        if not len(lines.sizes):
            continue
        width = width or max(int(lines.sizes[0]), value_at)
        lines.refuse(lines.sizes != width, f"expected an entry of {width} numbers, not {{}}")
        lines.refuse(lines.sizes > value_at + 1 + ("complex" in header.words), "expected one entry, not {}")
        present = ~_zeros(lines, range(value_at, width))
        found.add(seen + np.flatnonzero(present) if dense else lines.edges(header.n, base)[present])
        weights += int(np.count_nonzero(present & (lines.column(value_at) != 1))) if width > value_at else 0
        seen += len(lines.sizes)
    if seen != header.entries:
        cause = f"the header announces {header.entries} entries, but there are {seen}"
        if seen < header.entries or dense:
            raise document.miscounted(cause, seen < header.entries)
        document.warn(f"{cause}; all were read")
    entries = _positions(found.array(), header) if dense else found.array()
    if not dense and len(entries) < seen:
        document.warn(f"dropped {seen - len(entries)} entries that are zero")
    if dense and weights and width == 1:
        beside = found.array()[entries[:, 0] != entries[:, 1]]
        if len(beside) << header.is_symmetric == header.n * (header.n - 1):
            values = np.genfromtxt(io.BytesIO(document.data[header.end :]), comments="%", invalid_raise=False)
            if len(values) == seen and (doubt := no_edge_mark(values[beside])):
                raise document.error(doubt, document.line_at(header.end))
    edges, arcs = fold(entries)
    arcs = 0 if header.is_symmetric else arcs
    return build(document, range(base, base + header.n), edges, arcs=arcs, weights=weights)


def _header(document: Document) -> _Header:
    data = document.data
    banner = _BANNER.match(data)
    words = banner[1].decode().lower().split() if banner else []
    start = document.after_comments(banner.end() if banner else 0)
    line = document.line_at(start)
    sizes = _SIZES.match(data, start)
    dense = "array" in words
    if not dense and not (sizes and sizes[3] and sizes[1] == sizes[2]):
        sizes = _COMMENTED_SIZES.search(data, 0, start) or sizes  # so that it passes for an edge list too
    if not sizes or dense == bool(sizes[3]):
        cause = f"expected the sizes of Matrix Market: `ROWS COLUMNS{'' if dense else ' ENTRIES'}`"
        raise document.error(cause, line, *["edgelist"] * are_pairs(document))
    n, columns = int(sizes[1]), int(sizes[2])
    check_order(document, n, line)
    if n != columns:
        cause = f"a matrix of {n} rows and {columns} columns is not square, so it is no graph"
        raise document.error(cause, line)
    header = _Header(words, n, int(sizes[3] or n * n), sizes.end())
    if dense and header.is_symmetric:
        return header._replace(entries=n * (n - 1 if "skew-symmetric" in words else n + 1) // 2)
    return header


def _zeros(lines: Lines, columns: range) -> Array:
    """Which entries have a value, and that zero."""
    zeros = np.full(len(lines.sizes), bool(columns))
    for column in columns:
        zeros &= lines.are_zero(lines.first + column)
    return zeros


def _positions(places: Array, header: _Header) -> Array:
    """Row and column for places in an array, which goes by columns, and from the diagonal if symmetric."""
    n = header.n
    tops = np.arange(n) + ("skew-symmetric" in header.words) if header.is_symmetric else np.zeros(n, np.int64)
    starts = np.cumsum(n - tops) - (n - tops)
    columns = np.searchsorted(starts, places, side="right") - 1
    return np.stack((places - starts[columns] + tops[columns], columns), axis=1)


def fits(table: Table) -> bool:
    """Without the banner, a first line `n n entries` must count the rest."""
    sizes = _SIZES.match(table.whole.data, table.whole.after_comments())
    if not sizes or not sizes[3] or sizes[1] != sizes[2]:
        return False
    n, rows = int(sizes[1]), [line.split() for line in sample_lines(table.whole)[1:]]
    inside = all(word.isdecimal() and len(word) < 30 and int(word) <= n for row in rows for word in row[:2])
    widths = set(map(len, rows))
    return inside and (widths == {2} or (widths == {3} and n > 1 and int(sizes[3]) >= len(rows)))
