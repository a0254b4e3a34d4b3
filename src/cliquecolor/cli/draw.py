"""`cliquecolor draw`: a picture of a graph, its coloring and its decomposition."""

from functools import partial

import click

from cliquecolor.api.files import read_coloring, read_witness
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget
from cliquecolor.cli.loading import Question
from cliquecolor.core.errors import InputError
from cliquecolor.drawing.pictures import Shown, compose, encode, picture_format
from cliquecolor.formats.text.output import atomic_output


@click.command()
@options.graph
@options.file("-o", "--output", metavar="PICTURE", required=True, help="A .svg, .png or .pdf file.")
@options.file("--coloring", help="Color the vertices like this.")
@options.file("--witness", help="Mark this output of `witness`, with its sets.")
@options.flag("--alone", help="Draw the witness without the rest of the graph.")
@options.question(options.decomposition, options.cliques, options.format, options.seed)
@options.budget
def draw(
    graph: str,
    output: str,
    coloring: str | None,
    witness: str | None,
    alone: bool,
    question: Question,
    budget: Budget,
) -> None:
    """Draw a graph, with its coloring and its decomposition.

    If the coloring leaves a forbidden set monochromatic, that set is marked.

    Example: cliquecolor draw graph.gr --coloring coloring.txt -o graph.svg
    """
    paths.check_paths([graph, coloring, witness, *question.files], (output, paths.PICTURE))
    if alone and witness is None:
        raise InputError("--alone is for the witness of --witness, which is missing")
    kind = picture_format(output)
    with budget.limits() as limits:
        problem = question.load(graph, limits)
        read, decomposition = problem.graph, problem.decomposition
        colors = None if coloring is None else limits.run(lambda: read_coloring(coloring, read))
        shown = None if witness is None else Shown(*read_witness(witness), alone)
        picture = partial(compose, read, colors, decomposition, problem.seed, limits, problem.cliques, shown)
        contents = limits.run(lambda: encode(picture(), kind))
    with atomic_output(output) as file:
        file.write(contents)
