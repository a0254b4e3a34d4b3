"""`cliquecolor encode`."""

import click

from cliquecolor.api.encoding import dimacs
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget
from cliquecolor.cli.options import Question
from cliquecolor.formats.text.output import atomic_output


@click.command()
@options.graph
@options.question(options.required_colors, options.lists, options.cliques, options.format)
@options.flag("--break-symmetry", help="Rule out most renamings of the colors, unless there are lists.")
@options.file("-o", "--output", help="Write the formula here.")
@options.budget
def encode(graph: str, question: Question, break_symmetry: bool, output: str | None, budget: Budget) -> None:
    """Print a formula in DIMACS CNF that is satisfiable just if K colors suffice.

    Example: cliquecolor encode graph.gr -k 3 -o graph.cnf
    """
    paths.check_paths([graph, *question.files], (output, paths.FORMULA))
    with budget.limits() as limits:
        problem = question.load(graph, limits, use_expression=False)
        pieces = limits.run(lambda: dimacs(problem, question.k or 0, break_symmetry, limits))
    with atomic_output(output) as file:
        file.writelines(pieces)
