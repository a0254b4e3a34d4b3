"""Edges as pairs that are joined by a dash, as in `1-2`, or that stand several to a line."""

import re

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.text.document import Document, excerpt

_DASHED = r"\d++[ \t]*+(?:<->|--?>?)[ \t]*+\d++|\w++(?:<->|--?>?)\w++"
_DASHES = re.compile(rf"\s*+(?:(?:{_DASHED})(?:[\s,;]++|$))++")
_GROUPS = re.compile(r"\s*+(?:\d++ \d++(?:\s*+[,;]\s*+|\s\s++|\s*+$))++")
_WORD = re.compile(r"\w++")
_OTHER = re.compile(r"[^\w\s,;<>-]")


def resembles(lines: list[str], size: int | None) -> bool:
    """`size` is the number of edges, if that was announced."""
    widths = {len(_WORD.findall(line)) for line in lines}
    if lines and all(
        map(
            _DASHES.fullmatch,
            (line[: line.rfind(" ", 0, 1900)] if len(line) > 1900 else line for line in lines),
        )
    ):
        return widths != {4} or len(lines) == 1  # two such words a line are an edge between hyphenated names
    if not lines or max(widths) < 4 or not all(re.fullmatch(r"[\d\s,;]+", line) for line in lines):
        return False
    if size is not None and len(lines) < size:
        return all(width % 2 == 0 for width in widths) or max(map(len, lines)) > 1900
    return (
        (widths != {4} or len(lines) == 1)
        and all(map(_GROUPS.match, lines))
        and all(_GROUPS.fullmatch(line) or len(line) > 1900 for line in lines)
    )


def parse(document: Document) -> Graph:
    builder = Builder(document)
    for number, line in document.lines():
        if line.lstrip()[:1] not in "#%":
            words = _WORD.findall(line)
            if len(words) % 2 or _OTHER.search(line):
                raise document.error(f"expected pairs of vertices, not {excerpt(line.strip())}", number)
            builder.ends.extend(map(builder.vertex, words))
    return builder.graph()
