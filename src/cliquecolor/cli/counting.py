"""`cliquecolor count`, `enumerate` and `sample`."""

import sys
from collections.abc import Iterable
from decimal import Decimal

import click

from cliquecolor.api.counting import count_problem, enumerate_problem, sample_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, complain, print_json
from cliquecolor.cli.loading import Question
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.coloring_writers import json_template
from cliquecolor.formats.text.output import failure_of
from cliquecolor.formats.text.words import fill
from cliquecolor.portfolio.counting import COUNTERS

_asked = (options.required_colors, options.decomposition, options.constraints, options.format, options.seed)
_shared = options.together(options.graph, options.question(*_asked), options.method(COUNTERS), options.budget)


@click.command()
@_shared
@options.json
@options.verbose
def count(graph: str, question: Question, method: str, budget: Budget, json: bool) -> None:
    """Count the clique colorings with colors 1..K, exactly.

    Example: cliquecolor count graph.gr -k 3
    """
    try:
        with budget.limits() as limits:
            total = count_problem(_load(graph, question, method, limits), method, limits)
    except (LimitError, KeyboardInterrupt):
        if json:
            print_json({"count": None})
        raise
    digits = str(Decimal(total))  # str() of an int refuses more than 4,300 digits
    if json:
        print_json({"count": digits})
    else:
        print(digits)


@click.command()
@_shared
@click.option("--limit", type=click.IntRange(0, sys.maxsize), metavar="N", help="Stop after N colorings.")
@options.flag("--up-to-renaming", help="Print one coloring for each partition into classes.")
def enumerate(
    graph: str, question: Question, method: str, budget: Budget, limit: int | None, up_to_renaming: bool
) -> Exit:
    """Print every clique coloring with colors 1..K once, as JSON Lines.

    Example: cliquecolor enumerate graph.gr -k 3 --limit 10
    """
    with budget.limits(streaming=True) as limits:
        problem = _load(graph, question, method, limits)
        return _print(problem, enumerate_problem(problem, method, limits, up_to_renaming), limits, limit)


@click.command()
@_shared
@click.option("-n", type=click.IntRange(0), metavar="N", default=1, help="How many to draw.")
def sample(graph: str, question: Question, method: str, budget: Budget, n: int) -> Exit:
    """Print independent, exactly uniform clique colorings with colors 1..K, as JSON Lines.

    Example: cliquecolor sample graph.gr -k 3 -n 5 --seed 1
    """
    with budget.limits(streaming=True) as limits:
        problem = _load(graph, question, method, limits)
        return _print(problem, sample_problem(problem, method, n, limits), limits, n)


def _load(graph: str, question: Question, method: str, limits: Limits) -> Problem:
    paths.check_paths([graph, *question.files])
    return question.load(graph, limits, use_expression=method != "treewidth")


def _print(problem: Problem, batches: Iterable[Int32s], limits: Limits, most: int | None) -> Exit:
    """Up to `most` rows of the batches as JSON Lines, for as long as someone reads them."""
    if most == 0:
        return Exit.DONE
    template, printed = json_template(problem.graph.names) + "\n", 0
    for batch in batches:
        rows = batch if most is None else batch[: most - printed]
        for piece in fill(template, rows):
            limits.check()
            sys.stdout.write(piece)
            if failure_of(sys.stdout):
                return Exit.DONE
        printed += len(rows)
        if printed == most:
            break
    if not printed:
        complain(f"there is no clique coloring with colors 1..{problem.k}")
    return Exit.DONE if printed else Exit.NO
