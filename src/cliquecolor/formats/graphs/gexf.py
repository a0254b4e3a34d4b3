"""GEXF, the format of Gephi. Vertices are named by their ids. A dynamic graph is the union of its times."""

from cliquecolor.core.graph import Graph
from cliquecolor.formats.graphs.xml_text import GraphWalker
from cliquecolor.formats.text.document import Document


class _Walker(GraphWalker):
    root = "gexf"
    _default = "undirected"

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "node":
            self.add_node(attributes)
        elif tag == "edge":
            self.add_edge(attributes, attributes.get("type", self._default).lower() == "directed")
            self.builder.weights += "weight" in attributes
        elif tag == "graph":
            self._default = attributes.get("defaultedgetype", self._default)


def parse(document: Document) -> Graph:
    walker = _Walker(document)
    walker.walk()
    return walker.builder.graph()
