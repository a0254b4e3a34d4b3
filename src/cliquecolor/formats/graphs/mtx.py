"""Matrix Market files, as adjacency matrices: `coordinate` lists the entries, `array` has them all."""

import io
import re

import numpy as np

from cliquecolor.core.arrays import Array, offsets
from cliquecolor.core.containers import fold, no_edge_mark
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order, from_one_or_zero
from cliquecolor.formats.tabular.rows import are_pairs, sample_lines
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.scan import Collector, scan

_BANNER = re.compile(rb"(?i)\s*+%*+[ \t]*+MatrixMarket(.*)")
_SIZES = re.compile(rb"(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*(?:\n|\Z)")
_COMMENTED_SIZES = re.compile(rb"(?m)^%[ \t]*(\d{1,30})[ \t]+(\1)[ \t]+(\d{1,30})\s*\Z")


@from_one_or_zero
def parse(document: Document, base: int) -> Graph:
    words, sizes = _header(document)
    n, dense, is_skew = int(sizes[1]), "array" in words, "skew-symmetric" in words
    is_symmetric = is_skew or "symmetric" in words or "hermitian" in words
    announced = n * (n + 1 - 2 * is_skew) // 2 if dense and is_symmetric else int(sizes[3] or n * n)
    start, value_at = sizes.end(), 0 if dense else 2
    found, seen, weights, width = Collector(None if dense else 2), 0, 0, 0
    for lines in scan(document, start, comments=b"%#"):
        if not len(lines.sizes):
            continue
        width = width or max(int(lines.sizes[0]), value_at)
        lines.refuse(lines.sizes != width, f"expected an entry of {width} numbers, not {{}}")
        lines.refuse(lines.sizes > value_at + 1 + ("complex" in words), "expected one entry, not {}")
        present = np.full(len(lines.sizes), width == value_at)  # an entry without a value is no zero
        for column in range(value_at, width):
            present |= ~lines.are_zero(lines.first + column)
        found.add(seen + np.flatnonzero(present) if dense else lines.edges(n, base)[present])
        weights += int(np.count_nonzero(present & (lines.column(value_at) != 1))) if width > value_at else 0
        seen += len(lines.sizes)
    if seen != announced:
        cause = f"the header announces {announced} entries, but there are {seen}"
        if seen < announced or dense:
            raise document.miscounted(cause, seen < announced)
        document.warn(f"{cause}; all were read")
    entries = _positions(found.array(), n, is_symmetric, is_skew) if dense else found.array()
    if not dense and len(entries) < seen:
        document.warn(f"dropped {seen - len(entries)} entries that are zero")
    if dense and weights and width == 1:
        beside = found.array()[entries[:, 0] != entries[:, 1]]
        if len(beside) << is_symmetric == n * (n - 1):
            values = np.genfromtxt(io.BytesIO(document.data[start:]), comments="%", invalid_raise=False)
            if len(values) == seen and (doubt := no_edge_mark(values[beside])):
                raise document.error(doubt, document.line_at(start))
    edges, arcs = fold(entries)
    return build(document, range(base, base + n), edges, 0 if is_symmetric else arcs, weights)


def _header(document: Document) -> tuple[list[str], re.Match[bytes]]:
    """The words of the banner, and the sizes."""
    banner = _BANNER.match(document.data)
    words = banner[1].decode().lower().split() if banner else []
    start = document.after_comments(banner.end() if banner else 0)
    line, sizes, dense = document.line_at(start), _SIZES.match(document.data, start), "array" in words
    if not dense and not (sizes and sizes[3] and sizes[1] == sizes[2]):
        sizes = _COMMENTED_SIZES.search(document.data, 0, start) or sizes  # so it passes for edges too
    if not sizes or dense == bool(sizes[3]):
        cause = f"expected the sizes of Matrix Market: `ROWS COLUMNS{'' if dense else ' ENTRIES'}`"
        raise document.error(cause, line, *["edgelist"] * are_pairs(document))
    n, columns = int(sizes[1]), int(sizes[2])
    check_order(document, n, line)
    if n != columns:
        cause = f"a matrix of {n} rows and {columns} columns is not square, so it is no graph"
        raise document.error(cause, line)
    return words, sizes


def _positions(places: Array, n: int, is_symmetric: bool, is_skew: bool) -> Array:
    """Row and column for places in an array, which goes by columns, and from the diagonal if symmetric."""
    tops = np.arange(n) * is_symmetric + is_skew
    starts = offsets(n - tops)[:-1]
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
