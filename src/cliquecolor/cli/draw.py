"""`cliquecolor draw`: a picture of a graph, its coloring and its decomposition."""

import click

from cliquecolor.api.files import read_coloring, read_witness
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget
from cliquecolor.cli.options import Question
from cliquecolor.core.errors import InputError
from cliquecolor.drawing.graph_scene import LAYOUTS
from cliquecolor.drawing.paint import Picture
from cliquecolor.drawing.pictures import Shown, compose, encode, picture_format
from cliquecolor.formats.coloring import parse_layout
from cliquecolor.formats.text.document import read_document
from cliquecolor.formats.text.output import atomic_output


@click.command()
@options.graph
@options.file("-o", "--output", metavar="PICTURE", required=True, help="A .svg, .png, .pdf or .tex file.")
@options.file("--coloring", help="Color the vertices like this.")
@options.file("--witness", help="Mark this output of `witness`, with its sets.")
@options.flag("--alone", help="Draw the witness without the rest of the graph.")
@options.file("--layout", metavar="auto|circular|FILE", default="auto", help="A file has `vertex x y` lines.")
@options.flag("--bare", help="Leave out the title and the legend.")
@options.question(options.decomposition, options.cliques, options.format, options.seed)
@options.budget
def draw(
    graph: str,
    output: str,
    coloring: str | None,
    witness: str | None,
    alone: bool,
    layout: str,
    bare: bool,
    question: Question,
    budget: Budget,
) -> None:
    """Draw a graph, with its coloring and its decomposition.

    If the coloring leaves a forbidden set monochromatic, that set is marked.

    Example: cliquecolor draw graph.gr --coloring coloring.txt -o graph.svg
    """
    placing = None if layout in LAYOUTS else layout
    paths.check_paths([graph, coloring, witness, placing, *question.files], (output, paths.PICTURE))
    if alone and witness is None:
        raise InputError("--alone is for the witness of --witness, which is missing")
    kind = picture_format(output)

    def picture() -> Picture:
        read, decomposition, seed = problem.graph, problem.decomposition, problem.seed
        colors = None if coloring is None else read_coloring(coloring, read)
        shown = None if witness is None else Shown(*read_witness(witness), alone)
        pos = layout if placing is None else parse_layout(read_document(placing), read)
        return compose(read, colors, decomposition, seed, limits, problem.cliques, shown, pos, bare)

    with budget.limits() as limits:
        problem = question.load(graph, limits)
        contents = limits.run(lambda: encode(picture(), kind))
    with atomic_output(output) as file:
        file.write(contents)
