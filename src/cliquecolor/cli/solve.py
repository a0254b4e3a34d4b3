"""`cliquecolor solve`."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import click

from cliquecolor.api.files import read_coloring, read_documents, write_colors
from cliquecolor.api.inputs import kind_of, starting_from
from cliquecolor.api.result import Answer, Result, Status
from cliquecolor.api.solving import certified, solve_problem
from cliquecolor.cli import options, paths, report
from cliquecolor.cli.console import Budget, Exit, complain, separately, silence_dask
from cliquecolor.cli.loading import Question
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.output import try_output
from cliquecolor.portfolio.methods import METHODS, require_method

_Source: TypeAlias = str | Document  # a file, or one line of a file of many graphs
_Lines: TypeAlias = Iterator[Document]


class _Job(NamedTuple):
    """What is the same for every file."""

    question: Question
    method: str
    budget: Budget
    start: str | None
    proof: str | None
    scheduler: str | None
    checkpoint: str | None
    output: str | None
    json: bool


@click.command()
@click.argument(
    "graphs",
    metavar="GRAPH...",
    type=options.FILE,
    nargs=-1,
    required=True,
    help="Graph files, or - for standard input.",
)
@options.question(
    options.optional_colors, options.decomposition, options.constraints, options.format, options.seed
)
@options.method(METHODS)
@options.budget
@options.file("--start", metavar="COLORING", help="A coloring to improve on, or a hint.")
@options.file("--proof", help="Save a certificate of the lower bound; for many graphs, in this folder.")
@options.scheduler
@options.checkpoint
@options.file("-o", "--output", metavar="COLORING", help="Write the coloring here.")
@options.json
@options.verbose
def solve(graphs: tuple[str, ...], **settings: Any) -> Exit:
    """Find the clique chromatic number and a coloring, or decide whether K colors suffice.

    With several files, or many graphs in one, it prints a row for each. Each has the limits to itself.

    Example: cliquecolor solve graph.gr -k 2 -o coloring.txt
    """
    job = _Job(**settings)
    question, with_cubes = job.question, job.scheduler is not None or job.checkpoint is not None
    outputs = (job.output, paths.COLORING), (job.proof, paths.CERTIFICATE), (job.checkpoint, paths.CHECKPOINT)
    paths.check_paths([*graphs, *question.files, job.start], *outputs)
    require_method(job.method, question.lists is not None, with_cubes, kind_of(question.cliques))
    if job.scheduler is not None:
        silence_dask()
    Limits(*job.budget)  # a bad limit is an error of the command, not of one file
    return _solve_one(job, graphs[0]) if len(graphs) == 1 else _solve_many(job, graphs)


def _solve_many(job: _Job, sources: Iterable[_Source]) -> Exit:
    if any((*job.question.files, job.start, job.checkpoint, job.output)):
        flags = "--decomposition, --lists, --start, --checkpoint and -o"
        raise InputError(f"{flags} belong to one graph, not to several")
    codes: set[Exit] = set()
    folder = None if job.proof is None else paths.Folder(job.proof)
    waiting = iter(sources)
    while (source := next(waiting, None)) is not None:
        outcome: Answer | InputError
        name = source if isinstance(source, str) else source.name
        own = job._replace(proof=folder.file_for(name, ".cert")) if folder else job
        try:
            with job.budget.limits() as limits:
                if isinstance(attempt := _attempt(own, source, limits), Iterator):
                    waiting = chain(attempt, waiting)
                    continue
                outcome, code = _prove(own, *attempt, limits)
        except InputError as error:
            outcome, code = error, Exit.BAD_INPUT
        report.print_row(name, outcome, job.json, job.proof is not None, header=not codes)
        if code == Exit.INTERRUPTED:
            return code
        codes.add(code)
    return Exit.BAD_INPUT if Exit.BAD_INPUT in codes else max(codes)


def _solve_one(job: _Job, file: str) -> Exit:
    own = job
    if job.proof is not None and os.path.isdir(job.proof):
        own = job._replace(proof=paths.Folder(job.proof).file_for(file, ".cert"))
    with job.budget.limits() as limits:
        attempt = _attempt(own, file, limits)
    if isinstance(attempt, Iterator):
        return _solve_many(job, attempt)
    problem, answer, code = attempt
    shown = True  # until the coloring is safely in its file
    try:
        if job.output is not None and problem is not None and answer.colors is not None:
            with separately():
                write_colors(answer.colors, job.output, problem.graph)
                shown = False
        answer, code = _prove(own, problem, answer, code, limits)
    finally:
        if job.json:
            report.print_fields(answer, report.fields_of(answer, job.proof is not None))
        else:
            report.print_result(answer, job.question.k, problem.kind if problem else MAXIMAL, shown)
    if answer.result.reason:
        complain(answer.result.reason)
    return code


def _attempt(job: _Job, source: _Source, limits: Limits) -> tuple[Problem | None, Answer, Exit] | _Lines:
    problem = None
    try:
        if isinstance(loaded := _load(job, source, limits), Iterator):
            return loaded
        problem = loaded
        try_output(job.proof)  # only now is it known to be a file, and not a folder for many graphs
        answer = solve_problem(problem, job.method, limits)
    except KeyboardInterrupt as interrupt:
        answer = getattr(interrupt, "answer", _unread(job.method, limits, "interrupted"))
        return problem, answer, Exit.INTERRUPTED
    except LimitError as error:
        answer = _unread(job.method, limits, str(error))
    if isinstance(answer.limit, InputError):  # a worker with other code
        return problem, answer, Exit.BAD_INPUT
    return problem, answer, report.EXIT[answer.result.status]


def _load(job: _Job, source: _Source, limits: Limits) -> Problem | _Lines:
    """The problem, or the lines of a file that turns out to hold many graphs."""
    if isinstance(source, str):
        limits.report("reading")
        documents = read_documents(source, job.question.format)
        if (source := limits.run(lambda: next(documents))).is_line:
            return chain([source], documents)
    problem = job.question.load(source, limits, use_expression=job.method != "treewidth")
    proving = job.proof is not None
    problem = problem._replace(scheduler=job.scheduler, checkpoint=job.checkpoint, proving=proving)
    if (start := job.start) is None:
        return problem
    return limits.run(lambda: starting_from(problem, read_coloring(start, problem.graph)))


def _unread(method: str, limits: Limits, reason: str) -> Answer:
    seconds = round(limits.elapsed, 4)
    return Answer(Result(status=Status.UNKNOWN, lower=0, method=method, seconds=seconds, reason=reason))


def _prove(
    job: _Job, problem: Problem | None, answer: Answer, code: Exit, limits: Limits
) -> tuple[Answer, Exit]:
    if job.proof is None or problem is None or code == Exit.INTERRUPTED:
        return answer, code
    try:
        with separately():
            answer = certified(problem, answer, job.proof, limits)
    except LimitError as error:
        complain(str(error))
        code = Exit.LIMIT
    except KeyboardInterrupt:
        complain("interrupted before the proof was done")
        code = Exit.INTERRUPTED
    return answer, code
