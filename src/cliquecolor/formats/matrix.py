"""Adjacency matrices as text, with labels above, at the left, both or neither. Zero or nothing is no edge."""

from collections.abc import Iterable
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build_named
from cliquecolor.formats.header import count_titles, named_ends
from cliquecolor.formats.rows import SAMPLE, Row, find_delimiter, is_number, read_rows, sample_lines
from cliquecolor.formats.scan import joined
from cliquecolor.formats.text import Document, excerpt

_WORDS = {"": 0.0, "-": 0.0, "false": 0.0, "true": 1.0}


class Shape(NamedTuple):
    start: int  # how many rows come before the entries
    columns: list[str] | None  # the labels above
    labeled: bool  # whether each row begins with its label
    n: int


def _value(field: str) -> float | None:
    if is_number(field):
        return float(field.replace(",", ".").lower().replace("d", "e"))
    return _WORDS.get(field.lower())


def _shapes(rows: list[Row], start: int) -> Iterable[Shape]:
    """The ways in which these rows could be a matrix, going by their labels alone."""
    top, below = rows[start].filled, rows[start + 1 :]
    worded = any(_value(field) is None for field in top)
    if below and (worded or not top[0]):
        yield Shape(start + 1, top[1:], True, len(top) - 1)
    if below and len(below[0].filled) > len(top):  # R leaves the corner out
        yield Shape(start + 1, top, True, len(top))
    counting = len(top) > 2 and any(top == [str(base + i) for i in range(len(top))] for base in (0, 1))
    if below and (worded or (counting and len(below) in (len(top), SAMPLE - 1 - start))):
        yield Shape(start + 1, top, False, len(top))
    # Only now can entries at the end of the first row be empty.
    sample = rows[start:]
    width = max(len(row.filled) for row in sample)
    if _value(top[0]) is None:
        yield Shape(start, None, True, len(sample) if width <= len(sample) + 1 <= len(top) else width - 1)
    else:
        yield Shape(
            start, None, False, len(sample) if width <= len(sample) <= len(rows[start].fields) else width
        )


def _entries(rows: list[Row], shape: Shape) -> Array | None:
    """The top left corner of the matrix, if it is all numbers."""
    size = min(shape.n, SAMPLE)
    cells = [[_value(x) for x in row.fields[shape.labeled :][:size]] for row in rows[shape.start :]]
    if any(None in row for row in cells) or len(cells[0]) < size:
        return None
    return np.array([row + [0.0] * (size - len(row)) for row in cells])


def _is_convincing(rows: list[Row], shape: Shape, entries: Array) -> bool:
    """Whether a matrix is far likelier than edges with extra columns. It may still be cut short."""
    height, n = len(entries), shape.n
    labels = [row.fields[0] for row in rows[shape.start :]]
    if shape.labeled and shape.columns and len(set(labels)) == height and set(labels) <= set(shape.columns):
        return True
    if shape.columns and named_ends(shape.columns):
        return False
    if n < 3:
        return bool(shape.columns) and not shape.labeled and entries.tolist() == [[0, 1], [1, 0]]
    if np.isin(entries, (0, 1)).all():
        return height > 1
    corner = entries[:, :height]
    symmetric = n > 3 and height <= n and np.array_equal(corner, corner.T)
    return 2 < height <= n and (n > SAMPLE or symmetric or not entries.diagonal().any())


def find_shape(document: Document, rows: list[Row], *, surely: bool = False) -> Shape | None:
    """How the matrix is laid out, if the first rows of a table show one, or if it `surely` is one."""
    readable = []
    for shape in _shapes(rows, count_titles(document, rows)) if rows else ():
        if (entries := _entries(rows, shape)) is not None:
            if _is_convincing(rows, shape, entries):
                return shape
            readable.append((shape, len(entries) == shape.n))
    for shape, square in readable:
        if square and not surely and shape.n > 4 and not (shape.columns and named_ends(shape.columns)):
            cause = (
                "this may be a matrix, or edges with extra columns; use --format matrix or --format edgelist"
            )
            raise document.error(cause, rows[0].line)
    return max(readable, key=lambda option: option[1])[0] if surely and readable else None


def parse(document: Document) -> Graph:
    delimiter = find_delimiter(sample_lines(document))
    rows = read_rows(document, delimiter)
    head = list(islice(rows, SAMPLE))
    shape = find_shape(document, head, surely=True)
    if shape is None:
        raise document.error(
            "expected the rows of a square matrix of numbers", head[0].line if head else None
        )
    return read_matrix(document, chain(head, rows), shape)


def nonzero_entries(document: Document, row: Row, n: int) -> tuple[list[int], int]:
    """The columns in which a row of n entries has an edge, and how many of these have a weight."""
    if len(row.fields) < n or len(row.filled) > n:
        raise document.error(f"expected a row of {n} entries, not of {len(row.filled)}", row.line)
    columns, weights = [], 0
    for column, field in [(i, field) for i, field in enumerate(row.fields) if field != "0"]:
        value = 1 if field == "1" else _value(field)
        if value is None:
            raise document.error(f"an entry of the matrix must be a number, not {excerpt(field)}", row.line)
        if value:
            columns.append(column)
            weights += value != 1
    return columns, weights


def read_matrix(document: Document, rows: Iterable[Row], shape: Shape) -> Graph:
    heads: list[Array] = []
    labels, weights = [], 0
    for line, fields in islice(rows, shape.start, None):
        if len(heads) == shape.n:
            raise document.error(f"the matrix has {shape.n} columns but more rows; it must be square", line)
        columns, weighted = nonzero_entries(document, Row(line, fields[shape.labeled :]), shape.n)
        labels.append(Row(line, fields[:1]))
        heads.append(np.array(columns, np.int32))
        weights += weighted
    if len(heads) < shape.n:
        cause = f"the matrix has {shape.n} columns but only {len(heads)} rows; is the file cut short?"
        raise document.error(cause, document.last_line)
    names, row_vertices = _names(document, shape, labels)
    tails = np.repeat(row_vertices, [len(columns) for columns in heads])
    edges, arcs = fold(np.stack((tails, joined(heads)), axis=1))
    return build_named(document, names, edges, arcs=arcs, weights=weights)


def _names(document: Document, shape: Shape, labels: list[Row]) -> tuple[list[str], Array]:
    """The name of each column, and the column that each row stands for."""
    left = [label.fields[0] for label in labels]
    positions = [str(i) for i in range(shape.n + 1)]
    names = shape.columns or (left if shape.labeled else positions[1:])
    column = {name: i for i, name in enumerate(names)}
    if len(column) < len(names) or "" in column:
        raise document.error("the labels of the matrix must be distinct and not empty", labels[0].line)
    if not shape.labeled or (left in (positions[1:], positions[:-1]) and set(left) != set(names)):
        return names, np.arange(shape.n)
    vertices = []
    for line, (name,) in labels:
        if name not in column:
            raise document.error(f"the row {excerpt(name)} is repeated, or no column has its label", line)
        vertices.append(column.pop(name))
    return names, np.array(vertices)


def fold(entries: Array) -> tuple[Array, int]:
    """The entries of a matrix with each symmetric pair as one edge, and how many edges have a direction."""
    tails, heads = entries.T.astype(np.int64)
    above, below = tails < heads, tails > heads
    if not above.any() or not below.any():  # a triangle stands for the whole
        return entries, 0
    mirrored = np.isin((heads << 32 | tails)[below], (tails << 32 | heads)[above])
    arcs = int(above.sum() + below.sum() - 2 * mirrored.sum())
    below[below] = mirrored
    return entries[~below], max(arcs, 0)
