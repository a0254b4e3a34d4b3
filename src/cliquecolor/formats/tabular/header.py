"""Where the edges of a table begin, and in which columns: titles and headers."""

import re
from itertools import islice
from typing import NamedTuple

from cliquecolor.formats.tabular.rows import Row, counts_up, is_number
from cliquecolor.formats.text.document import Document, excerpt

_NOUNS = r"(?:node|vertex|id|name|label|index|user)*"
_ENDS = [  # what the two columns are called, the surest first
    (re.compile(f"{_NOUNS}(?:{tail}){_NOUNS}"), re.compile(f"{_NOUNS}(?:{head}){_NOUNS}"))
    for tail, head in [
        ("source|src", "target|tgt|trg|dst|dest|destination"),
        ("from|von", "to|nach"),
        ("origin|sender|tail|parent", "destination|dest|receiver|recipient|head|child"),
    ]
]
_NUMBERED = re.compile(r"(.*[^\W\d_])(?:[\W_]*1|[\W_]+a|(?<=...)(?-i:A))", re.IGNORECASE)
_CUSTOMARY = (["u", "v"], ["i", "j"], ["start", "end"])  # likely headings, but possible vertices
_PAIRED = (*_CUSTOMARY, ["a", "b"], ["x", "y"], ["0", "1"], ["v1", "v2"])  # once known to be headings
_NOT_AN_END = re.compile(
    r"|id|index|edge|edgeid|key|w|weight|value|cost|count|length|distance|score|rating"
    r"|type|label|date|time|timestamp|year"
)
_MISSING = {"na", "nan", "null", "none", "inf"}
_MAX_TITLE_ROWS = 20


class Header(NamedTuple):
    start: int  # how many rows come before the first edge
    columns: tuple[int, int] = (0, 1)
    fields: list[str] | None = None
    guessed: bool = False  # then the row may as well be a title


def _plain(field: str) -> str:
    return re.sub(r"[\W_]", "", field.lower())


def named_ends(fields: list[str]) -> tuple[int, int] | None:
    """The columns that a header calls source and target, or the like."""
    plain = [_plain(field) for field in fields]
    for patterns in _ENDS:
        tails, heads = ([i for i, name in enumerate(plain) if end.fullmatch(name)] for end in patterns)
        if tails and heads:
            named = [name.endswith(("name", "label")) for name in plain]  # ids tell vertices apart better
            return min(tails, key=named.__getitem__), min(heads, key=named.__getitem__)
    return None


def _numbered_ends(fields: list[str], body: list[Row]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or Gene A and Gene B, unless the vertices are called like that."""
    plain = [_plain(field) for field in fields]
    for i, field in enumerate(fields[:20]):
        if len(field) < 100 and (match := _NUMBERED.fullmatch(field)):
            stem = _plain(match[1])
            partner = stem + ("2" if field[-1] == "1" else "b")
            if partner in plain and not any(_plain(x).startswith(stem) for row in body for x in row.fields):
                return i, plain.index(partner)
    return None


def _recurs(document: Document, name: str) -> bool:
    """Whether a field is there twice in the file, as most vertices are and no heading is."""
    word = re.escape(name.encode())
    field = re.compile(word + rb"""(?![^\s,;|"'])(?<![^\s,;|"']""" + word + rb")")
    data, places = document.data, islice(field.finditer(document.data), _MAX_TITLE_ROWS)
    lines = (data.rfind(b"\n", 0, place.start()) + 1 for place in places)
    return bool(name) and sum(not data.startswith((b"# ", b"% "), line) for line in lines) > 1


def count_titles(document: Document, rows: list[Row]) -> int:
    """How many rows at the top hold one field of text and nothing else."""
    for count, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        words = list(filter(None, row.fields))
        if len(words) != 1 or is_number(words[0]) or _recurs(document, words[0]):
            return count
    return 0


def find_header(document: Document, rows: list[Row], delimited: bool) -> Header:
    """The header among the first rows of a table. Whatever had to be guessed is told in a warning."""
    header = _named_header(document, rows, delimited) or _other_header(document, rows, delimited)
    body, (tail, head) = rows[header.start :], header.columns
    width = len(header.fields or ()) + 1  # R and pandas number the rows in a column without a heading
    is_numbered = all(len(row.filled) == width for row in body) and counts_up([x.fields[0] for x in body])
    if header.fields and body and is_numbered:
        return header._replace(columns=(tail + 1, head + 1), fields=["", *header.fields])
    return header


def _named_header(document: Document, rows: list[Row], delimited: bool) -> Header | None:
    for position, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        ends = named_ends(row.fields)
        if not ends or any(_may_be_edge(document, above, row) for above in rows[:position]):
            continue
        has_numbers = all(map(is_number, rows[-1].fields))
        if delimited or has_numbers or not any(_recurs(document, row.fields[end]) for end in ends):
            if any(len(above.filled) == len(row.filled) for above in rows[:position]):
                document.warn("this row was read as a header, and the rows above it as titles", row.line)
            return Header(position + 1, ends, row.fields)
    return None


def _other_header(document: Document, rows: list[Row], delimited: bool) -> Header:
    """A first row that differs from the rest, or else no header."""
    titles = count_titles(document, rows)
    top, body = rows[titles], rows[titles + 1 :]
    used = sorted({i for row in rows[titles:] for i, field in enumerate(row.fields) if field})
    columns = (used[0], used[1]) if len(used) > 1 else (0, 1)
    first = [field for i, field in enumerate(top.fields) if i in columns]
    is_worded = bool(body) and not any(map(is_number, first))
    is_unique = bool(body) and not any(_recurs(document, field) for field in first if not is_number(field))
    if is_unique and (ends := _numbered_ends(top.fields, body)):
        return Header(titles + 1, ends, top.fields)
    is_marked = top.fields[0][:1] in ("#", "%") and not any("#" in row.fields[0] for row in body)
    if is_unique and is_worded and is_marked:
        return Header(titles + 1, columns)  # a comment that has the delimiter
    has_index = is_unique and first[:1] == [""] and len(top.filled) > 2  # as pandas writes it
    is_unnamed = first == ["0", "1"] and not any(is_number(x) for row in body for x in row.fields[:2])
    is_customary = is_unique and (is_unnamed or [_plain(field) for field in first] in _CUSTOMARY)
    if has_index or is_customary or (is_worded and _heads_numbers(top.fields, body, 0 if is_unique else 2)):
        return Header(titles + 1, _guessed_ends(document, top, body, delimited), top.fields, True)
    if is_worded and is_unique and delimited:
        _doubt_first_row(document, top, first, body)
    if titles:
        document.warn(f"{excerpt(''.join(rows[0].fields))} was read as a title", rows[0].line)
    return Header(titles, columns)


def _doubt_first_row(document: Document, top: Row, names: list[str], body: list[Row]) -> None:
    """Two words that occur nowhere else are a header, or an edge that touches no other."""
    ends = [field for row in body for field in row.filled[:2]]
    is_prose = all(len(name) > 1 and not any(map(str.isdigit, name)) for name in names)
    if is_prose and len(set(ends)) < len(ends):
        cause = "this row may be a header or an edge; call the columns source and target, in it or above it"
        raise document.error(cause, top.line)
    if is_prose or len(body) > 1:
        cause = "this row was read as an edge; if it is a header, call its columns source and target"
        document.warn(cause, top.line)


def _may_be_edge(document: Document, row: Row, header: Row) -> bool:
    """Whether a row above a header is more than a title."""
    names = row.filled[:2]
    if len(names) == 2 and all(map(is_number, names)):
        return True
    return len(row.filled) == len(header.filled) and any(_recurs(document, name) for name in names)


def _heads_numbers(fields: list[str], body: list[Row], start: int) -> bool:
    """Whether a word of this row, from a column on, stands above a column of numbers."""
    words = [i for i, x in enumerate(fields[:20]) if x and not is_number(x) and _plain(x) not in _MISSING]
    return any(all(i < len(row) and is_number(row[i]) for _, row in body) for i in words if i >= start)


def _guessed_ends(document: Document, header: Row, body: list[Row], delimited: bool) -> tuple[int, int]:
    names = header.fields[: len(body[0].fields)]
    columns = [i for i, name in enumerate(names) if not _NOT_AN_END.fullmatch(_plain(name))]
    if len(columns) < 2 and {"weight", "label"} & set(map(_plain, names[:2])):
        raise document.error("the header has no two columns for the ends of the edges", header.line)
    if len(columns) < 2 or not (delimited or len(header.fields) == len(body[0].fields)):
        columns = [0, 1]
    if delimited and len(columns) > 2 and [_plain(names[i]) for i in columns[:2]] not in _PAIRED:
        columns = [i for i in columns if not all(is_number(x) for row in body for x in row.fields[i : i + 1])]
        if len(columns) != 2:
            cause = "it is unclear which columns hold the edges; call them source and target"
            raise document.error(cause, header.line)
    cause = f"this row was read as a header, and columns {columns[0] + 1} and {columns[1] + 1} as the edges"
    document.warn(cause, header.line)
    return columns[0], columns[1]
