"""METIS graphs: a line `n m [fmt [ncon]]`, and then the neighbors of each vertex, one vertex a line."""

import contextlib
import re
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import build, check_order
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document, extension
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
        raise document.miscounted(cause)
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


def fits(table: Table) -> bool:
    """Whether every neighbor is listed back and the counts agree, as other files do not by chance."""
    document = table.whole
    header = _HEADER.match(document.data, document.after_comments())
    if not header or not all(re.fullmatch(r"[\d\s]+", line) for line in table.lines):
        return False
    is_called_so = extension(document.name) in (".graph", ".metis")
    counts = accumulate(len(lines.sizes) for lines in scan(document, header.end(), comments=_COMMENTS))
    if any(count > int(header["n"]) for count in counts):
        return is_called_so and len({len(row.fields) for row in table.head[1:]}) > 1
    with contextlib.suppress(InputError):
        n, m, arcs, lines, _ = lists = _read(document)
        # With loops, the edge list `3 3, 1 2, 1 3, 2 3` would pass.
        may_be_edges = (arcs[:, 0] == arcs[:, 1]).any() and len(arcs) == 2 * n
        if lists.is_complete and (m or len(lines) == n) and not may_be_edges and not _unanswered(arcs):
            return True
    return is_called_so
