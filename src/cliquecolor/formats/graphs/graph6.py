"""graph6 and sparse6, the formats of nauty: one graph a line, six bits a character. Vertices are 0..n-1."""

import re
from collections.abc import Iterator

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_VERTICES, build
from cliquecolor.formats.text.document import MAX_BYTES, Document

_BIAS = 63  # a character is its six bits plus this
_HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<")
_FOREIGN = re.compile(rb"[^?-~]")


def parse(document: Document) -> Graph:
    lines = (
        line for line in re.finditer(rb"\S[^\n]*", document.data) if not _HEADER.fullmatch(line[0].strip())
    )
    first, second = next(lines, None), next(lines, None)
    if first is None:
        raise document.error("there is no graph after the header", 1)
    try:
        n, edges = _decode(first[0])
    except InputError as error:
        raise document.error(error.cause, document.line_at(first.start())) from None
    if second:
        cause = (
            f"the file holds {2 + sum(1 for _ in lines)} graphs, not one; use `cliquecolor census` for many"
        )
        raise document.error(cause, document.line_at(second.start()))
    return build(document, range(n), edges, arcs=len(edges) if b"&" in first[0] else 0)


def decode_line(line: bytes) -> Graph:
    """The graph on one line of graph6, sparse6 or digraph6."""
    n, edges = _decode(line)
    return Graph.from_edges(n, edges, range(n))


def _decode(line: bytes) -> tuple[int, Array]:
    line = line.strip()
    if header := _HEADER.match(line):
        line = line[header.end() :]
    kind = line[:1] if line[:1] in (b":", b"&") else b""
    if foreign := _FOREIGN.search(line, len(kind)):
        raise InputError(f"the character {foreign[0].decode('latin-1')!r} cannot occur in graph6 or sparse6")
    n, body = _split_order(np.frombuffer(line, np.uint8)[len(kind) :] - np.uint8(_BIAS))
    if kind == b":":
        return n, _sparse_edges(n, body)
    if kind == b"&":
        return n, np.stack(np.divmod(_set_bits(n, body, n * n), max(n, 1)), axis=1)
    places = _set_bits(n, body, n * (n - 1) // 2)
    columns = _column_starts(np.arange(n))
    heads = np.searchsorted(columns, places, side="right") - 1
    return n, np.stack((places - columns[heads], heads), axis=1)


def _column_starts(v: Array) -> Array:
    """The bit of the edge 0-v: the upper triangle is written column by column."""
    return np.asarray(v * (v - 1) // 2)


def _split_order(values: Array) -> tuple[int, Array]:
    marks = values[:2].tolist()
    start, end = (2, 8) if marks == [63, 63] else (1, 4) if marks[:1] == [63] else (0, 1)
    if len(values) < end:
        raise InputError("the line is cut short within the number of vertices")
    n = sum(value << 6 * place for place, value in enumerate(reversed(values[start:end].tolist())))
    if n > MAX_VERTICES:
        raise InputError(f"{n:,} vertices are over the limit of {MAX_VERTICES:,}")
    return n, values[end:]


def _bits(values: Array) -> Array:
    return np.unpackbits(values[:, None], axis=1)[:, 2:]


def _set_bits(n: int, body: Array, count: int) -> Array:
    """Where the ones are among the `count` bits of a matrix."""
    if len(body) != (needed := -(-count // 6)):
        fault = "cut short" if len(body) < needed else "too long"
        raise InputError(f"the line is {fault}: {n} vertices take {needed} characters, not {len(body)}")
    occupied = np.flatnonzero(body)
    rows, columns = np.nonzero(_bits(body[occupied]))
    places = 6 * occupied[rows] + columns
    if len(places) and places[-1] >= count:
        raise InputError("the last character has bits set past the last pair of vertices")
    return places


def _sparse_edges(n: int, body: Array) -> Array:
    """Each group of a bit b and a number x adds b to v, and then either raises v to x or is the edge x-v."""
    width = max(n - 1, 0).bit_length()
    bits = _bits(body).ravel()
    groups = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    x = np.zeros(len(groups), np.int64)
    for column in groups.T[1:]:
        x = 2 * x + column
    steps = np.cumsum(groups[:, 0], dtype=np.int64)
    v = steps + np.maximum.accumulate(np.concatenate(([0], x - steps)))[:-1]
    is_edge = (x <= v) & (v < n)
    # Only padding follows the last edge: ones, but for a first bit that may be zero, within one character.
    rest = bits[(np.flatnonzero(is_edge).max(initial=-1) + 1) * (width + 1) :]
    if len(rest) > 5 or not rest[1:].all():
        raise InputError("the line is cut short or damaged: it does not end with an edge")
    return np.stack((x[is_edge], v[is_edge]), axis=1)


def encode(graph: Graph) -> bytes:
    """The graph6 line of a graph, without a line end."""
    n = graph.n
    size = -(-n * (n - 1) // 12)
    if size > MAX_BYTES // 2:
        raise InputError(f"graph6 would take {size:,} characters for {n:,} vertices; choose another format")
    edges = graph.edges().astype(np.int64)
    places = _column_starts(edges[:, 1]) + edges[:, 0]
    body = np.full(size, _BIAS, np.uint8)
    np.add.at(body, places // 6, (32 >> places % 6).astype(np.uint8))
    order = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    return bytes(value + _BIAS for value in order) + body.tobytes()


def write(graph: Graph) -> Iterator[str]:
    yield encode(graph).decode()
    yield "\n"
