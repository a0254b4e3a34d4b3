"""The arguments and options that several commands take, each declared once, and their groups."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

import click

from cliquecolor.api.files import read_decomposition, read_input, read_lists
from cliquecolor.api.inputs import make_problem
from cliquecolor.cli.console import Budget, explain, silence_dask
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.formats.text.document import Document

Command: TypeAlias = Callable[..., Any]
Declaration: TypeAlias = Callable[[Command], Command]

FILE = click.Path(readable=False)  # for the shell's completion; our own messages say what is wrong with one


class Question(NamedTuple):
    """The options that make a `Problem` of a graph file. A command declares those that it takes."""

    format: str | None = None
    k: int | None = None
    decomposition: str | None = None
    lists: str | None = None
    cliques: str = MAXIMAL
    singletons: bool = False
    seed: int = 0

    @property
    def files(self) -> list[str | None]:
        return [self.decomposition, self.lists]

    def load(self, source: str | Document, limits: Limits, use_expression: bool = True) -> Problem:
        """With `use_expression`, a graph that is given as an expression is its own decomposition."""

        def read() -> Problem:
            limits.report("reading")
            graph, expression = read_input(source, self.format)
            decomposition: object = expression if use_expression else None
            if self.decomposition is not None:
                decomposition = read_decomposition(self.decomposition, graph)
            lists = None if self.lists is None else read_lists(self.lists, graph)
            problem = make_problem(graph, self.k, lists, None, self.seed, self.cliques, self.singletons)
            return problem._replace(decomposition=decomposition)  # reading has validated it

        return limits.run(read)


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in our order, and not the alphabet's


def together(*declarations: Declaration) -> Declaration:
    def declare(command: Command) -> Command:
        for declaration in reversed(declarations):
            command = declaration(command)
        return command

    return declare


def group(record: Any, *declarations: Declaration) -> Declaration:
    """Options that reach a command as one named tuple, in the parameter that has the name of its class."""

    def gather(command: Command) -> Command:
        @functools.wraps(command)
        def with_record(**values: object) -> object:
            fields = {name: values.pop(name) for name in record._fields if name in values}
            return command(**values, **{record.__name__.lower(): record(**fields)})

        return with_record

    return together(*declarations, gather)


def file(*names: str, help: str, metavar: str = "FILE", **settings: Any) -> Declaration:
    return click.option(*names, type=FILE, metavar=metavar, help=help, **settings)


def flag(*names: str, help: str, callback: Command | None = None) -> Declaration:
    return click.option(*names, is_flag=True, help=help, callback=callback, expose_value=not callback)


def colors(help: str, required: bool = False) -> Declaration:
    return click.option("-k", type=click.IntRange(0), metavar="K", required=required, help=help)


def method(choices: Iterable[str], help: str | None = None) -> Declaration:
    return click.option("--method", metavar="|".join(choices), default="auto", help=help)


graph = click.argument("graph", type=FILE, help="A graph file, or - for standard input.")
graphs = click.argument(
    "graphs",
    metavar="GRAPH...",
    type=FILE,
    nargs=-1,
    required=True,
    help="Graph files, or - for standard input.",
)
format = click.option("--format", metavar="NAME", help="The graph's format, if not the detected one.")
required_colors = colors("Use colors 1..K.", required=True)
optional_colors = colors("Use colors 1..K only.")
decomposition = file("--decomposition", help="A decomposition: .td, .nwk or .cw.")
decomposition_out = file("--decomposition-out", help="Write the decomposition here.")
lists = file("--lists", help="Allowed colors: `vertex color color ...` a line.")
cliques = click.option(
    "--cliques",
    metavar="maximal|maximum|R",
    default="maximal",
    help="Which cliques must not be monochromatic: R is a size.",
)
singletons = flag("--singletons", help="Count an isolated vertex as a maximal clique.")
seed = click.option("--seed", metavar="N", default=0, help="The seed of all random choices.")
timeout = click.option("--timeout", type=float, metavar="SECONDS", help="Give up after this long.")
memory = click.option("--memory", metavar="SIZE", help="Working memory, such as 512M.  [default: 4G]")
threads = click.option("--threads", type=int, metavar="N", help="Threads to use.  [default: all cores]")
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", callback=silence_dask, help="Run on this Dask scheduler's workers."
)
checkpoint = file("--checkpoint", help="Record finished work here, and resume from it.")
json = flag("--json", help="Print JSON.")
verbose = flag("-v", "--verbose", help="Explain each choice on standard error.", callback=explain)

constraints = together(lists, cliques, singletons)
question = functools.partial(group, Question)
budget = group(Budget, timeout, memory, threads)
