"""Adjacency matrices as text, with labels above, at the left, both or neither. Zero or nothing is no edge."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build_named
from cliquecolor.formats.tabular.header import count_titles, named_ends
from cliquecolor.formats.tabular.rows import SAMPLE, Row, find_delimiter, is_number, read_rows, sample_lines
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import Collector

_WORDS = {"true": 1.0} | dict.fromkeys(["", "-", "false", "na", "n/a", "nan"], 0.0)


class Shape(NamedTuple):
    start: int  # how many rows come before the entries
    columns: list[str] | None  # the labels above
    labeled: bool  # whether each row begins with its label
    n: int


def _value(field: str) -> float | None:
    if is_number(field):
        return float(field.replace(",", ".").lower().replace("d", "e"))
    return _WORDS.get(field.lower())


def _counts_up(labels: list[str]) -> bool:
    """Whether these are 0, 1, 2... or 1, 2, 3..."""
    return any(labels == [str(base + i) for i in range(len(labels))] for base in (0, 1))


def _could_be_labels(fields: list[str]) -> bool:
    return any(not is_number(field) and field.lower() not in _WORDS for field in fields) or (
        len(fields) > 2 and _counts_up(fields)
    )


def _shapes(rows: list[Row], start: int) -> Iterator[Shape]:
    """The ways in which these rows could be a matrix, going by their labels alone."""
    top, sample = rows[start].filled, rows[start:]
    if len(sample) > 1:
        if top and not is_number(top[0]):
            yield Shape(start + 1, top[1:], True, len(top) - 1)
        yield Shape(start + 1, top, True, len(top))  # R leaves the corner out
        if _could_be_labels(top):
            yield Shape(start + 1, top, False, len(top))
    for labeled in (True, False) if _could_be_labels([row.fields[0] for row in sample]) else (False,):
        width = max(len(row.filled) for row in sample) - labeled
        is_square = (
            width <= len(sample) <= len(rows[start].fields) - labeled
        )  # given empty entries at the end
        yield Shape(start, None, labeled, len(sample) if is_square else width)


def _entries(rows: list[Row], shape: Shape) -> Array | None:
    """The top left corner of the matrix, if the rows have its width. A rare word in it counts as zero."""
    body, size = rows[shape.start :], min(shape.n, SAMPLE)
    fitting = [len(row.filled) <= shape.n + shape.labeled <= len(row.fields) for row in body]
    if not size or 2 * sum(fitting) < len(body):
        return None
    cells = [[_value(x) for x in row.fields[shape.labeled :][:size]] for row in body]
    if sum(row.count(None) for row in cells) > (size > 2 and len(body) > 2):
        return None
    return np.array([[x or 0.0 for x in row] + [0.0] * (size - len(row)) for row in cells])


def _is_convincing(rows: list[Row], shape: Shape, entries: Array) -> bool:
    """Whether a matrix is far likelier than edges with extra columns. It may still be cut short."""
    height, n = len(entries), shape.n
    labels = {row.fields[0] for row in rows[shape.start :]}
    if shape.labeled and shape.columns and len(labels) == height and labels <= set(shape.columns):
        has_corner = len(rows[shape.start - 1].filled) > n
        if has_corner and not rows[shape.start - 1].fields[0]:
            return all(shape.columns) and (n > 1 or not entries.any())
        if n > 2 or (height == 2 and not entries.diagonal().any() and entries[0, 1] == entries[1, 0]):
            return True
    if n < 3 or (shape.columns and named_ends(shape.columns)):
        return False
    if np.isin(entries, (0, 1)).all():
        return height > 1
    corner = entries[:, :height]
    if not 2 < height <= n:
        return False
    diagonal = entries.diagonal()
    if np.array_equal(corner, corner.T):
        return height > 3 or (diagonal == diagonal[0]).all() or n > SAMPLE
    is_bare = not (shape.labeled or shape.columns)
    return n > SAMPLE or not (diagonal.any() or (n == 3 and is_bare))


def _has_distinct_labels(rows: list[Row], shape: Shape) -> bool:
    left = [row.fields[0] for row in rows[shape.start :]] if shape.labeled else []
    return all(len(set(labels)) == len(labels) for labels in (left, shape.columns or []))


def find_shape(document: Document, rows: list[Row], *, surely: bool = False) -> Shape | None:
    """How the matrix is laid out, if the first rows of a table show one, or if it `surely` is one."""
    options = []
    for shape in _shapes(rows, count_titles(document, rows)) if rows else ():
        if (entries := _entries(rows, shape)) is not None:
            is_whole = len(entries) == shape.n or (len(rows) == SAMPLE and len(entries) < shape.n)
            options.append(
                (_is_convincing(rows, shape, entries), _has_distinct_labels(rows, shape), is_whole, shape)
            )
    if not options:
        return None
    is_convincing, _, is_whole, shape = max(options, key=lambda option: option[:3])
    if is_convincing or surely:
        return shape
    is_hollow = shape == Shape(0, None, False, 3) and all(
        _value(row.fields[i]) == 0 for i, row in enumerate(rows[:3]) if i < len(row.fields)
    )
    if is_whole and (shape.n > 4 or is_hollow) and not (shape.columns and named_ends(shape.columns)):
        cause = "this may be a matrix, or edges with extra columns; use --format matrix or --format edgelist"
        raise document.error(cause, rows[0].line)
    return None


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
    labels: list[Row] = []
    heads, sizes, weights = Collector(), [], 0
    for line, fields in islice(rows, shape.start, None):
        if len(labels) == shape.n:
            raise document.error(f"the matrix has {shape.n} columns but more rows; it must be square", line)
        columns, weighted = nonzero_entries(document, Row(line, fields[shape.labeled :]), shape.n)
        labels.append(Row(line, fields[:1]))
        heads.add(np.array(columns, np.int32))
        sizes.append(len(columns))
        weights += weighted
    if len(labels) < shape.n:
        cause = f"the matrix has {shape.n} columns but only {len(labels)} rows; is the file cut short?"
        raise document.error(cause, document.last_line)
    names, row_vertices = _names(document, shape, labels)
    tails = np.repeat(row_vertices, sizes)
    edges, arcs = fold(np.stack((tails, heads.array()), axis=1))
    return build_named(document, names, edges, arcs=arcs, weights=weights)


def _names(document: Document, shape: Shape, labels: list[Row]) -> tuple[list[str], Array]:
    """The name of each column, and the column that each row stands for."""
    left = [label.fields[0] for label in labels]
    names = shape.columns or (left if shape.labeled else [str(i + 1) for i in range(shape.n)])
    column = {name: i for i, name in enumerate(names)}
    if len(column) < len(names) or "" in column:
        raise document.error("the labels of the matrix must be distinct and not empty", labels[0].line)
    if not shape.labeled or (_counts_up(left) and set(left) != set(names)):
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
