"""graph6 and sparse6, the formats of nauty: one graph a line, six bits a character. Vertices are 0..n-1."""

import contextlib
import io
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.core.graph6 import BIAS, HEADER, changed, column_starts, decode
from cliquecolor.formats.builder import build
from cliquecolor.formats.text.document import MAX_BYTES, Document


def parse(document: Document) -> Graph:
    lines = _lines(document)
    first, second = next(lines, None), next(lines, None)
    if first is None:
        raise document.error("there is no graph after the header", 1)
    try:
        n, edges = decode(first[1])
    except InputError as error:
        raise document.error("if this is graph6, " * (not document.sure) + error.cause, first[0]) from None
    if second:
        cause = f"the file holds {2 + sum(1 for _ in lines)} graphs, not one; `solve` and `census` take many"
        raise document.error(cause, second[0])
    return build(document, range(n), edges, arcs=len(edges) if b"&" in first[1] else 0)


def documents(document: Document) -> Iterator[Document]:
    """One for each graph."""
    if len(list(islice(_lines(document), 2))) < 2:
        yield document
        return
    lines = in_full(line for _, line in _lines(document))
    for (number, _), line in zip(_lines(document), lines, strict=True):
        yield Document(line, f"{document.name}:{number}", is_line=True)


def _lines(document: Document) -> Iterator[tuple[int, bytes]]:
    lines = enumerate(map(bytes.strip, io.BytesIO(document.data)), 1)
    return ((number, line) for number, line in lines if line and not HEADER.fullmatch(line))


def in_full(lines: Iterable[bytes], before: bytes = b"") -> Iterator[bytes]:
    """The lines, with each one of incremental sparse6 as graph6. One that is damaged stays, to be refused."""
    for line in lines:
        if line.startswith(b";"):
            with contextlib.suppress(InputError):
                n, edges = decode(before)
                line = encode(Graph.from_edges(n, changed(n, edges, line)))
        before = line if line.strip() else before
        yield line


def decode_line(line: bytes) -> Graph:
    """The graph on one line of graph6, sparse6 or digraph6."""
    n, edges = decode(line)
    return Graph.from_edges(n, edges, range(n))


def encode(graph: Graph) -> bytes:
    """The graph6 line of a graph, without a line end."""
    n = graph.n
    size = -(-n * (n - 1) // 12)
    if size > MAX_BYTES // 2:
        raise InputError(f"graph6 would take {size:,} characters for {n:,} vertices; choose another format")
    edges = graph.edges().astype(np.int64)
    places = column_starts(edges[:, 1]) + edges[:, 0]
    body = np.full(size, BIAS, np.uint8)
    np.add.at(body, places // 6, (32 >> places % 6).astype(np.uint8))
    order = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    return bytes(value + BIAS for value in order) + body.tobytes()


def write(graph: Graph) -> Iterator[str]:
    yield encode(graph).decode()
    yield "\n"
