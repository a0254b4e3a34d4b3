"""`cliquecolor witness`."""

import click
import numpy as np

from cliquecolor.api.files import write_graph
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, complain, print_json, separately
from cliquecolor.cli.options import Question
from cliquecolor.cliques.hypergraph import Primal
from cliquecolor.cliques.listing import Cliques
from cliquecolor.core.errors import LimitError
from cliquecolor.core.graph import Graph
from cliquecolor.formats import catalog
from cliquecolor.formats.text.words import quote
from cliquecolor.witnesses.finding import INTERRUPTED, Witness, find_witness


@click.command()
@options.graph
@options.question(
    options.colors("Rule out K colors.  [default: one less than it needs]"),
    options.constraints,
    options.format,
    options.seed,
)
@options.flag("--hereditary", help="Find the induced subgraph that needs the most by its own cliques.")
@options.budget
@options.file("-o", "--output", metavar="SUBGRAPH", help="Write the subgraph that it induces here.")
@options.json
@options.verbose
def witness(
    graph: str, question: Question, hereditary: bool, budget: Budget, output: str | None, json: bool
) -> Exit:
    """Find a few vertices whose forbidden sets already rule out K colors.

    Example: cliquecolor witness graph.gr -o why.gr
    """
    paths.check_paths([graph, *question.files], (output, paths.SUBGRAPH))
    nothing = {"witness": None, "cliques": None, "lower": None, "minimal": False}
    try:
        with budget.limits() as limits:
            problem = question.load(graph, limits, use_expression=False)
            if output is not None:
                catalog.for_writing(output, with_sets=problem.graph.is_primal)
            found = find_witness(problem, limits, hereditary)
    except (LimitError, KeyboardInterrupt) as error:
        if json:
            print_json(nothing | {"reason": str(error) or INTERRUPTED})
        raise
    if found is None:
        k = question.k
        scope = " for every induced subgraph" if hereditary else ""
        fact = f"{k} color{'s suffice' if k != 1 else ' suffices'}{scope}"
        print_json(nothing | {"reason": fact}) if json else print(f"# no witness: {fact}")
        return Exit.NO
    if output != "-":
        _show(found, json)
    if output is not None:
        with separately():
            write_graph(_subgraph(problem.graph, found), output)
    if not found.reason:
        return Exit.DONE
    complain(found.reason)
    return Exit.INTERRUPTED if found.reason == INTERRUPTED else Exit.LIMIT


def _subgraph(graph: Graph, found: Witness) -> Graph:
    if not graph.is_primal:
        return graph.induced(np.array([graph.find(name) for name in found.witness], np.int64))
    number = {name: v for v, name in enumerate(found.witness)}
    sets = Cliques.from_lists([[number[name] for name in row] for row in found.cliques])
    return Primal(sets, found.witness)


def _show(found: Witness, json: bool) -> None:
    """The text is a file of sets, with the summary as a comment."""
    if json:
        sets = [list(map(str, row)) for row in found.cliques]
        names = {"witness": list(map(str, found.witness)), "cliques": sets}
        print_json(vars(found) | names)
        return
    size = f"{len(found.witness)} vertices in {len(found.cliques)} sets"
    print(f"# {size} need {found.lower} colors; {'minimal' if found.minimal else 'perhaps not minimal'}")
    print("# vertices:", *map(quote, found.witness))
    for members in found.cliques:
        print(*map(quote, members))
