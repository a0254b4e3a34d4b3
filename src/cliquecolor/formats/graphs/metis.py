"""METIS graphs: a line `n m [fmt [ncon]]`, and then the neighbors of each vertex, one vertex a line."""

import re
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.scan import Collector, scan

_COMMENTS = b"%#"
_HEADER = re.compile(
    rb"(?P<n>\d{1,30})[ \t]+(?P<m>\d{1,30})"
    rb"(?:[ \t]+(?P<fmt>0*[01]{1,3})(?:[ \t]+(?P<ncon>\d{1,6}))?)?[ \t]*(?:\n|\Z)"
)


class _Lists(NamedTuple):
    n: int
    m: int  # as announced
    arcs: Array
    lines: Array  # of the vertices that have one
    weights: int

    @property
    def is_complete(self) -> bool:
        loops = np.count_nonzero(self.arcs[:, 0] == self.arcs[:, 1])
        return 2 * self.m - len(self.arcs) in (0, loops, -loops)


def parse(document: Document) -> Graph:
    lists = _read(document)
    if not lists.is_complete and len(lists.lines) < lists.n:  # else only isolated vertices lack their lines
        cause = f"the header announces {lists.n} vertices, but there are lines for {len(lists.lines)}"
        raise document.error(f"{cause}; is the file cut short?", document.last_line)
    if unanswered := _unanswered(lists.arcs):
        u, v = unanswered
        cause = f"vertex {u + 1} lists {v + 1} as a neighbor, but {v + 1} does not list {u + 1}"
        raise document.error(cause, int(lists.lines[u]))
    edges = lists.arcs[lists.arcs[:, 0] <= lists.arcs[:, 1]]
    if not lists.is_complete:
        cause = f"the header announces {lists.m} edges, but there are {len(edges)}"
        if len(edges) < lists.m != len(lists.arcs):
            raise document.error(cause, int(lists.lines[0]) - 1 if lists.n else 1)
        document.warn(cause)
    return build(document, range(1, lists.n + 1), edges, weights=lists.weights)


def _read(document: Document) -> _Lists:
    header = _HEADER.match(document.data, document.after_comments())
    if not header:
        line = document.line_at(document.after_comments())
        raise document.error("expected the header of METIS: `VERTICES EDGES [FMT [NCON]]`", line)
    n = int(header["n"])
    check_order(document, n, document.line_at(header.start("n")))
    sized, weighted, edge_weights = (int(digit) for digit in (header["fmt"] or b"").decode().zfill(3)[-3:])
    lead, step = sized + weighted * max(int(header["ncon"] or 1), 1), 1 + edge_weights
    arcs, numbers, seen = Collector(2), Collector(), 0
    for lines in scan(document, header.end(), comments=_COMMENTS, blank=True):
        surplus = lines.where(slice(n - seen, None))
        surplus.refuse(surplus.sizes > 0, f"all {n} vertices have had their line, yet here is {{}}")
        lines = lines.where(slice(n - seen))
        lines.refuse((lines.sizes > 0) & (lines.sizes < lead), "a weight of the vertex is missing in {}")
        lists = lines.skip(np.minimum(lines.sizes, lead))
        lines.refuse(lists.sizes % step != 0, "a neighbor lacks its weight in {}")
        tails = np.repeat(np.arange(seen, seen + len(lists.sizes), dtype=np.int32), lists.sizes // step)
        arcs.add(np.stack((tails, lists.vertices(lists.words()[::step], n)), axis=1))
        numbers.add(lines.numbers)
        seen += len(lists.sizes)
    all_arcs = arcs.array()
    weights = edge_weights * (len(all_arcs) // 2) + weighted * seen
    return _Lists(n, int(header["m"]), all_arcs, numbers.array(), weights)


def _unanswered(arcs: Array) -> tuple[int, int] | None:
    """An arc whose reverse is missing."""
    forward, backward = (np.sort(tail.astype(np.int64) << 32 | head) for tail, head in (arcs.T, arcs.T[::-1]))
    if np.array_equal(forward, backward):
        return None
    missing = np.setdiff1d(forward, backward)
    return divmod(int(missing[0]), 1 << 32) if len(missing) else None


def has_room(document: Document) -> bool:
    """Whether the file begins like METIS, and has no more lines with numbers than it announces vertices."""
    header = _HEADER.match(document.data, document.after_comments())
    if not header:
        return False
    count = 0
    for lines in scan(document, header.end(), comments=_COMMENTS):
        count += len(lines.sizes)
        if count > int(header["n"]):
            return False
    return True


def is_consistent(document: Document) -> bool:
    """Whether every neighbor is listed back and the counts agree, which other files do not do by chance."""
    try:
        lists = _read(document)
    except InputError:
        return False
    has_loops = (lists.arcs[:, 0] == lists.arcs[:, 1]).any()
    if has_loops and len(lists.arcs) == 2 * lists.n:  # as the edge list `3 3, 1 2, 1 3, 2 3` would
        return False
    return lists.is_complete and bool(lists.m or len(lists.lines) == lists.n) and not _unanswered(lists.arcs)


def passes_for_edges(document: Document) -> bool:
    """Whether consistent lists of two neighbors each are also the distinct edges of another graph."""
    lists = _read(document)
    if len(lists.arcs) % 2:
        return False
    graph, other = (Graph.from_edges(lists.n, pairs) for pairs in (lists.arcs, lists.arcs[:, 1]))
    return other.m == lists.m and not np.array_equal(graph.edges(), other.edges())
