"""`cliquecolor solve`."""

import os
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain
from typing import Annotated, NamedTuple, TypeAlias

from cliquecolor.api.files import read_coloring, write_colors
from cliquecolor.api.inputs import kind_of, starting_from
from cliquecolor.api.result import Answer, Interrupted, Result, Status
from cliquecolor.api.solving import METHODS, certified, require_method, solve_problem
from cliquecolor.cli import options, paths, report
from cliquecolor.cli.console import Exit, complain, explain, limited, silence_dask
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Argument, Option
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.graphs.graph6 import ManyGraphsError
from cliquecolor.formats.text.document import Document

_Source: TypeAlias = str | Document  # a file, or one line of a file of many graphs


class _Job(NamedTuple):
    """What is the same for every file."""

    load: Callable[[_Source, Limits], Problem]
    method: str
    limited: Callable[[], AbstractContextManager[Limits]]
    json: bool
    proof: str | None


def command(
    graphs: Annotated[list[str], Argument(metavar="GRAPH...", help="Graph files, or - for standard input.")],
    k: options.OptionalColors = None,
    method: Annotated[str, Option("--method", metavar="|".join(METHODS))] = "auto",
    decomposition: options.Decomposition = None,
    lists: options.Lists = None,
    cliques: options.Cliques = "maximal",
    singletons: options.Singletons = False,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    start: Annotated[
        str | None, Option("--start", metavar="COLORING", help="A coloring to improve on, or a hint.")
    ] = None,
    proof: Annotated[
        str | None,
        Option(
            "--proof",
            metavar="FILE",
            help="Save a certificate of the lower bound; for many graphs, in this folder.",
        ),
    ] = None,
    scheduler: options.Scheduler = None,
    checkpoint: options.Checkpoint = None,
    output: Annotated[
        str | None, Option("-o", "--output", metavar="COLORING", help="Write the coloring here.")
    ] = None,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Find the clique chromatic number and a coloring, or decide whether K colors suffice.

    With several files, or many graphs in one, it prints a row for each. Each has the limits to itself.

    Example: cliquecolor solve graph.gr -k 2 -o coloring.txt
    """
    explain(verbose)
    outputs = (output, paths.COLORING), (proof, paths.CERTIFICATE), (checkpoint, paths.CHECKPOINT)
    paths.check_paths([*graphs, decomposition, lists, start], *outputs)
    require_method(
        method, lists is not None, scheduler is not None or checkpoint is not None, kind_of(cliques)
    )
    if scheduler is not None:
        silence_dask()
    Limits(timeout, memory, threads)  # a bad limit is an error of the command, not of one file

    def load(source: _Source, limits: Limits) -> Problem:
        problem = load_problem(
            limits, source, format, k, decomposition, lists, seed, method != "treewidth", cliques, singletons
        )
        problem = problem._replace(scheduler=scheduler, checkpoint=checkpoint, proving=proof is not None)
        if start is None:
            return problem
        return limits.run(lambda: starting_from(problem, read_coloring(start, problem.graph)))

    job = _Job(load, method, partial(limited, timeout, memory, threads), json, proof)
    sources: Iterable[_Source] = graphs
    if len(graphs) == 1:
        try:
            raise SystemExit(_solve_one(job, graphs[0], k, output))
        except ManyGraphsError as many:
            sources = many.documents
    if decomposition or lists or start or checkpoint or output:
        raise InputError(
            "--decomposition, --lists, --start, --checkpoint and -o belong to one graph, not to several"
        )
    raise SystemExit(_solve_many(job, sources))


def _solve_many(job: _Job, sources: Iterable[_Source]) -> Exit:
    codes: set[Exit] = set()
    folder = None if job.proof is None else paths.Folder(job.proof)
    waiting = iter(sources)
    while (source := next(waiting, None)) is not None:
        outcome: Answer | InputError
        name = source if isinstance(source, str) else source.name
        try:
            with job.limited() as limits:
                problem, outcome, code = _attempt(job, source, limits)
                if folder:
                    outcome, code = _prove(
                        job, problem, outcome, code, folder.file_for(name, ".cert"), limits
                    )
        except ManyGraphsError as many:
            waiting = chain(many.documents, waiting)
            continue
        except InputError as error:
            outcome, code = error, Exit.BAD_INPUT
        report.print_row(name, outcome, job.json, job.proof is not None, header=not codes)
        if code == Exit.INTERRUPTED:
            return code
        codes.add(code)
    return Exit.BAD_INPUT if Exit.BAD_INPUT in codes else max(codes)


def _solve_one(job: _Job, file: str, k: int | None, output: str | None) -> Exit:
    with job.limited() as limits:
        problem, answer, code = _attempt(job, file, limits)
    shown = True  # until the coloring is safely in its file
    try:
        if output is not None and problem is not None and answer.colors is not None:
            write_colors(answer.colors, output, problem.graph)
            shown = False
        if (path := job.proof) is not None:
            path = paths.Folder(path).file_for(file, ".cert") if os.path.isdir(path) else path
            answer, code = _prove(job, problem, answer, code, path, limits)
    finally:
        if job.json:
            report.print_fields(answer, report.fields_of(answer, job.proof is not None))
        else:
            report.print_result(answer, k, problem.kind if problem else MAXIMAL, with_coloring=shown)
    if answer.result.reason:
        complain(answer.result.reason)
    return code


def _attempt(job: _Job, file: _Source, limits: Limits) -> tuple[Problem | None, Answer, Exit]:
    problem = None
    try:
        problem = job.load(file, limits)
        answer = solve_problem(problem, job.method, limits)
    except Interrupted as interrupted:
        return problem, interrupted.answer, Exit.INTERRUPTED
    except KeyboardInterrupt:
        return problem, _unread(job.method, limits, "interrupted"), Exit.INTERRUPTED
    except LimitError as error:
        answer = _unread(job.method, limits, str(error))
    return problem, answer, report.EXIT[answer.result.status]


def _unread(method: str, limits: Limits, reason: str) -> Answer:
    seconds = round(limits.elapsed, 4)
    return Answer(Result(status=Status.UNKNOWN, lower=0, method=method, seconds=seconds, reason=reason))


def _prove(
    job: _Job, problem: Problem | None, answer: Answer, code: Exit, path: str, limits: Limits
) -> tuple[Answer, Exit]:
    if problem is None or code == Exit.INTERRUPTED:
        return answer, code
    try:
        answer, trouble = certified(problem, answer, path, limits)
    except Interrupted:
        code, trouble = Exit.INTERRUPTED, "interrupted before the proof was done"
    if trouble:
        complain(trouble)
    return answer, max(code, Exit.LIMIT) if trouble else code
