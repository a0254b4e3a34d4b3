"""DOT, the language of Graphviz. Ports are dropped, and a subgraph as an end stands for all its vertices."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_NESTING, Builder, too_deep
from cliquecolor.formats.graphs.dot_tokens import Tokens
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.words import by_color, fill, spelled

MAX_IMPLIED_EDGES = 20_000_000  # between subgraphs, where a short file can stand for very many

_COLOR = "clique_color"  # `color` would be the color of the outline
_NOT_IN_DOT = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff]")
_GOLDEN_RATIO = 0.618034  # successive multiples spread evenly over the hues


@dataclass
class _Scope:
    """The graph or a subgraph. Opening a name again adds to what it had."""

    members: set[int] = field(default_factory=set)
    children: dict[str, _Scope] = field(default_factory=dict)
    chain: list[Collection[int]] = field(default_factory=list)  # the ends in the statement being read


class _Parser:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.tokens = Tokens(document)
        self.builder = Builder(document)
        self.colors: list[tuple[int, int, str]] = []  # a line, a vertex and its color
        self.scopes = [_Scope()]
        self.implied = 0

    def read(self) -> None:
        tokens = self.tokens
        tokens.accept("strict")
        directed = tokens.accept("digraph")
        if not directed:
            tokens.expect("graph")
        if tokens.kind == "id":
            tokens.identifier()
        tokens.expect("{")
        while self.scopes:
            self._step()
        tokens.accept(";")
        if tokens.kind != "end":
            raise tokens.error("the file to end after one graph")
        self.builder.arcs = directed * len(self.builder.ends) // 2

    def _step(self) -> None:
        """Read a statement up to its end, its next edge operator, or a brace."""
        tokens, chain = self.tokens, self.scopes[-1].chain
        if tokens.kind in ("subgraph", "{"):
            self._open()
        elif chain:
            self._continue(self._vertices(tokens.identifier()))
        elif tokens.accept("}"):
            closed = self.scopes.pop()
            if self.scopes:
                self._continue(closed.members)
        elif tokens.accept("graph", "node", "edge"):
            if tokens.kind != "[":
                raise tokens.error("`[` after a keyword")
            self._attributes()
        elif not tokens.accept(";"):
            name = tokens.identifier()
            if tokens.accept("="):
                tokens.identifier()
            else:
                self._continue(self._vertices(name))

    def _open(self) -> None:
        scope = _Scope()
        if self.tokens.accept("subgraph") and self.tokens.kind == "id":
            scope = self.scopes[-1].children.setdefault(self.tokens.identifier(), scope)
        self.tokens.expect("{")
        self.scopes.append(scope)
        if len(self.scopes) > MAX_NESTING:
            raise too_deep(self.document, self.tokens.line)

    def _vertices(self, name: str) -> list[int]:
        """The vertex that was just named, and any that follow it after commas."""
        vertices = []
        while True:
            vertices.append(v := self.builder.vertex(name))
            for scope in self.scopes[1:]:
                scope.members.add(v)
            while self.tokens.accept(":"):
                self.tokens.identifier()
            if not self.tokens.accept(","):
                return vertices
            name = self.tokens.identifier()

    def _continue(self, end: Collection[int]) -> None:
        """Add an end to the statement, and finish the statement unless an edge operator follows."""
        chain = self.scopes[-1].chain
        chain.append(end)
        if self.tokens.accept("--", "->"):
            return
        attributes = self._attributes()
        before = len(self.builder.ends)
        for tails, heads in pairwise(chain):
            self._join(tails, heads)
        if "weight" in attributes:
            self.builder.weights += (len(self.builder.ends) - before) // 2
        if len(chain) == 1 and isinstance(end, list) and _COLOR in attributes:
            self.colors += [(self.tokens.line, v, attributes[_COLOR]) for v in end]
        chain.clear()

    def _join(self, tails: Collection[int], heads: Collection[int]) -> None:
        size = len(tails) * len(heads)
        if size == 1:
            self.builder.ends.extend((*tails, *heads))
        elif size:
            self.implied += size
            if self.implied > MAX_IMPLIED_EDGES:
                cause = f"the edges between subgraphs are over the limit of {MAX_IMPLIED_EDGES:,}"
                raise self.document.error(cause, self.tokens.line)
            grid = np.meshgrid(np.fromiter(tails, np.int32), np.fromiter(heads, np.int32), copy=False)
            self.builder.ends.frombytes(np.stack(grid, axis=-1).tobytes())

    def _attributes(self) -> dict[str, str]:
        tokens, attributes = self.tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = tokens.identifier()
                attributes[key] = tokens.identifier() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
        return attributes


def parse(document: Document) -> Graph:
    parser = _Parser(document)
    parser.read()
    return parser.builder.graph()


def parse_colors(document: Document) -> list[tuple[int, str, str]]:
    """The line, the name and the color of each vertex that has one."""
    parser = _Parser(document)
    parser.read()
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
