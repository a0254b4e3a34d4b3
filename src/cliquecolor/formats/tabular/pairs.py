"""Edges as pairs that are joined by a dash, as in `1-2`, or that stand several to a line."""

import re

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.tabular.rows import is_cut
from cliquecolor.formats.text.document import Document, excerpt

_DASHED = r"\d++[ \t]*+(?:<->|--?>?)[ \t]*+\d++|\w++(?:<->|--?>?)\w++"
_DASHES = re.compile(rf"\s*+(?:(?:{_DASHED})(?:[\s,;]++|$))++")
_GROUPS = re.compile(r"\s*+(?:\d++ \d++(?:\s*+[,;]\s*+|\s\s++|\s*+$))++")
_NUMBERS = re.compile(r"[\d\s,;]+")
_WORD = re.compile(r"\w++")
_OTHER = re.compile(r"[^\w\s,;<>-]")


def resembles(lines: list[str], size: int | None) -> bool:
    """`size` is the number of edges, if that was announced."""
    widths = {len(_WORD.findall(line)) for line in lines}
    # Two pairs in every line are more likely an edge between names such as a-1, or "0 1".
    varies = widths != {4} or (len(lines) == 1 and not re.search(r"[^\W\d]", lines[0]))

    def all_match(pattern: re.Pattern[str]) -> bool:
        return all((pattern.match if is_cut(line) else pattern.fullmatch)(line) for line in lines)

    if not lines or all_match(_DASHES):
        return bool(lines) and varies
    if max(widths) < 4 or not all_match(_NUMBERS):
        return False
    if size is not None and len(lines) < size:
        return all(width % 2 == 0 for width in widths) or any(map(is_cut, lines))
    return varies and all_match(_GROUPS)


def parse(document: Document) -> Graph:
    builder = Builder(document)
    for number, line in document.lines():
        if line.lstrip()[:1] not in "#%":
            words = _WORD.findall(line)
            if len(words) % 2 or _OTHER.search(line):
                raise document.error(f"expected pairs of vertices, not {excerpt(line.strip())}", number)
            builder.ends.extend(map(builder.vertex, words))
    return builder.graph()
