"""GraphML. Vertices are named by their ids. A group is a vertex, and so is each node inside it."""

import re
from collections.abc import Iterator

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.formats.graphs.xml_text import GraphWalker
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import by_color, fill, spelled

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)


class _Walker(GraphWalker):
    root = "graphml"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.colors: list[tuple[int, str, str]] = []  # a line, a vertex and its color
        self._meanings: dict[str, str] = {}  # of the keys
        self._open: dict[int, dict[str, str]] = {}  # the attributes of the open elements, by depth

    def _meaning(self, data: dict[str, str]) -> str:
        key = data.get("key", "")
        return self._meanings.get(key, key).lower()

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        depth = len(self.path)
        self._open[depth] = attributes
        if "data" in self.path or "key" in self.path:  # these may hold any XML
            return
        if tag == "node":
            self.add_node(attributes)
        elif tag == "edge":
            default = self._open.get(depth - 1, {}).get("edgedefault") == "directed"
            self.add_edge(attributes, attributes.get("directed", str(default)).lower() in ("true", "1"))
        elif tag == "data":
            self.builder.weights += self.path[-1] == "edge" and self._meaning(attributes) == "weight"
        elif tag == "key" and "attr.name" in attributes:
            self._meanings[attributes.get("id", "")] = attributes["attr.name"]
        elif tag in ("hyperedge", "locator"):
            raise self.document.error(f"a <{tag}> cannot be read as part of a simple graph", self.line)

    def text(self, text: str) -> None:
        depth = len(self.path) - 1
        if (
            self.path[-2:] == ["node", "data"]
            and self._meaning(self._open[depth]) == "color"
            and text.strip()
        ):
            self.colors.append((self.line, self._open[depth - 1].get("id", ""), text.strip()))


def parse(document: Document) -> Graph:
    walker = _Walker(document)
    walker.walk()
    return walker.builder.graph()


def parse_colors(document: Document) -> list[tuple[int, str, str]]:
    """The line, the name and the color of each vertex that has one."""
    walker = _Walker(document)
    walker.walk()
    return walker.colors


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
