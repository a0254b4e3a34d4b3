"""PACE graphs (.gr): DIMACS without the `e`, so that one parser reads both."""

from collections.abc import Iterator

from cliquecolor.core.graph import Graph
from cliquecolor.formats.graphs.dimacs import parse
from cliquecolor.formats.text.words import fill

__all__ = ["parse", "write"]


def write(graph: Graph) -> Iterator[str]:
    yield f"p tw {graph.n} {graph.m}\n"
    yield from fill("%s %s\n", graph.pace_numbers[graph.edges()])
