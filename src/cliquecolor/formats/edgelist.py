"""Edge lists: two vertices a line."""

from collections.abc import Iterator

import numpy as np

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import Builder
from cliquecolor.formats.text import Document
from cliquecolor.formats.words import fill, quote, spellings, split


def parse(document: Document) -> Graph:
    builder = Builder(document)
    for number, line in document.lines():
        if line.strip() and line.lstrip()[0] not in "#%":
            words = split(line, document.name, number, 2)
            if len(words) < 2:
                raise document.error("an edge needs two vertices", number)
            builder.edge(*words[:2])
    return builder.graph()


def write(graph: Graph) -> Iterator[str]:
    names = np.array([quote(name) for name in spellings(graph.names)], object)
    yield f"# Nodes: {graph.n} Edges: {graph.m}\n"
    yield from fill("%s %s\n", names[graph.edges()])
    yield from fill("# isolated vertex: %s\n", names[graph.degrees == 0])
