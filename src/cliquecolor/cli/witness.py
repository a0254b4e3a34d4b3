"""`cliquecolor witness`."""

from typing import Annotated

import numpy as np

from cliquecolor.api.explaining import Witness, find_witness
from cliquecolor.api.files import write_graph
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Exit, complain, explain, limited, print_json
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.errors import LimitError
from cliquecolor.core.graph import Graph
from cliquecolor.formats import catalog
from cliquecolor.formats.text.words import quote


def command(
    graph: options.GraphFile,
    k: Annotated[
        int | None,
        Option("-k", metavar="K", min=0, help="Rule out K colors.  [default: one less than it needs]"),
    ] = None,
    hereditary: Annotated[
        bool, Option("--hereditary", help="Find the induced subgraph that needs the most by its own cliques.")
    ] = False,
    cliques: options.Cliques = "maximal",
    lists: options.Lists = None,
    singletons: options.Singletons = False,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="SUBGRAPH", help="Write the subgraph that it induces here."),
    ] = None,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Find a few vertices whose forbidden sets already rule out K colors.

    Example: cliquecolor witness graph.gr -o why.gr
    """
    explain(verbose)
    paths.check_paths([graph, lists], (output, paths.SUBGRAPH))
    nothing = {"witness": None, "cliques": None, "lower": None, "minimal": False}
    try:
        with limited(timeout, memory, threads) as limits:
            problem = load_problem(limits, graph, format, k, None, lists, seed, False, cliques, singletons)
            if output is not None:
                catalog.for_writing(output, with_sets=problem.graph.is_primal)
            found = find_witness(problem, limits, hereditary, patient=True)
    except (LimitError, KeyboardInterrupt) as error:
        if json:
            print_json(nothing | {"reason": str(error) or "interrupted"})
        raise
    if found is None:
        fact = (
            f"{k} color{'s suffice' if k != 1 else ' suffices'}{' for every induced subgraph' * hereditary}"
        )
        print_json(nothing | {"reason": fact}) if json else print(f"# no witness: {fact}")
        raise SystemExit(Exit.NO)
    try:
        if output is not None:
            write_graph(_subgraph(problem.graph, found), output)
    finally:
        if output != "-":
            _show(found, json)
    if found.reason:
        complain(found.reason)
        raise SystemExit(Exit.INTERRUPTED if found.reason == "interrupted" else Exit.LIMIT)


def _subgraph(graph: Graph, found: Witness) -> Graph:
    if not graph.is_primal:
        return graph.induced(np.array([graph.find(name) for name in found.witness], np.int64))
    number = {name: v for v, name in enumerate(found.witness)}
    return Primal(
        Cliques.from_lists([[number[name] for name in row] for row in found.cliques]), found.witness
    )


def _show(found: Witness, json: bool) -> None:
    """The text is a file of sets, with the summary as a comment."""
    if json:
        names = {
            "witness": list(map(str, found.witness)),
            "cliques": [list(map(str, row)) for row in found.cliques],
        }
        print_json(vars(found) | names)
        return
    size = f"{len(found.witness)} vertices in {len(found.cliques)} sets"
    print(f"# {size} need {found.lower} colors; {'minimal' if found.minimal else 'perhaps not minimal'}")
    print("# vertices:", *map(quote, found.witness))
    for members in found.cliques:
        print(*map(quote, members))
