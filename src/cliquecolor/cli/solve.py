"""`cliquecolor solve`."""

from typing import Annotated

import typer

from cliquecolor.api.files import write_coloring
from cliquecolor.api.result import Interrupted, Result, Status
from cliquecolor.api.solving import METHODS, require_method, solve_problem
from cliquecolor.cli import options, paths, report
from cliquecolor.cli.console import Exit, complain, explain, limited, print_json
from cliquecolor.cli.loading import load_problem
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem


def command(
    graphs: Annotated[
        list[str], typer.Argument(metavar="GRAPH...", help="Graph files, or - for standard input.")
    ],
    k: options.OptionalColors = None,
    method: Annotated[str, typer.Option("--method", metavar="|".join(METHODS))] = "auto",
    decomposition: options.Decomposition = None,
    lists: options.Lists = None,
    singletons: options.Singletons = False,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    proof: Annotated[
        str | None, typer.Option("--proof", metavar="FILE", help="Save a certificate of the lower bound.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="COLORING", help="Write the coloring here.")
    ] = None,
    json: options.Json = False,
    verbose: options.Verbose = False,
) -> None:
    """Find the clique chromatic number and a coloring, or decide whether K colors suffice.

    With several files it prints one row for each, and each has the limits to itself.

    Example: cliquecolor solve graph.gr -k 2 -o coloring.txt
    """
    explain(verbose)
    paths.check_paths([*graphs, decomposition, lists], (output, paths.COLORING), (proof, paths.CERTIFICATE))
    require_method(method, lists is not None)
    Limits(timeout, memory, threads)  # a bad limit is an error of the command, not of one file

    def attempt(file: str, limits: Limits) -> tuple[Problem | None, Result, Exit]:
        problem = None
        try:
            problem = load_problem(limits, file, format, k, decomposition, lists, seed, method != "treewidth")
            result = solve_problem(problem, method, limits, singletons)
        except Interrupted as interrupted:
            return problem, interrupted.result, Exit.INTERRUPTED
        except KeyboardInterrupt:
            return problem, _unread(method, limits, "interrupted"), Exit.INTERRUPTED
        except LimitError as error:
            result = _unread(method, limits, str(error))
        return problem, result, report.EXIT[result.status]

    if len(graphs) > 1:
        if decomposition or lists or proof or output:
            raise InputError("--decomposition, --lists, --proof and -o belong to one graph, not to several")
        codes = []
        for number, file in enumerate(graphs):
            try:
                with limited(timeout, memory, threads) as limits:
                    _, result, code = attempt(file, limits)
                report.print_row(file, result, json, header=not number)
            except InputError as error:
                code = Exit.BAD_INPUT
                report.print_row(file, error, json, header=not number)
            if code == Exit.INTERRUPTED:
                raise typer.Exit(code)
            codes.append(code)
        raise typer.Exit(Exit.BAD_INPUT if Exit.BAD_INPUT in codes else max(codes))

    with limited(timeout, memory, threads) as limits:
        problem, result, code = attempt(graphs[0], limits)
    fields = report.fields(result)
    shown = output is None or json
    try:
        if output is not None and problem is not None and result.coloring is not None:
            try:
                write_coloring(result.coloring, output, problem.graph)
            except InputError:
                shown = True  # so that the coloring is not lost
                raise
        if proof is not None:
            fields["proof"] = None
            if (
                problem is not None
                and code != Exit.INTERRUPTED
                and _prove(problem, result, proof, limits, singletons)
            ):
                fields["proof"] = proof
            else:
                code = max(code, Exit.LIMIT)
    finally:
        if json:
            print_json(fields)
        else:
            report.print_result(result, k, with_coloring=shown)
    if result.reason:
        complain(result.reason)
    raise typer.Exit(code)


def _unread(method: str, limits: Limits, reason: str) -> Result:
    return Result(
        status=Status.UNKNOWN, lower=0, method=method, seconds=round(limits.elapsed, 4), reason=reason
    )


def _prove(problem: Problem, result: Result, path: str, limits: Limits, singletons: bool) -> bool:
    from cliquecolor.api.proofs import write_proof

    try:
        write_proof(problem.graph, result.lower - 1, path, limits, problem.lists, singletons)
    except LimitError as error:
        complain(f"no proof was found within the limits: {error}")
        return False
    return True
