"""Which format a file has."""

import re

from cliquecolor.formats.text import Document


def detect(document: Document, hint: str | None) -> str:
    head = document.data[:65536]
    if match := re.search(rb"(?im)^[ \t]*p[ \t]+(\w+)[ \t]+\d+[ \t]+\d+", head):
        return "dimacs" if match[1].lower() in (b"edge", b"col") else "pace"
    if (
        re.match(rb"\s*(>>\w+6<<)?[:&]?[?-~]+\s*$", head.lstrip().partition(b"\n")[0])
        and hint != "expression"
    ):
        return "graph6"
    return hint or "edgelist"
