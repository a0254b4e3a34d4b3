"""A first line `n m` of an edge list: the numbers of vertices and edges, or just an edge?"""

import enum

import numpy as np

from cliquecolor.core.arrays import Array, distinct
from cliquecolor.core.containers import fold
from cliquecolor.formats.tabular.columns import Ends
from cliquecolor.formats.tabular.rows import Row, is_number
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import natural

_FEW = 4  # on so few vertices, an edge often equals the counts by chance


class _Line(enum.Enum):
    """What the line is, with what the user is told."""

    EDGE = None
    COUNTS = ""
    WEIGHTED = "the third number here was read as a weight, not as a neighbor or a count"
    LIKELY_EDGE = "this line was read as an edge, but may hold counts; if it does, delete it"
    LIKELY_COUNTS = "this line was read as counts, {said}; if it is an edge, move it further down"
    EITHER = "this line may announce {said}, or be an edge; delete it, or else move it further down"
    MISCOUNTED = "this line seems to announce {said}, but {found}; if it is an edge, move it further down"


def announced_order(document: Document, head: list[Row], ends: Ends, delimited: bool) -> int | None:
    """The number of vertices, if the first row is counts. It may have a third number, such as of colors."""
    fields, rest = head[0].filled, ends.edges[1:]
    n, m = natural(fields[0]), natural(fields[1])
    if n is None or m is None or len(fields) > 3:
        return None
    has_third, is_unlike = len(fields) == 3, len(head) > 1 and len(head[1].filled) != len(fields)
    if has_third and not is_unlike and not m == len(rest) > n:
        line = _Line.EDGE
    elif ends.names is not None:
        line = _above_names(n, m, ends.edges, ends.names)
    else:
        line = _above_numbers(n, m, rest, delimited or has_third or len(head[-1].fields) > 4)
    if has_third and line is _Line.COUNTS:
        line = _Line.LIKELY_COUNTS
    elif has_third and line is _Line.EDGE:
        line = _Line.WEIGHTED if is_unlike else _Line.LIKELY_EDGE if m == len(rest) > 2 and n > 3 else line
    if line.value:
        found = f"{len(rest)} follow" + ", as if the file were cut short" * (len(rest) < m)
        cause = line.value.format(said=f"{n} vertices and {m} edges", found=found)
        if line in (_Line.EITHER, _Line.MISCOUNTED):
            raise document.error(cause, head[0].line)
        document.warn(cause, head[0].line)
    return n if line in (_Line.COUNTS, _Line.LIKELY_COUNTS) else None


def _above_names(n: int, m: int, edges: Array, names: list[str]) -> _Line:
    own, numbers = len(np.setdiff1d(edges[0], edges[1:])), sum(map(is_number, names))  # only it has its own
    if len(names) - own > n or numbers == len(names):
        return _Line.EDGE
    return _Line.LIKELY_COUNTS if m == len(edges) - 1 else _Line.MISCOUNTED if numbers == own else _Line.EDGE


def _above_numbers(n: int, m: int, rest: Array, are_rare: bool) -> _Line:
    """Counts `are_rare` in some kinds of files, such as CSV. There a doubt is a warning, and no refusal."""
    base, top, size = min(int(rest.min(initial=1)), 1), int(rest.max(initial=0)), len(rest)
    fits = n > 1 and top < base + n
    if fits and (m == size or (2 * m == size and len(fold(rest)[0]) == m)):
        if m > n + 1:  # as an edge, it would have a vertex past the others
            return _Line.COUNTS
        if n == m or (np.sort(rest, axis=1) == sorted((n, m))).all(axis=1).any():  # a loop, or a repeat
            return _Line.LIKELY_COUNTS if are_rare else _Line.COUNTS
        used = distinct(rest)
        fills_a_gap = len(used) < n and len(np.union1d(used, (n, m))) == max(n, m) + 1 - min(base, m)
        if are_rare and (size < 3 or (n in used and m in used)):
            return _Line.EDGE if size < 3 else _Line.LIKELY_EDGE
        is_likely_edge = fills_a_gap or (n <= _FEW and n in used and m in used)
        return _Line.EITHER if is_likely_edge and not are_rare else _Line.LIKELY_COUNTS
    if m == size and len(used := distinct(rest)) == n and n not in used and m not in used:  # as 10, 20, 30
        return _Line.LIKELY_COUNTS
    is_short = n - 1 <= m <= n * (n - 1) // 2 and m > size > 1
    if fits and not are_rare and (is_short or (m > n + 1 and size)):
        return _Line.MISCOUNTED
    # They may be swapped, or count just a part: there may be a line for each vertex, or a second graph.
    has_part = _FEW < n <= m < size and min(rest[:m].max(), rest[-m:].max()) <= n
    is_near = has_part or (size in (n, m) and size > top)
    return _Line.LIKELY_EDGE if is_near else _Line.EDGE
