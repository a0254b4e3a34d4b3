"""`cliquecolor draw`: a picture of a graph, its coloring and its decomposition."""

from typing import Annotated

from cliquecolor.api.files import read_coloring, read_witness
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import limited
from cliquecolor.cli.loading import load_problem
from cliquecolor.cli.parameters import Option
from cliquecolor.core.errors import InputError
from cliquecolor.drawing.pictures import Shown, compose, encode, picture_format
from cliquecolor.formats.text.output import atomic_output


def command(
    graph_file: options.GraphFile,
    output: Annotated[str, Option("-o", "--output", metavar="PICTURE", help="A .svg, .png or .pdf file.")],
    coloring_file: Annotated[
        str | None, Option("--coloring", metavar="FILE", help="Color the vertices like this.")
    ] = None,
    decomposition_file: options.Decomposition = None,
    witness: Annotated[
        str | None, Option("--witness", metavar="FILE", help="Mark this output of `witness`, with its sets.")
    ] = None,
    alone: Annotated[bool, Option("--alone", help="Draw the witness without the rest of the graph.")] = False,
    cliques: options.Cliques = "maximal",
    format: options.Format = None,
    seed: options.Seed = 0,
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
) -> None:
    """Draw a graph, with its coloring and its decomposition.

    If the coloring leaves a forbidden set monochromatic, that set is marked.

    Example: cliquecolor draw graph.gr --coloring coloring.txt -o graph.svg
    """
    paths.check_paths([graph_file, coloring_file, decomposition_file, witness], (output, paths.PICTURE))
    if alone and witness is None:
        raise InputError("--alone is for the witness of --witness, which is missing")
    kind = picture_format(output)
    with limited(timeout, memory, threads) as limits:
        problem = load_problem(limits, graph_file, format, None, decomposition_file)
        graph, decomposition = problem.graph, problem.decomposition
        coloring = None if coloring_file is None else limits.run(lambda: read_coloring(coloring_file, graph))
        shown = None if witness is None else Shown(*read_witness(witness), alone)
        contents = limits.run(
            lambda: encode(compose(graph, coloring, decomposition, seed, limits, cliques, shown), kind)
        )
    with atomic_output(output) as file:
        file.write(contents)
