"""`cliquecolor info`."""

import numpy as np

from cliquecolor.cli import options, paths
from cliquecolor.cli.console import limited, print_json
from cliquecolor.cli.loading import load_problem
from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.core.graph import Graph
from cliquecolor.core.traversal import count_components


def command(
    graph: options.GraphFile,
    format: options.Format = None,
    timeout: options.Timeout = None,
    json: options.Json = False,
) -> None:
    """Show how a graph file is read.

    Example: cliquecolor info graph.gr
    """
    paths.check_paths([graph])
    with limited(timeout, None, None) as limits:
        read = load_problem(limits, graph, format).graph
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
