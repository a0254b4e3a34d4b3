"""Where the edges of a table begin, and in which columns: titles and headers."""

import re
from typing import NamedTuple

from cliquecolor.formats.rows import Row, is_number
from cliquecolor.formats.text import Document, excerpt

_NOUNS = r"(?:node|vertex|id|name|label|index|user)*"
_ENDS = [  # what the two columns are called, the surest first
    (re.compile(f"{_NOUNS}(?:{tail}){_NOUNS}"), re.compile(f"{_NOUNS}(?:{head}){_NOUNS}"))
    for tail, head in [
        ("source|src", "target|tgt|trg|dst|dest|destination"),
        ("from", "to"),
        ("origin|sender|tail|parent", "destination|dest|receiver|recipient|head|child"),
    ]
]
_NUMBERED = re.compile(r"(.*[^\W\d_])(?:[\W_]*1|[\W_]+a|(?<=...)(?-i:A))", re.IGNORECASE)
_NOT_AN_END = re.compile(r"|id|index|edge|edgeid|key|weight|value|type|label|date|time|timestamp|year")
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
            return tails[0], heads[0]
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
    places = (match.start() for match in field.finditer(document.data))
    data = document.data
    uses = (place for place in places if data[data.rfind(b"\n", 0, place) + 1] not in b"#%")
    return bool(name) and next(uses, None) is not None and next(uses, None) is not None


def count_titles(document: Document, rows: list[Row]) -> int:
    """How many rows at the top hold one field of text and nothing else."""
    for count, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        if len(row.filled) > 1 or is_number(row.fields[0]) or _recurs(document, row.fields[0]):
            return count
    return 0


def find_header(document: Document, rows: list[Row], delimited: bool) -> Header:
    """The header among the first rows of a table. Whatever had to be guessed is told in a warning."""
    for position, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        ends = named_ends(row.fields)
        if not ends or any(_may_be_edge(document, above, row) for above in rows[:position]):
            continue
        if delimited or _has_numbers(rows) or not any(_recurs(document, row.fields[end]) for end in ends):
            return Header(position + 1, ends, row.fields)
    titles = count_titles(document, rows)
    (line, fields), body = rows[titles], rows[titles + 1 :]
    if body and not any(_recurs(document, field) for field in fields[:2] if not is_number(field)):
        if ends := _numbered_ends(fields, body):
            return Header(titles + 1, ends, fields)
        if _differs_in_kind(fields, body) or not fields[0]:
            return Header(titles + 1, _guessed_ends(document, rows[titles], body, delimited), fields, True)
        if delimited and len(body) > 2 and not any(map(is_number, fields)):
            cause = "this row was read as an edge; if it is a header, call its columns source and target"
            document.warn(cause, line)
    if titles:
        document.warn(f"{excerpt(rows[0].fields[0])} was read as a title", rows[0].line)
    return Header(titles)


def _has_numbers(rows: list[Row]) -> bool:
    return all(map(is_number, rows[-1].fields))


def _may_be_edge(document: Document, row: Row, header: Row) -> bool:
    """Whether a row above a header is more than a title."""
    names = row.filled[:2]
    if len(names) == 2 and all(map(is_number, names)):
        return True
    return len(row.filled) == len(header.filled) and any(_recurs(document, name) for name in names)


def _differs_in_kind(fields: list[str], body: list[Row]) -> bool:
    """Whether a row of words stands above a column of numbers."""
    return not any(map(is_number, fields[:2])) and any(
        field
        and not is_number(field)
        and all(i < len(row.fields) and is_number(row.fields[i]) for row in body)
        for i, field in enumerate(fields[:20])
    )


def _guessed_ends(document: Document, header: Row, body: list[Row], delimited: bool) -> tuple[int, int]:
    names = header.fields[: len(body[0].fields)]
    columns = [i for i, name in enumerate(names) if not _NOT_AN_END.fullmatch(_plain(name))]
    if len(columns) < 2 or not (delimited or len(header.fields) == len(body[0].fields)):
        columns = [0, 1]
    cause = f"this row was read as a header, and columns {columns[0] + 1} and {columns[1] + 1} as the edges"
    document.warn(cause, header.line)
    return columns[0], columns[1]
