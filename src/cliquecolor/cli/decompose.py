"""`cliquecolor decompose`."""

from typing import Annotated

from cliquecolor.api.decomposing import KINDS, decompose_problem, width_of
from cliquecolor.api.files import write_decomposition
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import complain, limited
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import extension

_KIND_OF = {".td": "tree", ".nwk": "branch", ".cw": "expression"}


def command(
    graph: options.GraphFile,
    kind: Annotated[
        str | None,
        Option("--kind", metavar="|".join(KINDS), help="[default: by the extension of -o, or tree]"),
    ] = None,
    start: Annotated[
        str | None, Option("--from", metavar="DECOMPOSITION", help="Convert this one, and find none.")
    ] = None,
    output: Annotated[
        str | None, Option("-o", "--output", metavar="FILE", help="A .td, .nwk or .cw file.")
    ] = None,
    effort: Annotated[
        float | None,
        Option("--effort", metavar="SECONDS", help="Work to spend on finding a tree.  [default: 2]"),
    ] = None,
    format: options.Format = None,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
) -> None:
    """Find a tree decomposition, a branch decomposition or a clique-width expression.

    Example: cliquecolor decompose graph.gr -o graph.td
    """
    # A decomposition may take the place of the one that it is converted from.
    paths.check_paths([graph, start if start == "-" else None], (output, paths.DECOMPOSITION))
    implied = _KIND_OF.get(extension(output))
    if kind in KINDS and implied and kind != implied:
        raise InputError(f"this extension is for --kind {implied}, not {kind}", output)
    kind = kind or implied or "tree"
    with limited(timeout, memory, threads) as limits:
        problem = load_problem(limits, graph, format, None, start, seed=seed, use_expression=kind != "tree")
        decomposition = decompose_problem(problem, kind, limits, effort)
        width = width_of(decomposition, problem.graph, limits)
    write_decomposition(decomposition, output, problem.graph)
    complain(f"width {width}")
