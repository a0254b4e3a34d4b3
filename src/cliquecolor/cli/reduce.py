"""`cliquecolor reduce`: the paper's lower-bound constructions, from files to files."""

import logging
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import click

from cliquecolor import reductions
from cliquecolor.api.files import read_graph, read_lists, write_coloring, write_lists
from cliquecolor.api.inputs import Coloring, make_problem
from cliquecolor.api.solving import solve_problem
from cliquecolor.cli import options, paths
from cliquecolor.cli.console import Budget, Exit, separately
from cliquecolor.cli.instance_files import as_read_back, graph_out, write_instance
from cliquecolor.core.errors import InputError, InternalError, LimitError
from cliquecolor.core.limits import Limits
from cliquecolor.drawing.pictures import compose, encode, picture_format
from cliquecolor.drawing.scene import require_visible_graph
from cliquecolor.formats.cnf import read_cnf
from cliquecolor.formats.text.output import atomic_output, write_pieces
from cliquecolor.portfolio.methods import METHODS, require_method
from cliquecolor.reductions import Reduction

log = logging.getLogger(__name__)


class Job(NamedTuple):
    """What the subcommands share: build, write, solve, and answer in the source problem's terms."""

    output: str | None
    decomposition_out: str | None
    roles_out: str | None
    picture: str | None
    solve: bool
    method: str
    budget: Budget
    seed: int
    lists_out: str | None = None

    def run(self, build: Callable[[], Reduction[Any]], inputs: list[str | None], is_formula: bool) -> Exit:
        output = "-" if self.output is None and not self.solve and self.picture is None else self.output
        paths.check_paths(
            inputs,
            (output, paths.GRAPH),
            (self.decomposition_out, paths.DECOMPOSITION),
            (self.roles_out, paths.ROLES),
            (self.picture, paths.PICTURE),
            (self.lists_out, paths.LISTS),
            ("-" if self.solve else None, paths.COLORING),
        )
        require_method(self.method, self.lists_out is not None)
        kind = None if self.picture is None else picture_format(self.picture)
        try:
            with self.budget.limits() as limits:
                reduction = limits.run(build)
                log.info("built %d vertices and %d edges", reduction.graph.n, reduction.graph.m)
                if kind:
                    require_visible_graph(reduction.graph)
                self._write(reduction, output)
                coloring = self._solve(reduction, limits) if self.solve else None
        except (LimitError, KeyboardInterrupt):
            if self.solve:
                print("s UNKNOWN" if is_formula else "unknown")
            raise
        if coloring is not None:
            _print_solution(reduction, coloring, is_formula)
        elif self.solve:
            print("s UNSATISFIABLE" if is_formula else "not colorable")
        if kind:
            with atomic_output(self.picture) as file:
                file.write(encode(compose(reduction, coloring, None, self.seed, Limits()), kind))
        return Exit.NO if self.solve and coloring is None else Exit.DONE

    def _write(self, reduction: Reduction[Any], output: str | None) -> None:
        decomposition = None if self.decomposition_out is None else reduction.decomposition
        write_instance(reduction.graph, output, decomposition, self.decomposition_out)
        graph = as_read_back(reduction.graph, output)
        if self.lists_out is not None and reduction.lists is not None:
            with separately():
                write_lists(reduction.lists.values(), self.lists_out, graph)
        if self.roles_out is not None:
            deleted = set(reduction.deletion_set)
            rows = zip(graph.names, reduction.roles.items(), strict=True)
            lines = (f"{name} {role} {'deleted' if v in deleted else 'kept'}\n" for name, (v, role) in rows)
            with separately():
                write_pieces(self.roles_out, lines)

    def _solve(self, reduction: Reduction[Any], limits: Limits) -> Coloring | None:
        """A coloring, or None if there is none. A limit raises."""
        lists = reduction.lists
        if reduction.assumed and METHODS[self.method].takes_lists:
            lists = {v: (color,) for v, color in reduction.assumed.items()}
        problem = make_problem(reduction.graph, reduction.k, lists, None, self.seed)
        result = solve_problem(problem, self.method, limits).named()
        return result.coloring if result else None


def _print_solution(reduction: Reduction[Any], coloring: Coloring, is_formula: bool) -> None:
    try:
        solution = reduction.to_solution(coloring)
    except InputError as error:
        raise InternalError(f"a clique coloring maps to no solution: {error}") from None
    if not is_formula:
        write_coloring(solution, "-", dict.fromkeys(solution, ()))
        return
    print("s SATISFIABLE")
    literals = " ".join([*(str(x if value else -x) for x, value in solution.items()), "0"])
    print(textwrap.fill(literals, 78, initial_indent="v ", subsequent_indent="v ", break_on_hyphens=False))


_formula = click.argument("formula", type=options.FILE, help="A DIMACS CNF file, or - for standard input.")
_job = options.group(
    Job,
    graph_out(),
    options.decomposition_out,
    options.file("--roles-out", help="Write `vertex role deleted|kept` lines here."),
    options.file("--picture", help="Draw the graph by roles: .svg, .png, .pdf or .tex."),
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
    return job.run(lambda: reductions.nae_sat(read_cnf(formula)), [formula], is_formula=True)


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
    return job.run(lambda: build(read_cnf(formula), k, group_size=group_size), [formula], is_formula=True)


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

    return job.run(build, [graph, lists], is_formula=False)
