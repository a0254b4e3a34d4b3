"""`cliquecolor reduce`: the paper's lower-bound constructions, from files to files."""

from typing import Any

import click

from cliquecolor import reductions
from cliquecolor.api.files import read_graph, read_lists
from cliquecolor.cli import options
from cliquecolor.cli.console import Exit
from cliquecolor.cli.instance_files import graph_out
from cliquecolor.cli.reduce_job import FORMULA, LISTS, Job
from cliquecolor.formats.cnf import read_cnf
from cliquecolor.portfolio.methods import METHODS

_formula = click.argument("formula", type=options.FILE, help="A DIMACS CNF file, or - for standard input.")
_job = options.group(
    Job,
    graph_out(),
    options.decomposition_out,
    options.file("--roles-out", help="Write `vertex role deleted|kept` lines here."),
    options.file("--picture", help="Draw the graph by roles: .svg, .png or .pdf."),
    options.flag("--solve", help="Solve the graph, and print the source problem's answer."),
    options.method(METHODS, help="For --solve."),
    options.budget,
    options.seed,
    options.verbose,
)


@click.group(cls=options.Commands)
def reduce() -> None:
    """Turn a formula or a list coloring instance into a graph.

    Example: cliquecolor reduce sat formula.cnf -k 3 -o graph.gr
    """


@reduce.command()
@_formula
@_job
def nae_sat(formula: str, job: Job) -> Exit:
    """Not-all-equal SAT to clique coloring with two colors.

    Example: cliquecolor reduce nae-sat formula.cnf --solve
    """
    return job.run(lambda: reductions.nae_sat(read_cnf(formula)), [formula], FORMULA)


@reduce.command()
@_formula
@options.required_colors
@click.option("--group-size", type=int, metavar="N", help="For K >= 3, encode N variables together.")
@options.file("--lists-out", help="Stop at list coloring; write the lists here.")
@_job
def sat(formula: str, k: int, group_size: int | None, job: Job) -> Exit:
    """SAT to clique coloring with K >= 2 colors.

    Example: cliquecolor reduce sat formula.cnf -k 3 -o graph.gr
    """
    build = reductions.sat if job.lists_out is None else reductions.sat_to_list_coloring
    return job.run(lambda: build(read_cnf(formula), k, group_size=group_size), [formula], FORMULA)


@reduce.command()
@options.graph
@options.required_colors
@options.lists
@options.format
@_job
def list_coloring(graph: str, k: int, lists: str | None, format: str | None, job: Job) -> Exit:
    """List coloring of a triangle-free graph to clique coloring.

    Example: cliquecolor reduce list-coloring graph.gr --lists lists.txt -k 3
    """

    def build() -> reductions.Reduction[Any]:
        read = read_graph(graph, format)
        return reductions.list_coloring(read, {} if lists is None else read_lists(lists, read), k)

    return job.run(build, [graph, lists], LISTS)
