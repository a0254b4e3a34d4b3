"""Hypergraphs with the names of one set a line."""

import re
from collections.abc import Iterator

from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.core.containers import EVIDENCE, are_entries, forms
from cliquecolor.formats.builder import build_sets
from cliquecolor.formats.tabular.headings import heads_vertices
from cliquecolor.formats.tabular.rows import counts_up
from cliquecolor.formats.tabular.signs import check_names
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import natural, quote, spellings, split

_MARK = re.compile(rb"# (\d{1,18}) vertices in (\d{1,18}) sets\b.*\n?(?:# vertices:(.*))?")
_NUMBERS = re.compile(r"\d++(?:(?:, ?\d++)++|(?: ++\d++)++)")
_JOINED = re.compile(r".*[,;|].*|\d++(?: ++\d++)++")


def read(table: Table) -> Primal:
    if mark := _MARK.match(table.whole.data):
        return _as_we_write(table.whole, mark)
    document = table.document._replace(sure=False)  # to name this format is no way to settle a doubt
    rows = [_names(row.fields, table.delimiter) for row in table.body()]
    if not rows:
        raise document.error("there are only comments or a header, and no set", document.last_line)
    graph, line = build_sets(document, rows), next(table.body()).line
    _check_top(table, rows, graph, line)
    has_counts = len(rows[0]) == 2 < len(rows) and str(len(rows) - 1) in rows[0]
    if cause := _odd_columns(rows[has_counts:EVIDENCE]):
        raise document.error(f"{cause}; list just the vertices, or put each set in braces", line)
    for name in filter(_JOINED.fullmatch, map(str, graph.names)):
        if f'"{name}"'.encode() not in document.data or (table.delimiter and _NUMBERS.fullmatch(name)):
            line = next(row.line for row in table.body() if name in row.fields)
            raise document.error(f"{excerpt(name)} may be one name or several; use one separator", line)
    if table.delimiter or b'"' not in document.data:  # among blanks, quotes make any text a name
        check_names(document, graph, table.delimiter and "sets")
    return graph


def _names(fields: list[str], delimiter: str | None) -> list[str]:
    """A row of numbers may have another separator than the rest."""
    names = list(filter(None, fields)) if delimiter else fields
    is_joined = len(names) == 1 or names[0].endswith(",")
    return re.findall(r"\d+", text) if is_joined and _NUMBERS.fullmatch(text := " ".join(names)) else names


def _check_top(table: Table, rows: list[list[str]], graph: Primal, line: int) -> None:
    """Look for a first row that was taken for what it may not be: a header, or a set."""
    document, top, size = table.document, rows[0], len(rows) - 1
    table.check_titles()
    if header := table.header:
        if table.delimiter:
            is_sure = len(forms(header.filled)) == 1 and all(map(heads_vertices, header.filled))
        else:  # it may be a title too
            is_sure = isinstance(graph.names[0], int)
        if not is_sure or any(graph.find(field) is not None for field in header.filled):
            cause = "this row may not head just vertices; list only those, without a header"
            raise document.error(cause, header.line)
    is_by_pandas = table.delimiter and top[0] == "0" and counts_up(top) and graph.enough[0] == 2 and size > 2
    if table.may_have_header() or is_by_pandas:
        raise document.error("this row may be a header or a set; put # before it, or move it down", line)
    counts = [int(x) for x in top] if len(top) < 4 and None not in map(natural, top) else []
    if counts and size > 1 and counts[2:] in ([], [0], [1], [10], [11]):  # the codes of hMETIS
        order, (m, n) = len({name for row in rows[1:] for name in row}), (2 * counts)[:2]
        other = n if size in (m, m + n * (len(counts) == 3)) else m if size == n else 0
        is_set = counts == sorted(set(counts))  # as sets are written
        if counts == [order] or other == order or (other > order and not is_set):
            raise document.error("this line may be a set or counts; if counts, delete it", line, "hmetis")


def _odd_columns(rows: list[list[str]]) -> str | None:
    """Why the first or the last word of the rows, or all of them, may be no vertices."""
    firsts, lasts = [row[0] for row in rows], {row[-1] for row in rows}
    others, inner = {x for row in rows for x in row[1:]}, {x for row in rows for x in row[:-1]}
    is_repeated = any(row[0] in row[1:] for row in rows)
    if are_entries(rows):
        return "the lines repeat a value, as those of an incidence matrix do"
    if not others and len(firsts[0]) > 1 and (len(rows) > 1 or not firsts[0].isalnum()):
        return f"no line has two vertices, and {excerpt(firsts[0])} may stand for several"
    if not others or len(rows) < 3:
        return None
    if firsts == [str(len(row) - 1) for row in rows] and set(firsts) != {"1"}:
        return "the first number of each line may be its size"
    is_counter = counts_up([re.sub(r"\D", "", x) for x in firsts])
    is_apart = others.isdisjoint(firsts[-2:]) and len(rows) > 3 and max(map(len, rows)) > 2
    is_unlike = len(set(firsts)) in (1, len(rows)) and forms(firsts).isdisjoint(forms(others))
    if is_unlike or (is_counter and (is_repeated or is_apart)):
        return "the first word of each line may be its label or its number"
    ends_with_zero = sum(row[-1] == "0" for row in rows) > 1 and "0" not in inner
    is_ended = ends_with_zero or ("-1" in lasts and "-2" not in inner | lasts)
    if is_ended or (any(re.match(r"\d*\.\d", x) for x in lasts) and "." not in "".join(inner)):
        return "the last number of a line may be its weight, or mark its end"
    return None


def _as_we_write(document: Document, mark: re.Match[bytes]) -> Primal:
    """Sets or a witness. No line can pass for a title or a header, and no name is odd."""
    rows = [split(line, document.name, number) for number, line in document.uncommented()]
    graph = build_sets(document, rows, split((mark[3] or b"").decode(), document.name, 2))
    if len(rows) < int(mark[2]) or graph.n < int(mark[1]):
        raise document.miscounted(f"there are only {graph.n} vertices in {len(rows)} sets")
    return graph


def write(graph: Primal) -> Iterator[str]:
    words = list(map(quote, spellings(graph.names)))
    yield f"# {graph.n} vertices in {graph.size} sets\n"
    if (graph.enough == 1).any():  # a vertex is in no set
        yield f"# vertices: {' '.join(words)}\n"
    yield "".join(" ".join(map(words.__getitem__, members)) + "\n" for members in graph.sets.tolist())
