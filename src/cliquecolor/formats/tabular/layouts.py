"""Text that is no plain table: a title or counts above it, and the layouts that would pass for edges."""

import re
from itertools import islice

from cliquecolor.formats.tabular import matrix, neighbors, pairs
from cliquecolor.formats.tabular.header import named_ends
from cliquecolor.formats.tabular.rows import sample_lines
from cliquecolor.formats.text.document import Document

_SHOWG = re.compile(rb"(?m)^\s*+Graph \d++, order (\d{1,18})\.$")
_COUNTS = re.compile(r"\s*+(0|[1-9]\d{0,17})(?:\s++(\d{1,18}))?\s*+")
_LETTER = re.compile(r"[^\W\d]")
_MOST_TITLES = 3


def layout(document: Document, lines: list[str]) -> str | None:
    """The format, if the first lines show one of these."""
    if matrix.is_compact(lines, document.order):
        return "matrix"
    if pairs.resembles(lines, document.size):
        return "pairs"
    return "neighbors" if neighbors.resembles(document, lines) else None


def without_preamble(document: Document) -> Document:
    """With a title and lines of counts left empty, and those counts as the `order` and the `size`."""
    lines = sample_lines(document)
    if title := _SHOWG.match(document.data):
        if second := _SHOWG.search(document.data, title.end()):
            cause = "a second graph begins here; for many, use graph6, and not what showg makes of it"
            raise document.error(cause, document.line_at(second.start(1)))
        return _counted(_blanked(document, 1)._replace(order=int(title[1])), lines[1:])
    titles = next((i for i, line in enumerate(lines) if not _LETTER.search(line)), 0)
    is_header = any(named_ends(re.split(r"[\s,;|]+", line)) for line in lines[:titles])
    if 0 < titles <= _MOST_TITLES and not is_header and not any(map(_LETTER.search, lines[titles:])):
        below = _counted(_blanked(document, titles), lines[titles:])
        return below if below.order is not None or layout(below, lines[titles:]) else document
    return _counted(document, lines)


def _counted(document: Document, lines: list[str]) -> Document:
    """A line `n`, perhaps with a line `m`; or `n m` if the title, or pairs that share lines, confirm it."""
    counts = _COUNTS.fullmatch(lines[0]) if lines else None
    if not counts or matrix.is_compact(lines, document.order):
        return document
    n, rest = int(counts[1]), [line.replace(",", " ").split() for line in lines[1:]]
    if counts[2]:
        m = int(counts[2])
        shares = len(rest) < m and 2 * m >= sum(map(len, rest)) and pairs.resembles(lines[1:], m)
        shares = shares and all(
            "  " in line.strip() or "-" in line or len(rest) == 1 for line in lines[1:-1] or lines[1:]
        )
        return _blanked(document, 1)._replace(order=n, size=m) if n == document.order or shares else document
    ends = [
        int(word)
        for row in rest
        if len(row) != n
        for word in row[:2]
        if word.isascii() and word.isdigit() and len(word) < 19
    ]
    has_size = len(rest) > 1 and len(rest[0]) == 1 and len(rest[1]) in (2, 3) and _COUNTS.fullmatch(lines[1])
    fits = max(ends[bool(has_size) :], default=0) <= n or matrix.is_compact(lines[1:], n)
    if (
        document.order is not None
        or not fits
        or not rest
        or (n < 2 and len(rest) > 1)
        or neighbors.is_by_networkx(document)
    ):
        return document
    if has_size and not matrix.is_compact(lines[1:], n) and int(lines[1]) >= len(rest) - 1:
        return _blanked(document, 2)._replace(order=n, size=int(lines[1]))
    return _blanked(document, 1)._replace(order=n)


def _blanked(document: Document, count: int) -> Document:
    """Without its first lines that are no comments. The others keep their numbers."""
    numbers = (number for number, line in document.lines() if line.lstrip()[:1] not in "#%")
    last = list(islice(numbers, count))[-1]
    return document._replace(data=b"\n" * last + b"".join(document.data.split(b"\n", last)[last:]))
