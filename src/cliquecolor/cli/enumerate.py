"""`cliquecolor enumerate`."""

import sys
from typing import Annotated

from cliquecolor.api.counting import enumerate_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import limited
from cliquecolor.cli.listing import print_colorings
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.portfolio.counting import COUNTERS


def command(
    graph: options.GraphFile,
    k: options.Colors,
    limit: Annotated[
        int | None,
        Option("--limit", metavar="N", min=0, max=sys.maxsize, help="Stop after N colorings."),
    ] = None,
    up_to_renaming: Annotated[
        bool, Option("--up-to-renaming", help="Print one coloring for each partition into classes.")
    ] = False,
    method: Annotated[str, Option("--method", metavar="|".join(COUNTERS))] = "auto",
    decomposition: options.Decomposition = None,
    lists: options.Lists = None,
    cliques: options.Cliques = "maximal",
    singletons: options.Singletons = False,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
) -> None:
    """Print every clique coloring with colors 1..K once, as JSON Lines.

    Example: cliquecolor enumerate graph.gr -k 3 --limit 10
    """
    paths.check_paths([graph, decomposition, lists])
    with limited(timeout, memory, threads, streaming=True) as limits:
        problem = load_problem(
            limits, graph, format, k, decomposition, lists, seed, method != "treewidth", cliques, singletons
        )
        colorings = enumerate_problem(problem, method, limits, up_to_renaming)
        if limit != 0:
            print_colorings(problem, colorings, limits, limit)
