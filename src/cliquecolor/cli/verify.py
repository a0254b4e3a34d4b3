"""`cliquecolor verify`."""

from typing import Any

import click

from cliquecolor.api.files import read_coloring, read_decomposition
from cliquecolor.api.verifying import Fault, colors_needed, find_fault
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, note_failure, print_json
from cliquecolor.cli.options import Question
from cliquecolor.core.colorings import are_numbered
from cliquecolor.core.errors import InputError, InternalError, InvalidDecompositionError
from cliquecolor.core.problem import Problem


@click.command()
@options.graph
@click.argument(
    "coloring", type=options.FILE, required=False, help="`vertex color` lines, or the JSON of solve."
)
@options.question(options.optional_colors, options.decomposition, options.constraints, options.format)
@options.file("--proof", help="A certificate of a lower bound.")
@options.file("--cnf-out", help="Write the certificate's formula as DIMACS.")
@options.file("--lrat-out", help="Write its refutation as LRAT.")
@options.budget
@options.json
def verify(
    graph: str,
    coloring: str | None,
    question: Question,
    proof: str | None,
    cnf_out: str | None,
    lrat_out: str | None,
    budget: Budget,
    json: bool,
) -> Exit:
    """Check a coloring, a decomposition or a certificate against a graph.

    Example: cliquecolor verify graph.gr coloring.txt
    """
    decomposition = question.decomposition  # not loaded with the graph, since a wrong one is a verdict
    if coloring is None and decomposition is None and proof is None:
        raise InputError("there is nothing to verify: give a coloring, --decomposition or --proof")
    if (cnf_out or lrat_out) and proof is None:
        raise InputError("--cnf-out and --lrat-out write out the certificate of --proof, which is missing")
    if "-" in (cnf_out, lrat_out):
        raise InputError("the verdict goes to standard output; give --cnf-out and --lrat-out files")
    outputs = (cnf_out, paths.FORMULA), (lrat_out, paths.REFUTATION)
    paths.check_paths([graph, coloring, proof, *question.files], *outputs)
    found: dict[str, Any] = {"width": None}
    with budget.limits() as limits:
        problem, fault = question._replace(decomposition=None).load(graph, limits), None
        if decomposition is not None:
            from cliquecolor.api.decomposing import width_of

            try:
                read = limits.run(lambda: read_decomposition(decomposition, problem.graph))
                problem = problem._replace(decomposition=read)
                found["width"] = width_of(read, problem.graph, limits)
            except InvalidDecompositionError as error:
                fault = Fault(str(error))
        if coloring is not None and not fault:
            colors = limits.run(lambda: read_coloring(coloring, problem.graph))
            found["colors"] = len(labels := set(colors.values()))
            fault = find_fault(problem, colors, limits)
        if proof is not None and not fault:
            from cliquecolor.api.proofs import check_proof

            check = check_proof(problem, proof, limits, cnf_out, lrat_out)
            for failure in check.unwritten:
                note_failure(failure)
            found |= {"lower": check.lower} | ({"rests_on": check.rests_on} if check.rests_on else {})
            fault = None if check.valid else Fault(str(check.reason))
            if check.lower is not None and coloring is not None:
                _cross_check(problem, labels, check.lower)

    if json:
        clique = list(map(str, fault.clique)) if fault and fault.clique else None
        print_json({"valid": not fault, "clique": clique, "reason": fault.reason if fault else None, **found})
    else:
        facts = {
            "colors": f"a {'' if problem.graph.is_primal else 'clique '}coloring with {{}} colors",
            "width": "a decomposition of width {}",
            "lower": "a proof that at least {} colors are needed",
            "rests_on": "it rests on {}",
        }
        held = "; ".join(text.format(found[key]) for key, text in facts.items() if found.get(key) is not None)
        print(f"invalid: {fault.reason}" if fault else f"valid: {held}")
    return Exit.NO if fault else Exit.DONE


def _cross_check(problem: Problem, labels: set[Any], lower: int) -> None:
    """Under lists the bound is on the greatest color, of which other labels say nothing."""
    enough = colors_needed(labels) if problem.lists else len(labels)
    if enough < lower and (are_numbered(labels) or not problem.lists):
        raise InternalError(f"{enough} colors suffice, yet a proof that {lower} are needed passed its check")
