"""METIS graphs: a line `n m [fmt [ncon]]`, and then the neighbors of each vertex, one vertex a line."""

import contextlib
import re
from itertools import accumulate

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


def parse(document: Document) -> Graph:
    n, m, arcs, lines, weights = _read(document)
    is_complete = _are_all(arcs, m)
    if not is_complete and len(lines) < n:  # else only isolated vertices lack their lines
        raise document.miscounted(f"the header announces {n} vertices, but there are lines for {len(lines)}")
    if unanswered := _unanswered(arcs):
        u, v = unanswered
        cause = f"vertex {u + 1} lists {v + 1} as a neighbor, but {v + 1} does not list {u + 1}"
        raise document.error(cause, int(lines[u]))
    edges = arcs[arcs[:, 0] <= arcs[:, 1]]
    if not is_complete:
        cause = f"the header announces {m} edges, but there are {len(edges)}"
        if len(edges) < m != len(arcs):
            raise document.error(cause, int(lines[0]) - 1 if n else 1)
        document.warn(cause)
    return build(document, range(1, n + 1), edges, weights=weights)


def _are_all(arcs: Array, m: int) -> bool:
    return abs(2 * m - len(arcs)) in (0, np.count_nonzero(arcs[:, 0] == arcs[:, 1]))


def _read(document: Document) -> tuple[int, int, Array, Array, int]:
    """The counts of the header, the arcs, the line of each vertex that has one, and how many weights."""
    line = document.line_at(start := document.after_comments())
    if not (header := _HEADER.match(document.data, start)):
        raise document.error("expected the header of METIS: `VERTICES EDGES [FMT [NCON]]`", line)
    n = int(header["n"])
    check_order(document, n, line)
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
    weights = edge_weights * (len(arcs.array()) // 2) + weighted * seen
    return n, int(header["m"]), arcs.array(), numbers.array(), weights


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
        n, m, arcs, lines, _ = _read(document)
        # With loops, the edge list `3 3, 1 2, 1 3, 2 3` would pass.
        may_be_edges = (arcs[:, 0] == arcs[:, 1]).any() and len(arcs) == 2 * n
        if _are_all(arcs, m) and (m or len(lines) == n) and not may_be_edges and not _unanswered(arcs):
            return True
    return is_called_so
