"""A first line `n m` of an edge list: the numbers of vertices and edges, or just an edge?"""

from typing import NamedTuple

import numpy as np

from cliquecolor.core.arrays import Array, distinct
from cliquecolor.core.errors import InputError
from cliquecolor.formats.builder import check_order
from cliquecolor.formats.tabular.rows import is_number
from cliquecolor.formats.text.document import Document

_FEW = 4  # on so few vertices, an edge often equals the counts by chance


class Counts(NamedTuple):
    line: int
    n: int
    m: int

    def __str__(self) -> str:
        return f"{self.n} vertices and {self.m} edges"


def numbered_by(document: Document, counts: Counts, rest: Array) -> range | None:
    """The vertices 1..n or 0..n-1, if the line counts them and the rest of the edges."""
    line, n, m = counts
    base = min(int(rest.min(initial=1)), 1)
    if n < 2 or int(rest.max(initial=0)) - base >= n:
        return None
    if m == len(rest) or (2 * m == len(rest) and _is_symmetric(rest)):
        check_order(document, n, line)
        if m <= n + 1:
            _doubt(document, counts, rest, base)
        return range(base, base + n)
    is_short = n - 1 <= m <= n * (n - 1) // 2 and m > len(rest) > 1
    if is_short or (m > n + 1 and len(rest)):
        raise _miscounted(document, counts, len(rest))
    return None


def _doubt(document: Document, counts: Counts, rest: Array, base: int) -> None:
    """Counts that are small enough to be vertices. As a loop or a repeated edge they would add nothing."""
    line, n, m = counts
    if n == m or (np.sort(rest, axis=1) == sorted((n, m))).all(axis=1).any():
        return
    used = distinct(rest)
    fills_a_gap = len(used) < n and len(np.union1d(used, (n, m))) == max(n, m) + 1 - min(base, m)
    if fills_a_gap or (n <= _FEW and n in used and m in used):
        cause = f"this line may announce {counts}, or be an edge"
        raise document.error(f"{cause}; delete it in the first case, or else move it further down", line)
    _warn(document, counts)


def _warn(document: Document, counts: Counts) -> None:
    document.warn(f"this line was read as {counts}; if it is an edge, move it further down", counts.line)


def _miscounted(document: Document, counts: Counts, found: int) -> InputError:
    cause = f"this line seems to announce {counts}, but {found} follow; is the file cut short?"
    return document.error(f"{cause} If it is an edge, move it further down", counts.line)


def counts_others(document: Document, counts: Counts, rest: Array) -> bool:
    """Whether the line counts vertices that are numbered in some other way, such as 10, 20, 30."""
    if counts.m != len(rest):
        return False
    used = distinct(rest)
    if len(used) == counts.n and not np.isin((counts.n, counts.m), used).any():
        _warn(document, counts)
        return True
    if counts.m > used.max(initial=0):
        document.warn(f"this line was read as an edge, because the rest does not fit {counts}", counts.line)
    return False


def counts_names(document: Document, counts: Counts, edges: Array, names: list[str]) -> bool:
    """Whether the line, which is the first of these edges, counts vertices that have names."""
    own = len(np.setdiff1d(edges[0], edges[1:]))  # how many names only this line has
    n = len(names) - own
    if n > counts.n or all(map(is_number, names)):
        return False
    if counts.m == len(edges) - 1:
        document.warn(f"this line was read as counts; the edges name {n} vertices", counts.line)
        return True
    if sum(map(is_number, names)) == own:
        raise _miscounted(document, counts, len(edges) - 1)
    return False


def _is_symmetric(edges: Array) -> bool:
    return np.array_equal(edges[np.lexsort(edges.T)], edges[np.lexsort(edges.T[::-1])][:, ::-1])
