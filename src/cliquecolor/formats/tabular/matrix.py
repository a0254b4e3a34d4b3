"""Adjacency matrices as text, with labels above, at the left, both or neither. Zero or nothing is no edge."""

import math
import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.containers import from_entries
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build
from cliquecolor.formats.tabular.headings import named_ends
from cliquecolor.formats.tabular.rows import SAMPLE, Row, counts_up, is_cut, is_number
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document, excerpt

_WORDS = dict.fromkeys(["true", "yes", "x", "\u2713", "\u2714"], 1.0)
_WORDS |= dict.fromkeys(["", "-", ".", "no", "false", "na", "n/a", "nan", "none", "null"], 0.0)
_WORDS |= dict.fromkeys(["inf", "+inf", "-inf", "infinity", "\u221e"], math.inf)


class Shape(NamedTuple):
    columns: list[str] | None  # the labels above
    labeled: bool  # whether each row begins with its label
    n: int


def _value(field: str) -> float | None:
    if is_number(field):
        return float(field.replace(",", ".").lower().replace("d", "e"))
    return _WORDS.get(field.lower())


def _could_be_labels(fields: list[str]) -> bool:
    return any(_value(field) is None for field in fields) or (len(fields) > 2 and counts_up(fields))


def _shapes(rows: list[Row]) -> Iterator[Shape]:
    """The ways in which these rows could be a matrix, going by their labels alone."""
    top = rows[0].filled
    if len(rows) > 1:
        if not top[0] or _could_be_labels(top[:1]) or (not is_number(top[0]) and _could_be_labels(top[1:])):
            yield Shape(top[1:], True, len(top) - 1)
        yield Shape(top, True, len(top))  # R leaves the corner out
        if _could_be_labels(top):
            yield Shape(top, False, len(top))
    for labeled in (True, False) if _could_be_labels([row.fields[0] for row in rows]) else (False,):
        width = max(len(row.filled) for row in rows) - labeled
        is_square = width <= len(rows) <= len(rows[0].fields) - labeled  # with empty entries at the end
        yield Shape(None, labeled, len(rows) if is_square else width)


def _options(table: Table) -> Iterator[tuple[tuple[bool, bool, bool], Shape]]:
    """The shapes that the first rows have the width and the entries for, each after its merits in order."""
    for shape in _shapes(table.head) if table.head else ():
        body, size = table.head[bool(shape.columns) :], min(shape.n, SAMPLE)
        fitting = [len(row.filled) <= shape.n + shape.labeled <= len(row.fields) for row in body]
        cells = [[_value(x) for x in (row.fields + [""] * size)[shape.labeled :][:size]] for row in body]
        strays = sum(row.count(None) for row in cells)  # a rare word is an error, and no other layout
        if size and 2 * sum(fitting) >= len(body) and strays <= (size > 2 and len(body) > 2):
            entries = np.nan_to_num(np.array(cells, float), posinf=0)
            left = [row.fields[0] for row in body] if shape.labeled else []
            are_distinct = all(len(set(labels)) == len(labels) for labels in (left, shape.columns or []))
            is_whole = len(body) == shape.n or (len(table.head) == SAMPLE and len(body) < shape.n)
            is_likely = _is_likely(table, shape, entries, left if are_distinct else [], is_whole)
            yield (is_likely, are_distinct, is_whole), shape


def _is_likely(table: Table, shape: Shape, entries: Array, left: list[str], is_whole: bool) -> bool:
    """Whether a matrix is far likelier than edges with extra columns. It may still be cut short."""
    height, n, diagonal = len(entries), shape.n, entries.diagonal()
    is_symmetric = height <= n and np.array_equal(entries[:, :height], entries[:, :height].T)
    is_announced, is_hollow = is_whole and n == table.document.order, not diagonal.any()
    if left and set(left) <= set(shape.columns or ()):
        if not table.head[0].fields[0]:
            return all(shape.columns or ()) and (n > 1 or is_hollow)
        if n > 2 or (height == 2 and is_hollow and is_symmetric):
            return True
    if n < 3 or named_ends(shape.columns or []):
        return is_announced and is_hollow
    # Weights must be symmetric, or have an empty diagonal. In a tiny table, either may be chance.
    is_large = is_announced or n > 3 or shape.labeled or bool(shape.columns)
    is_sure = (height > 3 or len(set(diagonal)) == 1) if is_symmetric else (is_hollow and is_large)
    return (height > 1 and bool(np.isin(entries, (0, 1)).all())) or (2 < height <= n and is_sure)


def fits(table: Table) -> bool:
    top, left = table.head[0].fields if table.head else ["-"], [row.fields[0] for row in table.head[1:]]
    is_labeled = not top[0] and len(set(left).intersection(top[1:])) > 1 and not all(map(is_number, left))
    is_compact = _is_compact(table.lines, table.document.order)
    return is_labeled or is_compact or any(is_likely for (is_likely, _, _), _ in _options(table))


def _is_compact(lines: list[str], n: int | None) -> bool:
    """Whether these are rows of bits without blanks between them, or the rows of a triangle."""
    if not lines or "".join(lines).strip("01 \t,;"):
        return False
    widths = [line.count("0") + line.count("1") for line in lines]
    if any(map(is_cut, lines)):
        return not any(" " in line.strip() for line in lines) and "," not in lines[0]
    steps, longest = {b - a for a, b in pairwise(widths)}, max(widths)
    rows = SAMPLE if longest >= len(lines) == SAMPLE else longest  # the sample may end before they do
    if n is not None and longest not in (n - 1, n) and not SAMPLE == len(lines) == longest < n:
        return False
    if steps <= {0}:
        is_packed = all(len(line.strip()) == longest for line in lines)
        return is_packed and (len(lines) > 2 or len(lines) == rows) and (longest > 1 or n is not None)
    return steps in ({1}, {-1}) and len(lines) == rows and (rows > 2 or n is not None)


def _compact_rows(document: Document) -> tuple[list[Array], int]:
    """The columns in which each row has a 1, and how many columns there are."""
    lines = [(number, re.sub(r"[\s,;]", "", line)) for number, line in document.uncommented()]
    rows = [bits for _, bits in lines]
    first, last = len(rows[0]), len(rows[-1])
    step = int(np.sign(last - first)) if len(rows) > 1 and len(rows[1]) != first else 0
    for i, (number, bits) in enumerate(lines):
        if len(bits) != first + step * i or bits.strip("01"):
            raise document.error(f"expected a row of {first + step * i} entries, each 0 or 1", number)
    # A triangle may lack its diagonal. Without a count of the vertices, only zeros there tell.
    n, is_strict = max(first, last), bool(step) and any(bits[0 if step < 0 else -1] == "1" for bits in rows)
    if document.order is not None:
        is_strict = document.order > n
    elif step and not is_strict and (1 - 2 * "".join(rows).count("1") / n / (n + 1)) ** n > 0.05:
        raise document.error(f"the triangle may have a diagonal or not; write {n} or {n + 1} above it", 1)
    n += is_strict
    rows = [""] * (is_strict and step > 0) + rows + [""] * (is_strict and step <= 0)
    rows = rows if step > 0 else [bits.rjust(n) for bits in rows]
    return [np.flatnonzero(np.frombuffer(bits.encode(), np.uint8) == ord("1")) for bits in rows], n


def nonzero_entries(document: Document, row: Row, n: int) -> dict[int, float]:
    """The entries of a row of n that are not zero, by their columns."""
    if len(row.fields) < n or len(row.filled) > n:
        raise document.error(f"expected a row of {n} entries, not of {len(row.filled)}", row.line)
    entries = {}
    for column, field in [(i, field) for i, field in enumerate(row.fields) if field != "0"]:
        value = 1 if field == "1" else _value(field)
        if value is None:
            raise document.error(f"an entry of the matrix must be a number, not {excerpt(field)}", row.line)
        if value:
            entries[column] = value
    return entries


def read(table: Table) -> Graph:
    document, labels, weights = table.document, [], []
    if _is_compact(table.lines, document.order):
        heads, n = _compact_rows(document)
        shape = Shape(None, False, n)
    elif options := list(_options(table)):
        heads, (_, shape) = [], max(options, key=lambda option: option[0])
        for line, fields in islice(table.rows(), bool(shape.columns), None):
            entries = nonzero_entries(document, Row(line, fields[shape.labeled :]), shape.n)
            labels.append(Row(line, fields[:1]))
            heads.append(np.fromiter(entries, np.int32))
            weights.append(np.fromiter(entries.values(), float))
    else:
        raise document.error("expected the rows of a square matrix of numbers", document.last_line)
    tails = np.repeat(np.arange(len(heads)), list(map(len, heads)))
    places = np.stack((tails, np.concatenate(heads)), axis=1, dtype=np.int32)
    values = np.concatenate(weights) if weights else np.ones(len(places), np.int8)
    _check_square(document, places, values, len(heads), shape.n)
    names, vertices = _names(document, shape, labels)
    places[:, 0] = vertices[tails]
    try:
        _, edges, arcs, weighted = from_entries((shape.n, shape.n), places, values)
    except InputError as error:
        raise document.error(error.cause, table.head[0].line) from None
    return build(document, names, edges, arcs=arcs, weights=weighted)


def _check_square(document: Document, places: Array, values: Array, height: int, n: int) -> None:
    """Refuse a table that has totals or is not square, and say what it seems to be."""
    for (across, along), last in ((places.T, height - 1), (places.T[::-1], n - 1)):
        sums, row = (np.bincount(along[x], values[x], last)[:last] for x in (across < last, across == last))
        if last > 2 and sums.all() and 1 < sums.max() < math.inf and np.allclose(sums, row):
            document.doubt("the last row or column holds totals; delete it", document.last_line)
    if height == n:
        return
    corner = set(map(tuple, places[places[:, 1] < height].tolist()))
    what = "if it is an incidence matrix or several graphs, list the edges or the sets of one"
    if 1 < height < n and (all((v, u) in corner for u, v in corner) or all(u < v for u, v in corner)):
        what = "is the file cut short?"
    raise document.error(f"the matrix has {n} columns but {height} rows; {what}", document.last_line)


def _names(document: Document, shape: Shape, labels: list[Row]) -> tuple[list[str], Array]:
    """The name of each column, and the column that each row stands for."""
    left = [label.fields[0] for label in labels]
    names = shape.columns or (left if shape.labeled else [str(i + 1) for i in range(shape.n)])
    column, folded = {name: i for i, name in enumerate(names)}, {name.casefold(): name for name in names}
    if len(column) < len(names) or "" in column:
        raise document.error("the labels of the matrix must be distinct and not empty", labels[0].line)
    if not shape.labeled or (counts_up(left) and set(left) != set(names)):
        return names, np.arange(shape.n)
    vertices = []
    for line, (name,) in labels:
        if (v := column.pop(name if name in column else folded.get(name.casefold(), ""), None)) is None:
            raise document.error(f"the row {excerpt(name)} is repeated, or no column has its label", line)
        vertices.append(v)
    return names, np.array(vertices)
