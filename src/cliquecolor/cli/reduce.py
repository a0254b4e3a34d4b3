"""`cliquecolor reduce`: the paper's lower-bound constructions, from files to files."""

from typing import Annotated, Any

from cliquecolor import reductions
from cliquecolor.api.files import read_graph, read_lists
from cliquecolor.api.solving import METHODS
from cliquecolor.cli import options
from cliquecolor.cli.instance_files import GraphOut
from cliquecolor.cli.parameters import Argument, Group, Option
from cliquecolor.cli.reduce_job import FORMULA, LISTS, Outputs, Settings, run
from cliquecolor.formats.cnf import read_cnf

FormulaFile = Annotated[str, Argument(metavar="FORMULA", help="A DIMACS CNF file, or - for standard input.")]
RolesOut = Annotated[
    str | None, Option("--roles-out", metavar="FILE", help="Write `vertex role deleted|kept` lines here.")
]
PictureOut = Annotated[
    str | None, Option("--picture", metavar="FILE", help="Draw the graph by roles: .svg, .png or .pdf.")
]
Solve = Annotated[bool, Option("--solve", help="Solve the graph, and print the source problem's answer.")]
Method = Annotated[str, Option("--method", metavar="|".join(METHODS), help="For --solve.")]


def nae_sat(
    formula: FormulaFile,
    output: GraphOut = None,
    decomposition_out: options.DecompositionOut = None,
    roles_out: RolesOut = None,
    picture: PictureOut = None,
    solve: Solve = False,
    method: Method = "auto",
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    verbose: options.Verbose = False,
) -> None:
    """Not-all-equal SAT to clique coloring with two colors.

    Example: cliquecolor reduce nae-sat formula.cnf --solve
    """
    run(
        lambda: reductions.nae_sat(read_cnf(formula)),
        [formula],
        FORMULA,
        Outputs(output, decomposition_out, roles_out, picture),
        Settings(solve, method, timeout, memory, threads, seed, verbose),
    )


def sat(
    formula: FormulaFile,
    k: options.Colors,
    group_size: Annotated[
        int | None, Option("--group-size", metavar="N", help="For K >= 3, encode N variables together.")
    ] = None,
    output: GraphOut = None,
    decomposition_out: options.DecompositionOut = None,
    lists_out: Annotated[
        str | None, Option("--lists-out", metavar="FILE", help="Stop at list coloring; write the lists here.")
    ] = None,
    roles_out: RolesOut = None,
    picture: PictureOut = None,
    solve: Solve = False,
    method: Method = "auto",
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    verbose: options.Verbose = False,
) -> None:
    """SAT to clique coloring with K >= 2 colors.

    Example: cliquecolor reduce sat formula.cnf -k 3 -o graph.gr
    """
    reduce = reductions.sat if lists_out is None else reductions.sat_to_list_coloring
    run(
        lambda: reduce(read_cnf(formula), k, group_size=group_size),
        [formula],
        FORMULA,
        Outputs(output, decomposition_out, roles_out, picture, lists_out),
        Settings(solve, method, timeout, memory, threads, seed, verbose),
    )


def list_coloring(
    graph_file: options.GraphFile,
    k: options.Colors,
    lists: options.Lists = None,
    format: options.Format = None,
    output: GraphOut = None,
    decomposition_out: options.DecompositionOut = None,
    roles_out: RolesOut = None,
    picture: PictureOut = None,
    solve: Solve = False,
    method: Method = "auto",
    timeout: options.Timeout = None,
    memory: options.Memory = None,
    threads: options.Threads = None,
    seed: options.Seed = 0,
    verbose: options.Verbose = False,
) -> None:
    """List coloring of a triangle-free graph to clique coloring.

    Example: cliquecolor reduce list-coloring graph.gr --lists lists.txt -k 3
    """

    def build() -> reductions.Reduction[Any]:
        graph = read_graph(graph_file, format)
        return reductions.list_coloring(graph, {} if lists is None else read_lists(lists, graph), k)

    run(
        build,
        [graph_file, lists],
        LISTS,
        Outputs(output, decomposition_out, roles_out, picture),
        Settings(solve, method, timeout, memory, threads, seed, verbose),
    )


command = Group(
    "Turn a formula or a list coloring instance into a graph.\n\n"
    "Example: cliquecolor reduce sat formula.cnf -k 3 -o graph.gr",
    {"nae-sat": nae_sat, "sat": sat, "list-coloring": list_coloring},
)
