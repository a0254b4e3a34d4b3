"""Edges as pairs that are joined by a dash, as in `1-2`, or that stand several to a line."""

import re

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.tabular.rows import is_cut
from cliquecolor.formats.tabular.table import Table
from cliquecolor.formats.text.document import excerpt

_DASHED = r"\d++[ \t]*+(?:<->|--?>?)[ \t]*+\d++|\w++(?:<->|--?>?)\w++"
_DASHES = re.compile(rf"\s*+(?:(?:{_DASHED})(?:[\s,;]++|$))++")
_GROUPS = re.compile(r"\s*+(?:\d++ \d++(?:\s*+[,;]\s*+|\s\s++|\s*+$))++")
_NUMBERS = re.compile(r"[\d\s,;]+")
_WORD = re.compile(r"\w++")
_OTHER = re.compile(r"[^\w\s,;<>-]")


def fits(table: Table) -> bool:
    lines, size = table.lines, table.document.size or 0
    widths = set(counts := [len(_WORD.findall(line)) for line in lines])
    # Two pairs in every line are more likely an edge between names such as a-1, or "0 1".
    varies = widths != {4} or (len(lines) == 1 and not re.search(r"[^\W\d]", lines[0]))

    def all_match(pattern: re.Pattern[str]) -> bool:
        return all((pattern.match if is_cut(line) else pattern.fullmatch)(line) for line in lines)

    are_ends = widths == {size} or (len(lines) == 2 and is_cut(lines[1]))  # the tails, and then the heads
    # Below the number of edges, pairs need not be set apart.
    is_counted = len(lines) < size and sum(counts) <= 2 * size and not are_ends
    is_counted = is_counted and all_match(_NUMBERS) and (not any(w % 2 for w in widths) or is_cut(lines[0]))
    are_groups = max(widths, default=0) > 2 and (is_counted or (varies and all_match(_GROUPS)))
    return bool(lines) and (are_groups or (varies and all_match(_DASHES)))


def read(table: Table) -> Graph:
    builder = Builder(document := table.document)
    for number, line in document.uncommented():
        words = _WORD.findall(line)
        if len(words) % 2 or _OTHER.search(line):
            raise document.error(f"expected pairs of vertices, not {excerpt(line.strip())}", number)
        builder.ends.extend(map(builder.vertex, words))
    return builder.graph()
