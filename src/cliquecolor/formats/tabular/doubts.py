"""Tables that can be read as edges, but were more likely meant as something else."""

import re
from itertools import filterfalse, islice

from cliquecolor.formats.tabular.header import Header
from cliquecolor.formats.tabular.rows import Row, counts_up, is_number
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import NUMBER

_NUMBERS = re.compile(r"\d++(?:[,;| ] ?\d++)++")
_HOLDS_MORE = re.compile(r"(?m)^\d++(?:[,;| ] ?\d++)++$|^[^()\[\]{}\n]*+[()\[\]{}][^()\[\]{}\n]*+$")
_TAGGED = re.compile(rb"(?m)^#\w\S*+[ \t]++(\S++)(?:[ \t]++\{.*)?$")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def doubt_rows(document: Document, header: Header, rows: list[Row]) -> None:
    """Look at the first rows below the header."""
    if not rows:
        document.warn("there is a header, but no edge", document.last_line)
        return
    line, fields = rows[0]
    if len(rows) == 1 and not header.fields and (len(rows[0].filled) > 4 or not fields[0]):
        document.doubt(
            "this one long line would give one edge; is it the labels of a matrix, or a list?", line
        )
    if not header.fields and (filler := _filler(rows)):
        document.doubt(f"these look like rows of neighbors, padded with {filler}; take that out", line)
    if (
        not header.fields
        and len(rows) > 3
        and len(fields) > 2
        and counts_up([row.fields[0] for row in rows])
        and fields[2].isdigit()
    ):
        document.warn("the first column was read as vertices, but may just count the rows", line)
    if fields == ["0", "1"] and not header.fields and _is_pandas(document):
        document.warn("the row 0,1 was read as an edge, but may be the header that pandas writes", line)
    if all(_is_unclosed(row.fields[0]) for row in rows):
        document.doubt("the brackets would become part of the names; leave them out", line)
    if _are_bits(rows) or (header.guessed and _repeat_labels(header.fields or [], rows)):
        document.doubt("this looks like a matrix, but its labels or its shape do not fit one", line)
    words = [field for field in fields[max(header.columns) + 1 :] if field and not is_number(field)]
    ends = {field for row in rows for field in row.fields[: max(header.columns) + 1]}
    if not header.fields and (vertex := next((word for word in words if word in ends), None)):
        cause = f"{excerpt(vertex)} is a vertex, but stands past the two columns of the edges"
        document.doubt(f"{cause}; head these with source and target, and quote names with blanks", line)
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


def _filler(rows: list[Row]) -> str | None:
    """A number far from the others that only ends rows, and in some row fills more than one place."""
    numbers = [[int(x) for x in row.fields if re.fullmatch(r"-?[0-9]{1,18}", x)] for row in rows]
    if any(len(found) != len(row.fields) for found, row in zip(numbers, rows, strict=True)):
        return None
    for filler in {row[-1] for row in numbers if len(row) > 2 and row[-1] == row[-2]}:
        others = [x for row in numbers for x in row if x != filler]
        is_far = bool(others) and (filler < 0 or filler > 10 * max(others) + 10)
        if is_far and all(set(row[row.index(filler) :]) == {filler} for row in numbers if filler in row):
            return str(filler)
    return None


def _is_pandas(document: Document) -> bool:
    data = document.data
    return (
        data.startswith(b"0,1\n")
        and data.count(b"\n") > 3
        and b"\n0," not in data
        and not re.search(rb",0$", data[: 1 << 16], re.MULTILINE)
    )


def doubt_matrix(document: Document, rows: list[Row]) -> None:
    """Look at a table before its header is sought."""
    if rows and not rows[0].fields[0] and _repeat_labels(rows[0].fields, rows[1:]):
        document.doubt("this looks like a matrix, but its labels or its shape do not fit one", rows[1].line)


def doubt_names(document: Document, names: list[str], has_comments: bool) -> None:
    """Look at the names of all the vertices."""
    words = list(islice(filterfalse(NUMBER.fullmatch, names), 4))
    if 0 < len(words) <= min(3, len(names) // 4):
        document.warn(f"{excerpt(words[0])} was read as a vertex, though the others are numbers")
    if (
        odd := [name for name in names if _HOLDS_MORE.search(name)]
        if _HOLDS_MORE.search("\n".join(names))
        else []
    ):
        is_plain = len(odd) < len(names) and all(map(is_number, set(names).difference(odd)))
        cause = f"{excerpt(odd[0])} would be one vertex, but holds a bracket or a list"
        if is_plain or (4 * len(odd) > len(names) and not _NUMBERS.fullmatch(odd[0])):
            document.doubt(f"{cause}; if it is one, use --format edgelist")
    if has_comments and names and (tagged := _TAGGED.search(document.data)) and tagged[1].decode() in names:
        number = document.line_at(tagged.start())
        document.warn(
            "this line was skipped as a comment, but looks like an edge; if it is, quote the name", number
        )
    has_marks = has_comments and (b"#" in document.data or b"%" in document.data)
    marked = {name for name in names if name[:1] in "#%" and len(name) > 1} if has_marks else set()
    for number, line in document.lines() if marked else ():
        if len(pair := line.split()) > 1 and pair[0] in marked:
            document.doubt(f"{excerpt(pair[0])} starts a comment but is also a vertex; quote it", number)
