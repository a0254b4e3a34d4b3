"""GraphML and GEXF, which both list elements `node` and `edge` within one `graph`.

Vertices are named by their ids. A group is a vertex, and so is each node inside it. Namespaces are ignored,
no entity is expanded, and no outside file is loaded.
"""

import re
from collections.abc import Iterator
from xml.parsers import expat

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_NESTING, Builder, too_deep
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import by_color, fill, spelled

_OWN_ENTITY = re.compile(rb"&(?!#|(?:amp|lt|gt|quot|apos);)\w+;")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_ESCAPES |= {ord(character): f"&#{ord(character)};" for character in "\t\n\r"}


class _Walker:
    def __init__(self, document: Document) -> None:
        self.document, self.builder = document, Builder(document)
        self.colors: list[tuple[int, str, str]] = []  # a line, a vertex and its color
        self._path: list[str] = []  # the open elements
        self._open: dict[int, dict[str, str]] = {}  # their attributes, by depth
        self._meanings: dict[str, str] = {}  # of the keys
        self._graphs, self._direction = 0, ""
        data = document.data.lstrip()  # a declaration must come first
        self._skipped = document.line_at(len(document.data) - len(data)) - 1
        self._parser = parser = expat.ParserCreate("utf-8")  # whatever it declares, it is decoded by now
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self._path.pop()
        parser.CharacterDataHandler = self._text
        try:
            parser.Parse(data, True)
        except expat.ExpatError as error:
            cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
            raise document.error(cause, error.lineno + self._skipped) from None
        if not self._graphs:
            raise document.error("there is no <graph>", self._line)

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _doctype(self, name: str, system: str | None, public: str | None, has_definitions: bool) -> None:
        # After a DOCTYPE the parser would drop an unknown entity from a name without a word.
        if has_definitions or _OWN_ENTITY.search(self.document.data):
            raise self.document.error("XML that defines or uses entities of its own is not read", self._line)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, depth = name.rpartition(":")[2].lower(), len(self._path)
        if not depth and tag not in ("graphml", "gexf"):
            raise self.document.error(f"expected <graphml> or <gexf>, not <{name[:40]}>", self._line)
        if depth == MAX_NESTING:
            raise too_deep(self.document, self._line)
        if "data" not in self._path and "key" not in self._path:  # these may hold any XML
            try:
                self._enter(tag, attributes)
            except KeyError as error:
                raise self.document.error(f"this <{tag}> has no {error.args[0]}", self._line) from None
        self._path.append(tag)
        self._open[depth] = attributes

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.builder.declare(attributes["id"], self._line)
        elif tag == "edge":
            self.builder.edge(attributes["source"], attributes["target"])
            direction = attributes.get("directed", attributes.get("type", self._direction))
            self.builder.arcs += direction.lower() in ("directed", "true", "1")
            self.builder.weights += "weight" in attributes
        elif tag == "data":
            self.builder.weights += self._path[-1] == "edge" and self._meaning(attributes) == "weight"
        elif tag == "key" and "attr.name" in attributes:
            self._meanings[attributes.get("id", "")] = attributes["attr.name"]
        elif tag == "graph" and len(self._path) == 1:
            if self._graphs:
                raise self.document.error("a second <graph>; a file must hold one graph", self._line)
            self._graphs += 1
            self._direction = attributes.get("edgedefault", attributes.get("defaultedgetype", ""))
        elif tag in ("hyperedge", "locator"):
            raise self.document.error(f"a <{tag}> cannot be read as part of a simple graph", self._line)

    def _meaning(self, data: dict[str, str]) -> str:
        key = data.get("key", "")
        return self._meanings.get(key, key).lower()

    def _text(self, text: str) -> None:
        depth, color = len(self._path) - 1, text.strip()
        if color and self._path[-2:] == ["node", "data"] and self._meaning(self._open[depth]) == "color":
            self.colors.append((self._line, self._open[depth - 1].get("id", ""), color))


def parse(document: Document) -> Graph:
    return _Walker(document).builder.graph()


def parse_colors(document: Document) -> list[tuple[int, str, str]]:
    """The line, the name and the color of each vertex that has one."""
    return _Walker(document).colors


def write(graph: Graph, colors: Array | None = None) -> Iterator[str]:
    names = spelled(graph.names, lambda text: text.translate(_ESCAPES), _NOT_IN_XML)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    if colors is not None:
        kind = "string" if colors.dtype == object and any(isinstance(x, str) for x in colors) else "int"
        yield f'  <key id="color" for="node" attr.name="color" attr.type="{kind}"/>\n'
    yield '  <graph edgedefault="undirected">\n'
    contents = by_color(colors, graph.n, _colored, "/>")
    yield from fill('    <node id="%s"%s\n', names, contents)
    yield from fill('    <edge source="%s" target="%s"/>\n', names[graph.edges()])
    yield "  </graph>\n</graphml>\n"


def _colored(label: object, _: int) -> str:
    return f'><data key="color">{str(label).translate(_ESCAPES)}</data></node>'
