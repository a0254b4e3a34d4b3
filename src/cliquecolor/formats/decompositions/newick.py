"""Rooted branch decompositions in the Newick format, with vertex names at the leaves: `((1,2),(3,4));`

Branch lengths, names of inner nodes and [comments] are skipped. A node with more than two children becomes
a caterpillar over them, from left to right. An underscore stays an underscore.
"""

import re
from collections.abc import Iterator

import numpy as np

from cliquecolor.core.errors import InputError
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.formats.text.words import spellings

_BARE = r"[^\s()\[\]',:;]+"
_TOKEN = re.compile(
    rf"(?P<skip>\s+|\[[^\]]*+\])|(?P<name>{_BARE}|'(?:[^']++|'')*+')|(?P<length>:\s*(?:{_BARE})?)|(?P<mark>.)"
)
_NOT_IN_NEWICK = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff]")  # it has no escapes
_STRAY = {"'": "a quote is never closed", "[": "a comment is never closed", "]": "a ] closes no comment"}


class _Parser:
    """Until the number of leaves is known, merge i is the node ~i."""

    def __init__(self, text: str, source: str | None) -> None:
        self.text, self.source = text, source
        self.tokens: Iterator[re.Match[str]] = (t for t in _TOKEN.finditer(text) if t.lastgroup != "skip")
        self.names: list[str] = []
        self.merges: list[tuple[int, int]] = []
        self.kind: str | None = None
        self.token, self.position = "", 0
        self.advance()

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.kind, self.token = (match.lastgroup, match[0]) if match else (None, "")
        self.position = match.start() if match else self.position

    def error(self, expected: str) -> InputError:
        found = repr(self.token[:40]) if self.token else "the end"
        cause = _STRAY.get(self.token, f"expected {expected} in the Newick tree, but found {found}")
        return InputError(cause, self.source, self.text.count("\n", 0, self.position) + 1)

    def leaf(self) -> int:
        if self.kind != "name":
            raise self.error("a vertex name")
        self.names.append(self.token[1:-1].replace("''", "'") if self.token[0] == "'" else self.token)
        self.advance()
        return len(self.names) - 1

    def skip_length(self) -> None:
        if self.kind == "length":
            try:
                float(self.token[1:])
            except ValueError:
                raise self.error("a number as a branch length") from None
            self.advance()

    def tree(self) -> None:
        unclosed: list[int | None] = []  # for each open parenthesis, its children so far as one node
        while True:
            while self.token == "(":
                unclosed.append(None)
                self.advance()
            node = self.leaf()
            while True:
                self.skip_length()
                if not unclosed:
                    return
                if (earlier := unclosed.pop()) is not None:
                    self.merges.append((earlier, node))
                    node = -len(self.merges)
                if self.token != ")":
                    break
                self.advance()
                if self.kind == "name":
                    self.advance()
            if self.token != ",":
                raise self.error("a comma or )")
            unclosed.append(node)
            self.advance()


def parse(text: str, source: str | None = None) -> BranchDecomposition:
    parser = _Parser(text, source)
    if parser.token != ";":
        parser.tree()
    if parser.token == ";":
        parser.advance()
    if parser.token:
        raise parser.error("the end")
    merges = np.array(parser.merges, np.int32).reshape(-1, 2)
    merges[merges < 0] = len(parser.names) + ~merges[merges < 0]
    return BranchDecomposition(parser.names, merges, source)


def _quoted(text: str) -> str:
    # Other programs read a bare underscore as a space. A lone leaf must not pass for another kind of file.
    is_bare = re.fullmatch(_BARE, text) and "_" not in text and not text.startswith(("BZh", "#", "%"))
    return text if is_bare else "'" + text.replace("'", "''") + "'"


def dumps(decomposition: BranchDecomposition) -> str:
    n, merges = len(decomposition.names), decomposition.merges.tolist()
    names, pieces = spellings(decomposition.names, _NOT_IN_NEWICK), []
    pending: list[int | str] = [";\n", 2 * n - 2] if n else [";\n"]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item < n:
            pieces.append(_quoted(names[item]))
        else:
            r, s = merges[item - n]
            pending += [")", s, ",", r, "("]
    return "".join(pieces)
