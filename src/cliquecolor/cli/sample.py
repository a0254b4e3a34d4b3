"""`cliquecolor sample`."""

from typing import Annotated

from cliquecolor.api.counting import sample_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import limited
from cliquecolor.cli.listing import print_colorings
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.portfolio.counting import COUNTERS


def command(
    graph: options.GraphFile,
    k: options.Colors,
    n: Annotated[int, Option("-n", metavar="N", min=0, help="How many to draw.")] = 1,
    seed: options.Seed = 0,
    method: Annotated[str, Option("--method", metavar="|".join(COUNTERS))] = "auto",
    decomposition: options.Decomposition = None,
    lists: options.Lists = None,
    cliques: options.Cliques = "maximal",
    singletons: options.Singletons = False,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
) -> None:
    """Print independent, exactly uniform clique colorings with colors 1..K, as JSON Lines.

    Example: cliquecolor sample graph.gr -k 3 -n 5 --seed 1
    """
    paths.check_paths([graph, decomposition, lists])
    with limited(timeout, memory, threads, streaming=True) as limits:
        problem = load_problem(
            limits, graph, format, k, decomposition, lists, seed, method != "treewidth", cliques, singletons
        )
        if n:
            print_colorings(problem, sample_problem(problem, method, n, limits), limits, n)
