"""Adjacency matrices as text, with labels above, at the left, both or neither. Zero or nothing is no edge."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.containers import fold
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, build_named
from cliquecolor.formats.tabular.header import count_titles, named_ends
from cliquecolor.formats.tabular.rows import (
    SAMPLE,
    Row,
    counts_up,
    find_delimiter,
    is_cut,
    is_number,
    read_rows,
    sample_lines,
)
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import Collector

_WORDS = dict.fromkeys(["true", "yes", "x", "\u2713", "\u2714"], 1.0)
_WORDS |= dict.fromkeys(["", "-", ".", "no", "false", "na", "n/a", "nan"], 0.0)
_BITS, _BIT = re.compile(r"[01\s,;]+"), re.compile("[01]")


class Shape(NamedTuple):
    start: int  # how many rows come before the entries
    columns: list[str] | None  # the labels above
    labeled: bool  # whether each row begins with its label
    n: int


def _value(field: str) -> float | None:
    if is_number(field):
        return float(field.replace(",", ".").lower().replace("d", "e"))
    return _WORDS.get(field.lower())


def _could_be_labels(fields: list[str]) -> bool:
    return any(not is_number(field) and field.lower() not in _WORDS for field in fields) or (
        len(fields) > 2 and counts_up(fields)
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
    options, surely = [], surely or all(len(row.fields) == document.order == len(rows) for row in rows)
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


def is_compact(lines: list[str], n: int | None) -> bool:
    """Whether these are rows of bits without blanks between them, or the rows of a triangle."""
    if not lines or not all(map(_BITS.fullmatch, lines)):
        return False
    widths = [len(_BIT.findall(line)) for line in lines]
    if any(map(is_cut, lines)):
        return not any(" " in line.strip() for line in lines) and "," not in lines[0]
    steps, longest = {b - a for a, b in pairwise(widths)}, max(widths)
    rows = len(lines) if longest >= len(lines) > SAMPLE - 6 else longest  # the sample may end before they do
    if n is not None and longest not in (n - 1, n) and not SAMPLE - 6 < len(lines) == longest < n:
        return False
    if steps <= {0}:
        is_packed = all(len(line.strip()) == longest for line in lines)
        return is_packed and (len(lines) > 2 or len(lines) == rows) and (longest > 1 or n is not None)
    return steps in ({1}, {-1}) and len(lines) == rows and (rows > 2 or n is not None)


def _read_compact(document: Document) -> Graph:
    lines = ((number, line) for number, line in document.lines() if line.lstrip()[:1] not in "#%")
    rows = [
        (number, np.frombuffer(re.sub(r"[\s,;]", "", line).encode(), np.uint8) - ord("0"))
        for number, line in lines
    ]
    first, last = len(rows[0][1]), len(rows[-1][1])
    step = int(np.sign(last - first)) if len(rows) > 1 and len(rows[1][1]) != first else 0
    for i, (number, bits) in enumerate(rows):
        if len(bits) != first + step * i or bits.max(initial=0) > 1:
            raise document.error(f"expected a row of {first + step * i} entries, each 0 or 1", number)
    n = max(first, last)
    if len(rows) != n:
        raise document.error(
            f"the matrix has {n} columns but {len(rows)} rows; is the file cut short?", rows[-1][0]
        )
    # A triangle may lack its diagonal. Without a count of the vertices, only zeros there tell.
    ones = sum(int(bits.sum()) for _, bits in rows)
    is_strict = bool(step) and any(bits[0 if step < 0 else -1] for _, bits in rows)
    if document.order is not None:
        is_strict = document.order > n
    elif step and not is_strict and (1 - 2 * ones / n / (n + 1)) ** n > 0.05:
        document.warn(
            f"the triangle was read with its diagonal; if it has none, write {n + 1} on a line above it"
        )
    upper = step < 0 or (is_strict and not step)
    entries = [
        np.column_stack(
            np.broadcast_arrays(i + (is_strict and not upper), np.flatnonzero(bits) + upper * (i + is_strict))
        )
        for i, (_, bits) in enumerate(rows)
    ]
    edges, arcs = fold(np.concatenate(entries))
    return build(document, range(1, n + is_strict + 1), edges, arcs=arcs)


def parse(document: Document) -> Graph:
    if is_compact(lines := sample_lines(document), document.order):
        return _read_compact(document)
    delimiter = find_delimiter(lines)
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
    if not shape.labeled or (counts_up(left) and set(left) != set(names)):
        return names, np.arange(shape.n)
    if {name.casefold() for name in left} == set(folded := {name.casefold(): name for name in names}):
        labels = [
            Row(line, [name if name in column else folded[name.casefold()]]) for line, (name,) in labels
        ]
    vertices = []
    for line, (name,) in labels:
        if name not in column:
            raise document.error(f"the row {excerpt(name)} is repeated, or no column has its label", line)
        vertices.append(column.pop(name))
    return names, np.array(vertices)
