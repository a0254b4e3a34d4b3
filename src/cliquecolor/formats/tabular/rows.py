"""Text as rows of fields, which blanks or a delimiter separate."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import NUMBER, split

SAMPLE = 64  # rows that are looked at to tell how a table is laid out
READINGS = ("edgelist", "matrix", "sets", "hmetis", "neighbors")  # of rows with more than two columns
ARROWS = {"-", "--", "->", "<-", "<->", "-->", "=>"}

_SAMPLE_WIDTH = 2000
_DELIMITERS = "\t;,|"  # the earlier one is less likely to be part of a field
_ENCLOSED = re.compile(r'"(?:[^"\\]|\\.)*+"|\([^()]*+\)|\{[^{}]*+\}')
_TRAILING_COMMENT = re.compile(r"\s[#%]\s.*")
_TWO_NUMBERS = re.compile(r"\d++[ \t]++\d++(?:\s|$)")


class Row(NamedTuple):
    line: int
    fields: list[str]

    @property
    def filled(self) -> list[str]:
        """The fields, but for empty ones at the end."""
        size = len(self.fields)
        while size and not self.fields[size - 1]:
            size -= 1
        return self.fields[:size]


def is_number(field: str) -> bool:
    return bool(NUMBER.fullmatch(field))


def counts_up(labels: list[str]) -> bool:
    """Whether these are 0, 1, 2... or 1, 2, 3..."""
    return any(labels == [str(base + i) for i in range(len(labels))] for base in (0, 1))


def sample_lines(document: Document) -> list[str]:
    """The beginnings of the first lines that are neither blank nor comments."""
    return [line.strip(" \n")[:_SAMPLE_WIDTH] for _, line in islice(document.uncommented(), SAMPLE)]


def are_pairs(document: Document) -> bool:
    return all(len(line.split()) == 2 for line in sample_lines(document))


def is_cut(line: str) -> bool:
    """Whether a line of the sample may go on."""
    return len(line) >= _SAMPLE_WIDTH


def find_delimiter(lines: list[str], prefer_blanks: bool = False) -> str | None:
    """What separates the fields in most of these lines. None stands for blanks."""
    lines = [_TRAILING_COMMENT.sub("", _ENCLOSED.sub("x", line)) for line in lines]
    numeric = sum(bool(_TWO_NUMBERS.match(line)) for line in lines)
    if numeric == len(lines):
        has_gap = any("\t\t" in line for line in lines) and len({line.count("\t") for line in lines}) == 1
        return "\t" if has_gap else None
    votes = Counter(d for line in lines for d in _DELIMITERS if d in (line.strip() if d == "\t" else line))
    delimiter = max(_DELIMITERS, key=votes.__getitem__)
    if not votes[delimiter] or 2 * votes[delimiter] < len(lines):
        return ":" if re.fullmatch(r"[^\s:]*+:\S*+", "".join(lines)) else None
    if delimiter == "\t":  # among blanks, a tab is one more
        is_mixed = any("\t" not in line and len(line.split()) > 1 for line in lines[1:])
        is_plain = not any(len(x.split()) > 1 for line in lines if "\t" in line for x in line.split("\t"))
        return None if is_plain and (is_mixed or prefer_blanks) else delimiter
    # In `0,1 0,2`, the delimiter is inside two names.
    inside = re.compile(rf"(?:[^\s{delimiter}]++(?:[{delimiter}][^\s{delimiter}]++)++(?:\s++|$)){{2}}")
    are_names = prefer_blanks and all(map(inside.match, lines))
    return None if 2 * numeric > len(lines) or are_names else delimiter


def read_rows(document: Document, delimiter: str | None, has_edges: bool = True) -> Iterator[Row]:
    """The rows that are neither empty nor comments. Edges may have an arrow, and attributes."""
    if delimiter:
        return _delimited_rows(document, delimiter)
    lines = document.uncommented()
    rows = (Row(number, split(line, document.name, number, 1 + has_edges)) for number, line in lines)
    return _without_arrows(document, rows) if has_edges else rows


def _without_arrows(document: Document, rows: Iterator[Row]) -> Iterator[Row]:
    # Unless it is the second word wherever it stands, a dash is an empty entry.
    is_entry = any("-" in words[:1] + words[2:] for words in map(str.split, sample_lines(document)))
    arrows = ARROWS - {"-"} if is_entry else ARROWS
    for row in rows:
        if len(words := row.fields) > 2:
            if words[1] in arrows:
                del words[1]
            del words[next((i for i, word in enumerate(words[2:], 2) if word[:1] in "%{"), len(words)) :]
        yield row


def _delimited_rows(document: Document, delimiter: str) -> Iterator[Row]:
    # A row may begin with a name such as #tag, so a comment needs a blank after its mark, or no delimiter.
    comment = re.compile(rf"\s*+[#%]++(?:\s(?<!\t)|[^{delimiter}]*$)")
    padding = re.compile(rf'(?<=") +(?=[{delimiter}]|$)')
    number = 1  # where the next row begins

    def lines() -> Iterator[str]:
        for position, line in document.lines():
            if position == number and comment.match(line):
                yield ""
            else:
                yield padding.sub("", line) if '" ' in line else line

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for record in reader:
            fields = [field.strip() for field in record]
            if any(fields):
                yield Row(number, fields)
            number = reader.line_num + 1
    except csv.Error as error:
        raise document.error(f"a quoted field does not end properly ({error})", number) from None
