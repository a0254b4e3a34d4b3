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
from cliquecolor.cli.console import Budget, Exit, complain, separately
from cliquecolor.cli.options import Question
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.text.document import Document
from cliquecolor.formats.text.output import try_output
from cliquecolor.portfolio.methods import METHODS, require_method

_Source: TypeAlias = str | Document  # a file, or one line of a file of many graphs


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
@options.graphs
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
    Limits(*job.budget)  # a bad limit is an error of the command, not of one file
    return _solve_one(job, graphs[0]) if len(graphs) == 1 else _solve_many(job, graphs)


def _solve_many(job: _Job, sources: Iterable[_Source]) -> Exit:
    if any((*job.question.files, job.start, job.checkpoint, job.output)):
        flags = "--decomposition, --lists, --start, --checkpoint and -o"
        raise InputError(f"{flags} belong to one graph, not to several")
    codes: set[Exit] = set()
    folder = None if job.proof is None else paths.Folder(job.proof)
    waiting = iter(sources)
    while Exit.INTERRUPTED not in codes and (source := next(waiting, None)) is not None:
        name = source if isinstance(source, str) else source.name
        try:
            with job.budget.limits() as limits:
                attempt = _Attempt(job, source, folder.file_for(name, ".cert") if folder else None, limits)
                if attempt.lines:
                    waiting = chain(attempt.lines, waiting)
                    continue
                attempt.prove()
            outcome: Answer | InputError = attempt.answer
        except InputError as error:
            outcome = error
        report.print_row(name, outcome, job.json, job.proof is not None, header=not codes)
        codes.add(Exit.BAD_INPUT if isinstance(outcome, InputError) else attempt.code)
    return max(codes & {Exit.BAD_INPUT, Exit.INTERRUPTED} or codes)


def _solve_one(job: _Job, file: str) -> Exit:
    if (proof := job.proof) and os.path.isdir(proof):
        proof = paths.Folder(proof).file_for(file, ".cert")
    with job.budget.limits() as limits:
        attempt = _Attempt(job, file, proof, limits)
    if attempt.lines:
        return _solve_many(job, attempt.lines)
    problem, shown = attempt.problem, True  # until the coloring is safely in its file
    try:
        if job.output is not None and problem is not None and attempt.answer.colors is not None:
            with separately():
                write_colors(attempt.answer.colors, job.output, problem.graph)
                shown = False
        attempt.prove()
    finally:
        if job.json:
            report.print_fields(attempt.answer, job.proof is not None)
        else:
            report.print_result(attempt.answer, job.question.k, problem.kind if problem else MAXIMAL, shown)
    if attempt.answer.result.reason:
        complain(attempt.answer.result.reason)
    return attempt.code


class _Attempt:
    """It has an `answer` and an exit `code`, or the `lines` of a file that turns out to hold many graphs."""

    problem: Problem | None = None
    lines: Iterator[Document] | None = None

    def __init__(self, job: _Job, source: _Source, proof: str | None, limits: Limits) -> None:
        self._proof, self._limits = proof, limits
        try:
            if isinstance(source, str):
                limits.report("reading")
                documents = read_documents(source, job.question.format)
                if (source := limits.run(lambda: next(documents))).is_line:
                    self.lines = chain([source], documents)
                    return
            self.problem = _load(job, source, limits)
            try_output(proof)  # only now is it known to be a file, and not a folder for many graphs
            self.answer = solve_problem(self.problem, job.method, limits)
            is_unfit = isinstance(self.answer.limit, InputError)  # a worker with other code
            self.code = Exit.BAD_INPUT if is_unfit else report.EXIT[self.answer.result.status]
        except (KeyboardInterrupt, LimitError) as error:
            seconds, reason = round(limits.elapsed, 4), str(error) or "interrupted"
            unread = Result(status=Status.UNKNOWN, lower=0, method=job.method, seconds=seconds, reason=reason)
            self.answer = getattr(error, "answer", Answer(unread))
            self.code = Exit.LIMIT if isinstance(error, LimitError) else Exit.INTERRUPTED

    def prove(self) -> None:
        if self._proof is None or self.problem is None or self.code == Exit.INTERRUPTED:
            return
        try:
            with separately():
                self.answer = certified(self.problem, self.answer, self._proof, self._limits)
        except (KeyboardInterrupt, LimitError) as error:
            complain(str(error) or "interrupted before the proof was done")
            self.code = Exit.LIMIT if isinstance(error, LimitError) else Exit.INTERRUPTED


def _load(job: _Job, source: _Source, limits: Limits) -> Problem:
    problem = job.question.load(source, limits, use_expression=job.method != "treewidth")
    if (start := job.start) is not None:
        problem = limits.run(lambda: starting_from(problem, read_coloring(start, problem.graph)))
    return problem._replace(scheduler=job.scheduler, checkpoint=job.checkpoint, proving=job.proof is not None)
