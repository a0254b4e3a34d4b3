"""Signs that a reading has not accounted for every word: in the columns that it drops, and in its names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain, filterfalse, islice

import numpy as np

from cliquecolor.core.containers import forms, may_be_vertices
from cliquecolor.core.graph import Graph
from cliquecolor.formats.tabular.headings import MISSING
from cliquecolor.formats.tabular.rows import READINGS, Row, is_number
from cliquecolor.formats.text.document import Document, excerpt

_NAMES = 2000  # that are looked at
_LEFTOVER = re.compile(
    r"""\t | ^[,;:|=] | [,;:|=]$ | ^[-<>=~]++$ | ^[-*]\s        # a separator, or a bullet
    | \s(?:->|--|:)\s | :[^:\s]*\s[^:]*: | [):][,;|]?\( | [:=]\d*\.\d  # a list, or a weight
    | ^[^()\[\]{}]*+[()\[\]{}][^()\[\]{}]*+$ | ^<[^>]*$ | ^\{(?:\}|'\w+':)  # half a bracket; attributes""",
    re.VERBOSE,
)
_PUNCTUATION = re.compile(r"""(?:\s*+(?:[,;:|=()\[\]{}'"]|<?--?>|--|\.$))++\s*+""")
_KEYWORD = re.compile(r"(?i)(?:nodes|vertices|edges|total):?|[nm]=\d++|//")
_WHOLE_NUMBER = re.compile(r"[-+]?[0-9]{1,100}(?:\.0*|(?:\.[0-9]*)?[eE]\+[0-9]{2})?")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\ufeff"))


def check_shape(document: Document, rows: list[Row]) -> None:
    """Look for a matrix, in rows without a header."""
    line, columns = rows[0].line, list(zip(*(row.fields for row in rows), strict=False))
    width, entries = len(columns), list(chain(*columns))
    marks = {x for x, _ in Counter(entries).most_common(3)} if width > 4 else {"0", "1"}
    is_marked = len(rows) > 2 and sum(set(column[1:]) <= marks for column in columns) >= max(width - 1, 3)
    is_hollow = len(rows) == width > 2 and all(row.fields[i] == "0" for i, row in enumerate(rows))
    if len(rows) < 3 and width > 4 - all(map(str.isdigit, entries)):
        document.doubt("one long line would give just one edge; write one edge a line", line)
    if is_marked or is_hollow or (width > 4 and len(rows) <= width + 1):
        document.doubt("this looks like a matrix, but may be edges with further columns", line, *READINGS)


def check_dropped(document: Document, ends: list[Sequence[str]], column: Sequence[str], line: int) -> None:
    """Look for vertices in a column beside the two that were taken for the ends of the edges."""
    (tails, heads), (first, second), third = ends, map(set, ends), set(column)
    below = slice(len(tails) > 3, None)  # the first row may be counts
    numbers = [int(x) for x in tails[below] if x.isdecimal() and len(x) < 19]
    is_counter = len(numbers) > 2 and set(np.diff(numbers)) == {1} and heads[:-1] != tails[1:]
    is_first_aside = is_counter or len(first) == 1 or 2 * len(first & (second | third)) < len(first)
    is_second_aside = second.isdisjoint(first | third) and not first.isdisjoint(third)
    is_link = len(second) == 1 < len(tails) and forms(third) <= forms(first) - forms(second)  # as in `a to b`
    stays = tails if is_second_aside else heads
    if is_link or ((is_first_aside or is_second_aside) and may_be_vertices(column[below], stays[below])):
        cause = "the edges may stand beside row numbers, times or marks; if so, head them source and target"
        document.doubt(cause, line, *READINGS * all(map(str.isdecimal, first | second | third)))
    if may_be_vertices(column, tails, heads):
        document.doubt(f"the column of {excerpt(column[0])} may hold weights, or vertices", line, *READINGS)
    longest = max(map(len, first))
    if numbers and (fillers := [x for x in second & third if x == "-1" or len(x) > longest + 2]):
        document.doubt(f"these look like rows of neighbors, padded with {min(fillers)}; take that out", line)


def check_names(document: Document, graph: Graph, format: str | None = None) -> None:
    """Look for names that are none. With a `format` that takes them as they are, for lookalikes too."""
    if not graph.n or not isinstance(graph.names[0], str):
        return
    names = list(map(str, graph.names))
    words = list(islice(filterfalse(is_number, names), 4))

    def doubt(name: str, cause: str, *formats: str) -> None:
        place = document.data.find(name.encode())
        document.doubt(f"{excerpt(name)} {cause}", document.line_at(place) if place >= 0 else None, *formats)

    if odd := _punctuated(dict.fromkeys(names[:_NAMES] + words)):
        doubt(odd, "holds punctuation or a list, but would be one vertex")
    are_few = 0 < len(words) <= min(3, len(names) // 4)
    for name in words if are_few else filter(_KEYWORD.fullmatch, names[:4] + names[-2:]):
        if graph.enough[names.index(name)] < 3 or name.lower() in MISSING:
            doubt(name, "is unlike the other vertices; if it is none, delete its line")
    if format and (pair := _lookalikes(names)):
        doubt(pair[1], f"and {excerpt(pair[0])} may be two vertices; if one, spell them alike", format)


def _punctuated(known: dict[str, None]) -> str | None:
    """A name that holds the file's own punctuation. One among many words may well do so."""

    def is_odd(name: str) -> bool:
        first, *rest = list(filter(None, _PUNCTUATION.split(name))) or [name]
        first, *rest = (name.split() or [name]) if first == name else (first, *rest)
        is_vertex = first != name and (first in known or name != f"{first}." in known)
        are_known = all(x in known or (is_number(x) and f"{first} " not in name) for x in rest)
        return (is_vertex and (are_known or ":" in name)) or bool(_LEFTOVER.search(name))

    odd = list(filter(is_odd, known))
    are_many = 4 * len(odd) > len(known) or len(known) < 20 or all(map(str.isdigit, known.keys() - odd))
    return next((name for name in odd if are_many or name[0] == "{"), None)


def _lookalikes(names: list[str]) -> tuple[str, str] | None:
    """Names such as 01 and 1, or Bob and BOB."""
    is_plain = all(map(str.isascii, names)) and not any(map(_WHOLE_NUMBER.fullmatch, names))
    hashes = np.fromiter(map(hash, map(str.lower if is_plain else _likeness, names)), np.int64, len(names))
    seen: dict[object, str] = {}
    for name in () if np.diff(np.sort(hashes)).all() else names:  # far leaner than a set of the names
        if (other := seen.setdefault(_likeness(name), name)) != name:
            return other, name
    return None


def _likeness(name: str) -> object:
    if not name.isascii():
        name = " ".join(unicodedata.normalize("NFKC", name).translate(_INVISIBLE).split())
    if _WHOLE_NUMBER.fullmatch(name):
        return Decimal(name)
    return name.lower() if len(name) > 1 else name
