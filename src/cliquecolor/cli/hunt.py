"""`cliquecolor hunt`."""

import sys
from typing import Any

import click

from cliquecolor.api.files import write_graph
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Exit, complain, print_json, separately
from cliquecolor.formats.graphs.graph6 import encode
from cliquecolor.hunting import hunts


@click.command()
@click.option("-n", type=int, metavar="N", required=True, help="The number of vertices, up to 64.")
@click.option("--at-least", type=int, metavar="K", required=True, help="The graph is to need K colors.")
@options.cliques
@click.option("--max-clique", type=int, metavar="W", help="Allow no clique of more than W vertices.")
@options.file("--without", metavar="GRAPH", multiple=True, help="No such induced subgraph: a file or graph6.")
@options.file("--start", metavar="GRAPH", help="Go on from this graph: a file or graph6.")
@options.together(options.seed, options.timeout, options.memory, options.threads, options.scheduler)
@options.file("-o", "--output", metavar="GRAPH", help="Write the graph here too.")
@options.json
def hunt(output: str | None, json: bool, **quest: Any) -> Exit:
    """Look for a graph on N vertices that needs K colors or more.

    Example: cliquecolor hunt -n 22 --at-least 5 --max-clique 2
    """
    paths.check_paths([*quest["without"], quest["start"]], (output, paths.GRAPH))
    try:
        result = hunts.hunt(**quest, progress=sys.stderr.isatty())
        code = Exit.LIMIT if result.reason else Exit.DONE
    except KeyboardInterrupt as interrupt:
        if not hasattr(interrupt, "result"):
            raise
        result, code = interrupt.result, Exit.INTERRUPTED
    line = result.graph and encode(result.graph).decode()
    if output != "-" and (json or line):
        print_json(vars(result) | {"graph": line}) if json else print(line)
    if output is not None and line:
        with separately():
            write_graph(result.graph, output)
    if result.reason:
        count = f"; the closest has {result.partitions:,} partitions" if result.partitions else ""
        complain(f"{result.reason}\nno graph was found, which proves nothing{count}")
    return code
