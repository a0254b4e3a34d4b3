"""`cliquecolor info`."""

import click
import numpy as np

from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, print_json
from cliquecolor.cli.options import Question
from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.core.graph import Graph
from cliquecolor.core.traversal import count_components


@click.command()
@options.graph
@options.question(options.format)
@options.group(Budget, options.timeout)
@options.json
def info(graph: str, question: Question, budget: Budget, json: bool) -> None:
    """Show how a graph file is read.

    Example: cliquecolor info graph.gr
    """
    paths.check_paths([graph])
    with budget.limits() as limits:
        read = question.load(graph, limits).graph
        components = limits.run(lambda: count_components(_skeleton(read)))
    facts = {"format": read.format, "vertices": read.n, "edges": read.size, "components": components}
    if json:
        print_json(facts)
    else:
        print(*(f"{name}: {value}" for name, value in facts.items()), sep="\n")


def _skeleton(graph: Graph) -> Graph:
    """A graph with the same components. A star holds a set together as all its pairs do."""
    if not isinstance(graph, Primal):
        return graph
    sets = graph.sets
    return Graph.from_edges(graph.n, np.c_[sets.members, sets.members[sets.starts[:-1]].repeat(sets.sizes)])
