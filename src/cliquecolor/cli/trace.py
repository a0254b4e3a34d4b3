"""`cliquecolor trace`."""

from typing import Any

import click

from cliquecolor.api.tracing import METHODS, Trace, trace_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, print_json
from cliquecolor.cli.options import Question
from cliquecolor.core.errors import LimitError
from cliquecolor.formats.text.words import quote


@click.command()
@options.graph
@options.question(options.required_colors, options.decomposition, options.format, options.seed)
@click.option("--method", metavar="|".join(METHODS), default="treewidth")
@options.flag("--plain", help="Run the paper's own form, and not the tuned one.")
@options.budget
@options.json
def trace(graph: str, question: Question, method: str, plain: bool, budget: Budget, json: bool) -> Exit:
    """Run one of the paper's algorithms for exactly K colors, and print a row for each node.

    Example: cliquecolor trace graph.gr -k 3 --method treewidth --plain
    """
    paths.check_paths([graph, *question.files])
    try:
        with budget.limits() as limits:
            found = trace_problem(question.load(graph, limits, method != "treewidth"), method, plain, limits)
    except (LimitError, KeyboardInterrupt) as error:
        _show(getattr(error, "result", Trace()), json)
        raise
    _show(found, json)
    return Exit.DONE if found.colorable else Exit.NO


def _show(found: Trace, json: bool) -> None:
    """The text is tab-separated, with the summary as a comment."""
    rows: list[dict[str, Any]]
    rows = [row if row["vertex"] is None else row | {"vertex": str(row["vertex"])} for row in found.nodes]
    if json:
        print_json(vars(found) | {"nodes": rows})
        return
    for row in rows:
        if not row["node"]:
            print(*row, sep="\t")
        vertex = "-" if row["vertex"] is None else quote(row["vertex"])
        cells = row | {"vertex": vertex, "children": ",".join(map(str, row["children"])) or "-"}
        print(*cells.values(), sep="\t")
    if found.colorable is not None:
        entries, true = (sum(row[column] for row in rows) for column in ("entries", "true"))
        verdict = "colorable" if found.colorable else "not-colorable"
        print(f"# {verdict}: width {found.width}, {entries} entries, {true} true, {found.seconds:.3f} s")
