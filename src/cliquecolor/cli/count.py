"""`cliquecolor count`."""

from decimal import Decimal
from typing import Annotated

from cliquecolor.api.counting import count_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import explain, limited, print_json
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.core.errors import LimitError
from cliquecolor.portfolio.counting import COUNTERS


def command(
    graph: options.GraphFile,
    k: options.Colors,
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
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Count the clique colorings with colors 1..K, exactly.

    Example: cliquecolor count graph.gr -k 3
    """
    explain(verbose)
    paths.check_paths([graph, decomposition, lists])
    try:
        with limited(timeout, memory, threads) as limits:
            problem = load_problem(
                limits,
                graph,
                format,
                k,
                decomposition,
                lists,
                seed,
                method != "treewidth",
                cliques,
                singletons,
            )
            total = count_problem(problem, method, limits)
    except (LimitError, KeyboardInterrupt):
        if json:
            print_json({"count": None})
        raise
    digits = str(Decimal(total))  # str() of an int refuses more than 4,300 digits
    if json:
        print_json({"count": digits})
    else:
        print(digits)
