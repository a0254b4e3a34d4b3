"""`cliquecolor count`, `enumerate` and `sample`."""

import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain
from typing import Any

import click

from cliquecolor.api.counting import count_problem, enumerate_problem, sample_problem
from cliquecolor.api.files import read_documents
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, complain, print_json
from cliquecolor.cli.options import Question
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.coloring_writers import json_template
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.output import failure_of
from cliquecolor.formats.text.words import fill
from cliquecolor.portfolio.methods import COUNTERS

_asked = (options.required_colors, options.decomposition, options.constraints, options.format, options.seed)
_shared = options.together(options.question(*_asked), options.method(COUNTERS), options.budget)


@click.command()
@options.graphs
@_shared
@options.scheduler
@options.checkpoint
@options.json
@options.verbose
def count(
    graphs: tuple[str, ...], question: Question, method: str, budget: Budget, json: bool, **cubes: Any
) -> Exit:
    """Count the clique colorings with colors 1..K, exactly.

    With several files, or many graphs in one, it prints a row for each. Each has the limits to itself.

    Example: cliquecolor count graph.gr -k 3
    """
    paths.check_paths([*graphs, *question.files], (cubes["checkpoint"], paths.CHECKPOINT))
    Limits(*budget)  # a bad limit is an error of the command, not of one file
    waiting: Iterator[str | Document] = iter(graphs)
    are_many, codes = len(graphs) > 1, set[Exit]()
    while (source := next(waiting, None)) is not None:
        row: dict[str, str | None] = {"count": None}
        try:
            with budget.limits() as limits:
                if isinstance(source, str):
                    documents = read_documents(source, question.format)
                    source, waiting = limits.run(documents.__next__), chain(documents, waiting)
                    are_many |= source.is_line
                if are_many and any((*question.files, cubes["checkpoint"])):
                    raise click.UsageError("--decomposition, --lists and --checkpoint belong to one graph")
                problem = question.load(source, limits, method != "treewidth")._replace(**cubes)
                # str() of an int refuses more than 4,300 digits
                row["count"], code = str(Decimal(count_problem(problem, method, limits))), Exit.DONE
        except (InputError, LimitError, KeyboardInterrupt) as error:
            code = Exit.BAD_INPUT if isinstance(error, InputError) else Exit.LIMIT
            if not are_many or isinstance(error, KeyboardInterrupt):
                if json and not are_many and code == Exit.LIMIT:
                    print_json(row)
                raise
            row["error"] = str(error)
            complain(str(error))
        name = source if isinstance(source, str) else source.name
        if json:
            print_json({"file": name} | row if are_many else row)
        else:
            header = "count\tfile\n" * (not codes)
            print(f"{header}{row['count'] or '-'}\t{name}" if are_many else row["count"])
        sys.stdout.flush()
        codes.add(code)
    return Exit.BAD_INPUT if Exit.BAD_INPUT in codes else max(codes)


@click.command()
@options.graph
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
@options.graph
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
