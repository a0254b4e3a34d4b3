"""DOT, the language of Graphviz. Ports are dropped, and a subgraph as an end stands for all its vertices."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_NESTING, Builder, too_deep
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.words import by_color, fill, spelled

MAX_IMPLIED_EDGES = 20_000_000  # between subgraphs, where a short file can stand for very many

_COLOR = "clique_color"  # `color` would be the color of the outline
_NOT_IN_DOT = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff]")
_GOLDEN_RATIO = 0.618034  # successive multiples spread evenly over the hues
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


class _Tokens:
    """A stream of tokens. `kind` is "id", "end", a keyword or a mark; `value` is the text of an id."""

    def __init__(self, document: Document) -> None:
        self.document = document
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
        raise self.document.error("a < is never closed", self.line)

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
        return self.document.error(f"expected {expected}, but {found}", self.line)


class _Scope:
    """The graph or a subgraph. Opening a name again adds to what it had."""

    def __init__(self) -> None:
        self.members: set[int] = set()
        self.children: dict[str, _Scope] = {}
        self.chain: list[Collection[int]] = []  # the ends in the statement being read


class _Parser(_Tokens):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.builder = Builder(document)
        self.colors: list[tuple[int, int, str]] = []  # a line, a vertex and its color
        self.scopes = [_Scope()]
        self.implied = 0
        self.accept("strict")
        if not (directed := self.accept("digraph")):
            self.expect("graph")
        if self.kind == "id":
            self.identifier()
        self.expect("{")
        while self.scopes:
            self._step()
        self.accept(";")
        if self.kind != "end":
            raise self.error("the file to end after one graph")
        self.builder.arcs = directed * len(self.builder.ends) // 2

    def _step(self) -> None:
        """Read a statement up to its end, its next edge operator, or a brace."""
        if self.kind in ("subgraph", "{"):
            self._open()
        elif self.scopes[-1].chain:
            self._continue(self._vertices(self.identifier()))
        elif self.accept("}"):
            closed = self.scopes.pop()
            if self.scopes:
                self._continue(closed.members)
        elif self.accept("graph", "node", "edge"):
            if self.kind != "[":
                raise self.error("`[` after a keyword")
            self._attributes()
        elif not self.accept(";"):
            name = self.identifier()
            if self.accept("="):
                self.identifier()
            else:
                self._continue(self._vertices(name))

    def _open(self) -> None:
        scope = _Scope()
        if self.accept("subgraph") and self.kind == "id":
            scope = self.scopes[-1].children.setdefault(self.identifier(), scope)
        self.expect("{")
        self.scopes.append(scope)
        if len(self.scopes) > MAX_NESTING:
            raise too_deep(self.document, self.line)

    def _vertices(self, name: str) -> list[int]:
        """The vertex that was just named, and any that follow it after commas."""
        vertices = []
        while True:
            vertices.append(v := self.builder.vertex(name))
            for scope in self.scopes[1:]:
                scope.members.add(v)
            while self.accept(":"):
                self.identifier()
            if not self.accept(","):
                return vertices
            name = self.identifier()

    def _continue(self, end: Collection[int]) -> None:
        """Add an end to the statement, and finish the statement unless an edge operator follows."""
        chain = self.scopes[-1].chain
        chain.append(end)
        if self.accept("--", "->"):
            return
        attributes = self._attributes()
        before = len(self.builder.ends)
        for tails, heads in pairwise(chain):
            self._join(tails, heads)
        if "weight" in attributes:
            self.builder.weights += (len(self.builder.ends) - before) // 2
        if len(chain) == 1 and isinstance(end, list) and _COLOR in attributes:
            self.colors += [(self.line, v, attributes[_COLOR]) for v in end]
        chain.clear()

    def _join(self, tails: Collection[int], heads: Collection[int]) -> None:
        size = len(tails) * len(heads)
        if size == 1:
            self.builder.ends.extend((*tails, *heads))
        elif size:
            self.implied += size
            if self.implied > MAX_IMPLIED_EDGES:
                cause = f"the edges between subgraphs are over the limit of {MAX_IMPLIED_EDGES:,}"
                raise self.document.error(cause, self.line)
            grid = np.meshgrid(np.fromiter(tails, np.int32), np.fromiter(heads, np.int32), copy=False)
            self.builder.ends.frombytes(np.stack(grid, axis=-1).tobytes())

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.identifier()
                attributes[key] = self.identifier() if self.accept("=") else "true"
                self.accept(",", ";")
        return attributes


def parse(document: Document) -> Graph:
    return _Parser(document).builder.graph()


def parse_colors(document: Document) -> list[tuple[int, str, str]]:
    """The line, the name and the color of each vertex that has one."""
    parser = _Parser(document)
    names = list(parser.builder.numbers)
    return [(line, names[v], color) for line, v, color in parser.colors]


def write(graph: Graph, colors: Array | None = None) -> Iterator[str]:
    names = spelled(graph.names, _escaped, _NOT_IN_DOT)
    yield "graph {\n"
    yield from fill('  "%s"%s;\n', names, by_color(colors, graph.n, _filled, ""))
    yield from fill('  "%s" -- "%s";\n', names[graph.edges()])
    yield "}\n"


def _escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace('"', '\\"')


def _filled(label: object, number: int) -> str:
    color = label if isinstance(label, int) else f'"{_escaped(str(label))}"'
    hue = number % 1000 * _GOLDEN_RATIO % 1
    return f' [{_COLOR}={color}, style=filled, fillcolor="{hue:.3f} 0.450 1.000"]'
