"""What stands around the rows of any layout: a title, counts, a table's rules, a mark that ends each line."""

import re
from itertools import islice

from cliquecolor.formats.tabular.header import named_ends
from cliquecolor.formats.tabular.rows import SAMPLE, counts_up, is_by_networkx, is_cut, sample_lines
from cliquecolor.formats.text.document import Document

DREADNAUT = r"(?:\s*+!.*+)*+[\s;]*+n=?(?P<n>\d{1,18})\s*+(?:\$=?(?P<base>\d{1,9})\s*+)?g(?=[\s\d;.])"
_SHOWG = re.compile(rb"(?m)^\s*+Graph \d++, order (\d{1,18})\.$")
_ORDER = r"(?i)\s*+(?:(?:n|nodes|vertices|order)\s*+[=:]\s*+)?(0|[1-9]\d{0,17})"
_COUNTS = re.compile(_ORDER + r"(?:[\s,;|]++(\d{1,18})(?:[\s,;|]++\d++)?)?\s*+")
_FIELD = re.compile(r"[^\s,;|:]++")
_PAIRS = re.compile(r"\s*+(?:\d++ \d++(?:  |[,;] ?)\d++ \d|\w++<?-+>?\w)")
_RULE = r"(?m)^(?=.*(?:[-=]{3}|\|:?-+:?\|))[-=+|: \t]++$|^```\w*+$"
_MOST_TITLES = 3


def without_preamble(document: Document) -> Document:
    """With all this left empty, and the counts as the `order` and the `size`."""
    lines = sample_lines(document := _without_marks(document))
    if title := _SHOWG.match(document.data):
        if second := _SHOWG.search(document.data, title.end()):
            cause = "a second graph begins here; for many, use graph6, and not what showg makes of it"
            raise document.error(cause, document.line_at(second.start(1)))
        return _counted(_blanked(document, 1)._replace(order=int(title[1])), lines[1:])
    titles = [line for line in lines if re.search(r"[^\W\d]", line) and not _COUNTS.fullmatch(line)]
    count, rest = len(titles), lines[len(titles) :]
    if not rest or not 0 < count <= _MOST_TITLES or titles != lines[:count]:
        return _counted(document, lines)
    below = _counted(_blanked(document, count), rest)
    is_header = any(named_ends(_FIELD.findall(line)) for line in titles)
    is_row = b"\n# GMT" in document.data[:999] or (below.order is None and _is_row(titles[-1], rest))
    return document if is_header or is_row else below


def _is_row(words: str, rest: list[str]) -> bool:
    """Whether a line of words above numbers may be a header, the labels of a matrix, or an edge."""
    size, widths = len(_FIELD.findall(words)), {len(_FIELD.findall(line)) for line in rest}
    is_prose = "\t" in rest[0] and re.fullmatch(r"\w+( \w+){2,}", words)
    are_columns = min(size, *widths) > 1 and (len(widths) == 1 or size >= max(widths))
    return are_columns and not is_prose and not re.search(r":|\d ?-", rest[0])


def _without_marks(document: Document) -> Document:
    data, lines = document.data, [line.rstrip() for line in sample_lines(document)]
    if any(re.match(_RULE, line) for line in lines):
        data = re.sub(_RULE.encode() + rb"|^[ \t]*+\||\|[ \t]*+$", b"", data)
    for mark in ";,." if re.search(r"\d\.", "".join(lines)) else ";,":
        # Titles and counts may lack the mark, and so may the last line.
        ended = "".join("1" if line.endswith(mark) and line.count(mark) == 1 else "0" for line in lines)
        if re.fullmatch("0{0,4}11+0?", ended) and 2 * ended.count("1") > len(lines):
            data = re.sub(rb"(?m)[%b][ \t]*+$" % mark.encode(), b"", data)
    return document._replace(data=data)


def _counted(document: Document, lines: list[str]) -> Document:
    """Without a line `n`, `n m`, or `n` and then `m`. An edge list decides on `n m` by itself."""
    counts = _COUNTS.fullmatch(lines[0]) if lines else None
    if not counts or (is_by_networkx(document) and lines[0].isdigit()):
        return document
    n, rows = int(counts[1]), [_FIELD.findall(line) or [""] for line in lines[1:]]
    are_bits = bool(rows) and not "".join(lines[1:]).strip("01 \t,;")
    if counts[2]:
        m, is_known = int(counts[2]), n == document.order and (not are_bits or len(rows) < 2)
        is_by_vertex = rows and (_is_by_vertex(n, rows, lines[-1]) or (are_bits and m > 1))
        if is_by_vertex and len(rows) == min(n, SAMPLE - 1) > 3:
            return _blanked(document, 1)._replace(order=n, size=None if m == n else m)
        if is_known or (rows and _PAIRS.match(lines[1])):
            return _blanked(document, 1)._replace(order=n, size=m)
        return document
    if document.order is not None or not rows or (n < 2 and len(rows) > 1):
        return document
    if are_bits:  # then the number may itself be a row of bits
        is_row = not lines[0].strip("01") and max(map(len, rows)) == 1 and len(lines) < min(n - 1, SAMPLE)
        return document if is_row else _blanked(document, 1)._replace(order=n)
    has_size = len(rows) > 1 and len(rows[0]) == 1 and _COUNTS.fullmatch(lines[1])
    ends = {x for row in rows[bool(has_size) :] if row[0].isdecimal() for x in row[:2] if x.isdecimal()}
    are_vertices = all(len(x) < 19 and int(x) <= n for x in ends)
    if not are_vertices and n not in (len(ends), len(rows)) and set(map(len, rows)) != {n}:
        return document
    if has_size and int(has_size[1]) >= len(rows) - 1:
        return _blanked(document, 2)._replace(order=n, size=int(has_size[1]))
    return _blanked(document, 1)._replace(order=n)


def _is_by_vertex(n: int, rows: list[list[str]], last: str) -> bool:
    """Whether these are the rows of a matrix or lists of neighbors, and so no edges."""
    widths = set(map(len, rows))
    are_lists = counts_up([row[0] for row in rows]) and (":" in last or not widths <= {2, 3})
    return widths == {n} or are_lists or is_cut(last)


def _blanked(document: Document, count: int) -> Document:
    """Without its first lines that are no comments. The others keep their numbers."""
    last, _ = list(islice(document.uncommented(), count))[-1]
    return document._replace(data=b"\n" * last + b"".join(document.data.split(b"\n", last)[last:]))
