"""The words and marks of the DOT language."""

import re

from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import Document, excerpt

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""(?:\s++|(?://|\#).*+|/\*(?s:.*?)\*/)*+
    (?: (?P<bare>[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?![{_LETTER}.]))
      | "(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)"
      | (?P<mark>--|->|[][{{}};,:=+<])
      | (?P<end>\Z)
      | (?P<stray>\S{{1,40}}) )""",
    re.VERBOSE | re.ASCII,
)
_ESCAPE = re.compile(r'\\(["\\])|\\\n')
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class Tokens:
    """A stream of tokens. `kind` is "id", "end", a keyword or a mark; `value` is the text of an id."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._text = document.text
        self._start = self._end = 0
        self._counted = (0, 1)  # an offset and its line
        self.kind = self.value = ""
        self.advance()

    @property
    def line(self) -> int:
        offset, line = self._counted
        self._counted = (self._start, line + self._text.count("\n", offset, self._start))
        return self._counted[1]

    def advance(self) -> None:
        match = _TOKEN.match(self._text, self._end)
        assert match and match.lastgroup  # the last two choices match whatever is left
        group, self.value = match.lastgroup, match[match.lastgroup]
        self._start, self._end = match.start(group), match.end()
        if group == "bare":
            self.kind = self.value.lower() if self.value.lower() in _KEYWORDS else "id"
        elif group == "quoted":
            self.kind, self.value = "id", _ESCAPE.sub(r"\1", self.value) if "\\" in self.value else self.value
        elif self.value == "<":
            self.kind, self.value = "id", self._html()
        else:
            self.kind = self.value if group == "mark" else group

    def _html(self) -> str:
        depth = 0
        for angle in _ANGLE.finditer(self._text, self._start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                self._end = angle.end()
                return self._text[self._start + 1 : angle.start()]
        raise self._document.error("a < is never closed", self.line)

    def accept(self, *kinds: str) -> bool:
        """Pass over the token if it is of one of these kinds."""
        found = self.kind in kinds
        if found:
            self.advance()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.error(f"`{kind}`")

    def identifier(self) -> str:
        """An id, whose parts may be joined by plus signs."""
        parts: list[str] = []
        while not parts or self.accept("+"):
            if self.kind != "id":
                raise self.error("a name, in quotes unless it is a word or a number")
            parts.append(self.value)
            self.advance()
        return "".join(parts)

    def error(self, expected: str) -> InputError:
        found = "the file ends; is it cut short?" if self.kind == "end" else f"found {excerpt(self.value)}"
        return self._document.error(f"expected {expected}, but {found}", self.line)
