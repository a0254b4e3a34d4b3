"""Signs that a reading has not accounted for every word: in the columns that it drops, and in its names."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain, filterfalse, islice

from cliquecolor.core.errors import option
from cliquecolor.core.graph import Graph
from cliquecolor.formats.tabular.header import Header
from cliquecolor.formats.tabular.rows import Row, counts_up, is_number
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import NUMBER

_NAMES = 2000  # that are looked at
_LEFTOVER = re.compile(
    r"""\t | ^[,;:|=] | [,;:|=]$ | ^[-<>=~]++$ | ^[-*]\s        # a separator, or a bullet
    | \s(?:->|--|:)\s | :[^:\s]*\s[^:]*: | \)[,;|]\(            # a list
    | ^[^()\[\]{}]*+[()\[\]{}][^()\[\]{}]*+$ | ^<[^>]*$ | ^\{(?:\}|'\w+':)  # half a bracket; attributes""",
    re.VERBOSE,
)
_PUNCTUATION = re.compile(r"""(?:\s*+(?:[,;:|=()\[\]{}'"]|<?--?>|--|\.$))++\s*+""")
_KEYWORD = re.compile(r"(?i)(?:nodes|vertices|edges|total):?|[nm]=\d++|//")


def check_dropped(document: Document, header: Header, rows: list[Row]) -> None:
    """Look at the columns of the first rows that are not the ends of the edges, and have no sure heading."""
    line, columns = rows[0].line, list(zip(*(row.fields for row in rows), strict=False))
    dropped = [column for i, column in enumerate(columns) if i not in header.columns and any(column)]
    if not dropped or len(columns) <= max(header.columns):
        return
    tails, heads = (columns[i] for i in header.columns)
    shared = [x for x in chain(*dropped) if x in tails or x in heads]
    marks = {x for x, _ in Counter(chain(*columns)).most_common(3)} if len(columns) > 4 else {"0", "1"}
    if len(rows) > 2 and sum(set(column[1:]) <= marks for column in columns) >= max(len(columns) - 1, 3):
        document.doubt("this looks like a matrix, but its labels or its shape do not fit one", line)
    # A column of marks, times or weights may have pushed one end of the edges aside.
    is_pushed = _forms(tails).isdisjoint(_forms(heads)) and _forms(tails + heads) & _forms(dropped[0])
    are_words, many = not all(map(is_number, shared)), 2 * len(set(shared))
    is_vertex = are_words or (is_pushed and many > min(len(set(tails)), len(set(heads))))
    if (are_words and many > len(rows)) if header.fields else (is_vertex and len(rows) > 1):
        cause = f"{excerpt(shared[0])} is a vertex, but stands outside the two columns of the edges"
        document.doubt(f"{cause}; head these with source and target, and quote names with blanks", line)
    if header.fields:
        return
    if len(columns) > 4 and (len(rows) == 1 or (len(rows) == 2 and shared)):
        document.doubt("one long line would give just one edge; write one edge a line", line)
    fillers = (x for x in shared if x in columns[-1] and (x == "-1" or len(x) > max(map(len, tails)) + 2))
    if "".join(tails).isdigit() and (filler := next(fillers, None)):
        document.doubt(f"these look like rows of neighbors, padded with {filler}; take that out", line)
    third, is_wide = dropped[0][0], len(dropped) > 2 or (len(dropped) > 1 and len(set(shared)) > 1)
    if is_wide or is_pushed or not is_number(third or "0"):
        document.warn(f"the first two columns were read as the edges, and {excerpt(third)} was not", line)
    elif third.isdigit() and len(set(dropped[0])) > 1 and counts_up(list(tails)):
        document.warn("the first column was read as vertices, but may just count the rows", line)
    elif len(set(shared)) > 2 and all(len(set(row.fields)) == len(row.fields) for row in rows):
        advice = f"use {option('format', 'sets')}, or under the header of hMETIS call the file .hgr"
        document.warn(f"the third column was read as weights; if it has vertices, {advice}", line)


def _forms(fields: Iterable[str]) -> set[str]:
    """What tells words from numbers, and small numbers from dates, times and fractions."""
    return {re.sub(r"\d{1,7}", "0", x) if x[:1].isdigit() else "word" for x in fields}


def check_names(document: Document, graph: Graph) -> None:
    """Look for names that hold the file's own punctuation or keywords, or that are unlike the others."""
    if not graph.n or not isinstance(graph.names[0], str) or document.data.startswith(b"# Nodes:"):  # ours
        return
    names = list(map(str, graph.names))
    words = list(islice(filterfalse(NUMBER.fullmatch, names), 4))
    known = dict.fromkeys(names[:_NAMES] + words)

    def is_odd(name: str) -> bool:
        first, *rest = list(filter(None, _PUNCTUATION.split(name))) or [name]
        first, *rest = (name.split() or [name]) if first == name else (first, *rest)
        is_vertex = first != name and (first in known or name != f"{first}." in known)
        are_known = all(x in known or (is_number(x) and f"{first} " not in name) for x in rest)
        return (is_vertex and are_known) or bool(_LEFTOVER.search(name))

    if odd := list(filter(is_odd, known)):
        cause = f"{excerpt(odd[0])} holds punctuation or a list, but would be one vertex"
        line = document.line_at(place) if (place := document.data.find(odd[0].encode())) >= 0 else None
        if all(map(str.isdigit, known.keys() - odd)) or 4 * len(odd) > max(len(known), 4):
            document.doubt(cause, line)
        elif len(known) < 20 and not document.sure:
            document.warn(cause.replace("would be one", "was read as one"), line)
    outer = (v for v in (*range(min(graph.n, 4)), *range(graph.n)[-2:]) if graph.degrees[v] < 2)
    if 0 < len(words) <= min(3, len(names) // 4):
        document.warn(f"{excerpt(words[0])} was read as a vertex, though the others are numbers")
    elif keyword := next(filter(_KEYWORD.fullmatch, map(names.__getitem__, outer)), None):
        document.warn(f"{excerpt(keyword)} was read as a vertex; if its line is no edge, delete it")
