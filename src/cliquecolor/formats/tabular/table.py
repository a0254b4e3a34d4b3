"""A text as all layouts see it. What stands above its rows is judged here: titles, counts and a header."""

import re
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import chain, islice, takewhile

import numpy as np

from cliquecolor.core.arrays import Array, distinct
from cliquecolor.core.containers import fold, forms
from cliquecolor.formats.tabular import headings
from cliquecolor.formats.tabular.rows import (
    READINGS,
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
from cliquecolor.formats.text.words import natural

NETWORKX = re.compile(rb"#.*\n# GMT.*\n#")  # how its lists of neighbors begin
DREADNAUT = r"(?:\s*+!.*+)*+[\s;]*+n=?(?P<n>\d{1,18})\s*+(?:\$=?(?P<base>\d{1,9})\s*+)?g(?=[\s\d;.])"

_SHOWG = re.compile(rb"(?m)^\s*+Graph \d++, order (\d{1,18})\.$")
_SEPARATOR = re.compile(rb'(?i)"?sep=([\t;,|])"?[\t;,|]*+\n')  # for Excel
_ORDER = r"(?i)\s*+(?:(?:n|nodes|vertices|order)\s*+[=:]\s*+)?(0|[1-9]\d{0,17})"
_COUNTS = re.compile(_ORDER + r"(?:[\s,;|]++(\d{1,18})(?:[\s,;|]++\d++)?)?[\s,;|]*+")
_PROBLEM = re.compile(r"p\s+[a-z]+(?:\s+\d+){2,}\s*")
_FIELD = re.compile(r"[^\s,;|:]++")
_LETTER = re.compile(r"[^\W\d]")
_PAIRS = re.compile(r"\s*+(?:\d++ \d++(?:  |[,;] ?)\d++ \d|\w++<?-+>?\w)")
_RULE = r"(?m)^(?=.*(?:[-=]{3}|\|:?-+:?\|))[-=+|: \t]++$|^```\w*+$"
_MOST_TITLES = 20
_FEW = 20  # on so few vertices, an edge may equal the counts by chance


class Table:
    """`whole` still has its titles and its counts. `document` has those as its `order` and its `size`."""

    def __init__(self, whole: Document, called: str | None) -> None:
        """`called` is the format that the user or the extension names, which may settle the delimiter."""
        self.notes: list[tuple[str, int | None]] = []
        self.whole, self.called = whole._replace(notes=self.notes), called
        declared = _SEPARATOR.match(whole.data)
        document = _without_marks(_blanked(self.whole, bool(declared)))
        document, self._titles = _without_titles(document)
        self.document = document = document if called == "sets" else _without_counts(document)
        self.lines, is_table = sample_lines(document), called in ("csv", "tsv")
        shown = self.lines or document.text.splitlines()[: SAMPLE * is_table]  # every name may begin with #
        self.delimiter = declared[1].decode() if declared else find_delimiter(shown, called == "edgelist")
        if is_table and not self.delimiter and all("\t" in line for line in shown):
            self.delimiter = "\t"

    def rows(self) -> Iterator[Row]:
        return read_rows(self.document, self.delimiter, has_edges=self.called != "sets")

    def body(self) -> Iterator[Row]:
        """The rows below the header, if there is one."""
        return islice(self.rows(), bool(self.header), None)

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), SAMPLE))

    @cached_property
    def header(self) -> Row | None:
        """The first row, if it is surely no vertices."""
        if not self.head or self.whole.data.startswith(b"# Nodes:") or NETWORKX.match(self.whole.data):
            return None
        top, *body = self.head
        first = [field for field in top.fields if field][:2]
        is_new = not any(_recurs(self.document, field) for field in first if not is_number(field))
        if headings.named_ends(top.fields):
            return top if is_new or self.delimiter or all(map(is_number, self.head[-1].fields)) else None
        for i, field in enumerate(top.fields[:20] if body and not any(map(is_number, first)) else ()):
            is_word = _LETTER.match(field) and field.lower() not in headings.MISSING
            heads_numbers = {is_number(x) for row in body for x in row.fields[i : i + 1] if x} == {True}
            if is_word and heads_numbers and (is_new or i > 1) and not _recurs(self.document, field):
                return top
        return top if body and is_new and headings.are_usual(top.fields, body) else None

    def may_have_header(self, width: int | None = None) -> bool:
        """Whether the first row, though taken for vertices, stands apart. Rows have `width` vertices."""
        if self.header or len(self.head) < 2:
            return False
        names, *rows = ([field for field in row.fields[:width] if field] for row in self.head)
        if any(not _LETTER.search(name) or _recurs(self.document, name) for name in names):
            return False
        others = list(chain(*rows))
        is_prose = self.delimiter and all(map(_is_prose, names)) and len(set(others)) < len(others)
        return bool(is_prose) or not forms(names) <= forms(others)

    def check_titles(self) -> None:
        """Where a row may hold just one vertex, a title must differ from the names."""
        known = forms(field for row in self.head for field in row.filled)
        is_open = self.called == "sets" and not (self.delimiter or known <= {"0"})
        for number, line in self._titles:
            if len(title := _cells(line, self.delimiter)) == 1 and (is_open or forms(title) <= known):
                cause = f"{excerpt(title[0])} may be a title or a vertex; put # before it, or move it down"
                raise self.document.error(cause, number)


def _cells(line: str, delimiter: str | None) -> list[str]:
    return [cell for part in line.split(delimiter) if (cell := part.strip().strip('"'))]


def _is_prose(text: str) -> bool:
    return len(text) > 1 and bool(_LETTER.search(text)) and (" " in text or not any(map(str.isdigit, text)))


def _recurs(document: Document, name: str) -> bool:
    """Whether a field is there twice in the file, as most vertices are and no heading is."""
    word = re.escape(name.encode())
    field = re.compile(word + rb"""(?![^\s,;|:"'])(?<![^\s,;|:"']""" + word + rb")")
    data, places = document.data, islice(field.finditer(document.data), _MOST_TITLES)
    lines = (data.rfind(b"\n", 0, place.start()) + 1 for place in places)
    return sum(not data.startswith((b"# ", b"% "), line) for line in lines) > 1


def _blanked(document: Document, count: int) -> Document:
    """Without its first lines that are no comments. The others keep their numbers."""
    last = max((number for number, _ in islice(document.uncommented(), count)), default=0)
    return document._replace(data=b"\n" * last + b"".join(document.data.split(b"\n", last)[last:]))


def _without_marks(document: Document) -> Document:
    """Without the rules of a table, and a mark that ends each line."""
    data, lines = document.data, [line.rstrip() for line in sample_lines(document)]
    if any(re.match(_RULE, line) for line in lines):
        data = re.sub(_RULE.encode() + rb"|^[ \t]*+\||\|[ \t]*+$", b"", data)
    for mark in ";,.":
        # Titles and counts may lack the mark, and so may the last line.
        ended = "".join("1" if line.endswith(mark) and line.count(mark) == 1 else "0" for line in lines)
        if re.fullmatch("0{0,4}11+0?", ended) and 2 * ended.count("1") > len(lines):
            data = re.sub(rb"(?m)[%b][ \t]*+$" % mark.encode(), b"", data)
    return document._replace(data=data)


def _without_titles(document: Document) -> tuple[Document, list[tuple[int, str]]]:
    """The rest, and the titles with their lines."""
    if showg := _SHOWG.match(document.data):
        if second := _SHOWG.search(document.data, showg.end()):
            cause = "a second graph begins here; for many, use graph6, and not what showg makes of it"
            raise document.error(cause, document.line_at(second.start(1)))
        return _blanked(document, 1)._replace(order=int(showg[1])), []
    lines = [] if NETWORKX.match(document.data) else sample_lines(document)
    if problem := next(filter(_PROBLEM.fullmatch, lines), None):
        raise document.error(f"{excerpt(problem)} begins another format; save it as PACE or hMETIS", 1, "hs")
    count = _count_titles(document, lines)
    return _blanked(document, count), list(islice(document.uncommented(), count))


def _count_titles(document: Document, lines: list[str]) -> int:
    """A title stands above a named header, or is words above numbers, or is alone in its row."""
    delimiter = find_delimiter(lines)
    rows = [_cells(line, delimiter) for line in lines[:_MOST_TITLES]]
    for count, row in enumerate(rows):
        if headings.named_ends(row):
            return count
        if len(row) > 1 and (all(map(is_number, row[:2])) or any(_recurs(document, x) for x in row[:2])):
            break
    count = len(list(takewhile(partial(_is_text, document), lines[:4])))
    are_numbers = not any(_LETTER.search(line) and not _COUNTS.fullmatch(line) for line in lines[count:])
    if count and are_numbers and any(map(_FIELD.search, lines[count:])):
        if not _may_be_row(lines[count - 1], lines[count:]):
            return count
        if len(rows[count - 1]) not in map(len, rows[: count - 1]):  # the last is a header
            return count - 1
    if all(":" in line for line in lines):  # a vertex without neighbors is alone too
        return 0
    are_lone = (len(row) < 2 and all(_is_prose(x) and not _recurs(document, x) for x in row) for row in rows)
    return next((count for count, is_lone in enumerate(are_lone) if not is_lone), 0)


def _is_text(document: Document, line: str) -> bool:
    fields = _FIELD.findall(line)
    words = list(filter(_LETTER.search, fields))
    is_worded = 2 * len(words) >= len(fields) and len("".join(words)) != 1 and not _COUNTS.fullmatch(line)
    return is_worded and not (words and all(_recurs(document, word) for word in words[:2]))


def _may_be_row(words: str, rest: list[str]) -> bool:
    """Whether a line of words above numbers may be a header, the labels of a matrix, or an edge."""
    size, widths = len(_FIELD.findall(words)), {len(_FIELD.findall(line)) for line in rest} - {0}
    is_prose = re.search(r"[\t,;|]", rest[0]) and re.fullmatch(r"\w+( \w+)+[\t,;|]*", words)
    are_columns = min(size, *widths) > 1 and (len(widths) == 1 or size >= max(widths))
    return are_columns and not is_prose and not re.search(r":|\d ?-", rest[0])


def _without_counts(document: Document) -> Document:
    """Without a line `n`, or `n` and then `m`, or `n m` above rows that are no edges."""
    lines = sample_lines(document)
    counts = _COUNTS.fullmatch(lines[0]) if lines else None
    is_by_networkx = NETWORKX.match(document.data) or document.name.endswith(".adjlist")
    if not counts or (is_by_networkx and lines[0].isdigit()):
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


def order_above_edges(table: Table, top: Row, edges: Array, names: list[str] | None) -> int | None:
    """The number of vertices, if the first of the edges is really counts: `n m`, or `n m k`."""
    counts, rest, size = list(map(natural, top.filled)), edges[1:], len(edges) - 1
    if None in counts or len(counts) > 3 or not size:
        return None
    n, m, is_unlike = int(top.fields[0]), int(top.fields[1]), len(counts) != len(table.head[-1].filled)
    are_words = names is not None and not any(is_number(names[v]) for v in rest[:SAMPLE].flat)
    is_rare = (len(counts) == 3 and not m == size >= n) or (table.delimiter and size < 3)
    if is_rare and not (is_unlike or are_words):
        return None
    most = len(distinct(rest)) if names else int(rest.max()) + (int(rest.min()) == 0)  # vertices at least
    fits, advice = most <= n > 1, "if it is an edge, move it further down"
    if fits and (m == size or (2 * m == size and len(fold(rest)[0]) == m)):
        if is_unlike or are_words or not (names or _may_be_edge(n, m, rest)):
            return n
        raise table.document.error(f"this line may be counts to delete, or be an edge; {advice}", top.line)
    if not names and m == size and len(used := distinct(rest)) == n and n not in used and m not in used:
        return n  # the vertices are 10, 20, 30
    is_short = n - 1 <= m <= n * (n - 1) // 2 and m > size > 1 and not table.delimiter
    is_miscounted = fits and (is_short or m > n + 1 or are_words)
    cause = f"this line may hold counts, though not of the vertices and the {size} rows below"
    if is_miscounted or (n == size > 3 and m >= most) or size == m > most + 1:
        cause += ", as if the file were cut short" * (n != size < m and not is_unlike)
        raise table.document.error(f"{cause}; {advice}", top.line, "hmetis")
    if is_unlike:
        table.document.doubt(cause, top.line, *READINGS)
    return None


def _may_be_edge(n: int, m: int, rest: Array) -> bool:
    """Whether counts that fit the edges below them would also fit in among those."""
    if m > n + 1 or n == m or (np.sort(rest, axis=1) == sorted((n, m))).all(axis=1).any():
        return False  # it would have a vertex past the others, or be a loop or a repeat
    used = distinct(rest)
    if len(used) < n:
        return len(np.union1d(used, (n, m))) == max(n, m) + 1 - min(int(used[0]), 1, m)  # it fills a gap
    is_in_step = not (rest[:, 0] < rest[:, 1]).all() and (n <= _FEW or m in rest[0])
    return m in used and (is_in_step or (n <= 4 and n in used))
