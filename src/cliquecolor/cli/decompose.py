"""`cliquecolor decompose`."""

import click

from cliquecolor.api.decomposing import KINDS, decompose_problem, width_of
from cliquecolor.api.files import write_decomposition
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, complain
from cliquecolor.cli.options import Question
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import extension

_KIND_OF = {".td": "tree", ".nwk": "branch", ".cw": "expression"}


@click.command()
@options.graph
@click.option("--kind", metavar="|".join(KINDS), help="[default: by the extension of -o, or tree]")
@options.question(
    options.file("--from", "decomposition", metavar="DECOMPOSITION", help="Convert this one, and find none."),
    options.format,
    options.seed,
)
@options.file("-o", "--output", help="A .td, .nwk or .cw file.")
@click.option(
    "--effort", type=float, metavar="SECONDS", help="Work to spend on finding a tree.  [default: 2]"
)
@options.budget
def decompose(
    graph: str, kind: str | None, question: Question, output: str | None, effort: float | None, budget: Budget
) -> None:
    """Find a tree decomposition, a branch decomposition or a clique-width expression.

    Example: cliquecolor decompose graph.gr -o graph.td
    """
    # A decomposition may take the place of the one that it is converted from.
    paths.check_paths([graph, "-" if question.decomposition == "-" else None], (output, paths.DECOMPOSITION))
    implied = _KIND_OF.get(extension(output))
    if kind in KINDS and implied and kind != implied:
        raise InputError(f"this extension is for --kind {implied}, not {kind}", output)
    kind = kind or implied or "tree"
    with budget.limits() as limits:
        problem = question.load(graph, limits, use_expression=kind != "tree")
        decomposition = decompose_problem(problem, kind, limits, effort)
    try:
        write_decomposition(decomposition, output, problem.graph)
    except InputError:
        if output not in (None, "-"):  # so that it is not lost
            write_decomposition(decomposition, "-", problem.graph)
        raise
    complain(f"width {width_of(decomposition, problem.graph, limits)}")
