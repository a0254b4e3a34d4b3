"""Tables that can be read as edges, but were more likely meant as something else."""

from itertools import filterfalse, islice

from cliquecolor.formats.tabular.header import Header
from cliquecolor.formats.tabular.rows import Row, is_number
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import NUMBER

_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def doubt_rows(document: Document, header: Header, rows: list[Row]) -> None:
    """Look at the first rows below the header."""
    if not rows:
        document.warn("there is a header, but no edge", document.last_line)
        return
    line, fields = rows[0]
    if all(row.fields[0].endswith(":") for row in rows) or (not header.fields and _list_each_other(rows)):
        raise document.error("this looks like a list of neighbors; write one edge a line", line)
    if all(_is_unclosed(row.fields[0]) for row in rows):
        raise document.error("the brackets would become part of the names; leave them out", line)
    if _are_bits(rows) or (header.guessed and _repeat_labels(header.fields or [], rows)):
        raise document.error("this looks like a matrix, but its labels or its shape do not fit one", line)
    words = [field for field in fields[max(header.columns) + 1 :] if field and not is_number(field)]
    ends = {field for row in rows for field in row.fields[: max(header.columns) + 1]}
    if not header.fields and (vertex := next((word for word in words if word in ends), None)):
        cause = f"{excerpt(vertex)} is a vertex, but stands past the two columns of the edges"
        raise document.error(f"{cause}; head these with source and target, and quote names with blanks", line)
    if words and not header.fields:
        document.warn(f"the first two columns were read as the edges, and {excerpt(words[0])} was not", line)


def _are_bits(rows: list[Row]) -> bool:
    """Whether all columns but one, and at least three, hold only 0 and 1."""
    columns = list(zip(*(row.fields for row in rows[1:]), strict=False))
    return len(rows) > 2 and 3 <= sum(set(column) <= {"0", "1"} for column in columns) == len(columns) - 1


def _repeat_labels(headings: list[str], rows: list[Row]) -> bool:
    """Whether rows begin with the headings, as in a matrix that has gained or lost a row or a column."""
    labeled = [row.fields for row in rows if row.fields[0] in headings[1:]]
    if all(is_number(fields[0]) for fields in labeled):  # as pandas numbers the rows and columns of any table
        return len(labeled) > 2 and all(set(fields[1:4]) <= {"0", "1"} for fields in labeled)
    return len({fields[0] for fields in labeled}) > 1


def _is_unclosed(field: str) -> bool:
    return field[:1] in _CLOSERS and _CLOSERS[field[0]] not in field


def _list_each_other(rows: list[Row]) -> bool:
    """Whether each row is a vertex and its neighbors, which in a regular graph would pass for columns."""
    neighbors = {row.fields[0]: set(row.filled[1:]) for row in rows}
    pairs = [(u, v) for u, listed in neighbors.items() for v in listed & neighbors.keys() - {u}]
    is_wide = len(neighbors) == len(rows) and all(len(listed) > 1 for listed in neighbors.values())
    return is_wide and len(pairs) > 5 and all(u in neighbors[v] for u, v in pairs)


def doubt_names(document: Document, names: list[str], has_comments: bool) -> None:
    """Look at the names of all the vertices."""
    words = list(islice(filterfalse(NUMBER.fullmatch, names), 4))
    if 0 < len(words) <= min(3, len(names) // 4):
        document.warn(f"{excerpt(words[0])} was read as a vertex, though the others are numbers")
    has_marks = has_comments and (b"#" in document.data or b"%" in document.data)
    marked = {name for name in names if name[:1] in "#%" and len(name) > 1} if has_marks else set()
    for number, line in document.lines() if marked else ():
        if len(pair := line.split()) > 1 and pair[0] in marked:
            raise document.error(
                f"{excerpt(pair[0])} starts a comment but is also a vertex; quote it", number
            )
