"""The arguments and options that several commands take, each declared once, and their groups."""

import functools
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import click

from cliquecolor.cli.console import Budget, explain
from cliquecolor.cli.loading import Question

Command: TypeAlias = Callable[..., Any]
Declaration: TypeAlias = Callable[[Command], Command]

FILE = click.Path(readable=False)  # for the shell's completion; our own messages say what is wrong with one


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


def flag(*names: str, help: str) -> Declaration:
    return click.option(*names, is_flag=True, help=help)


def colors(help: str, required: bool = False) -> Declaration:
    return click.option("-k", type=click.IntRange(0), metavar="K", required=required, help=help)


def method(choices: Iterable[str], help: str | None = None) -> Declaration:
    return click.option("--method", metavar="|".join(choices), default="auto", help=help)


graph = click.argument("graph", type=FILE, help="A graph file, or - for standard input.")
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
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
checkpoint = file("--checkpoint", help="Record finished work here, and resume from it.")
json = flag("--json", help="Print JSON.")
verbose = click.option(
    "-v",
    "--verbose",
    is_flag=True,
    expose_value=False,
    callback=lambda _, __, asked: explain(asked),
    help="Explain each choice on standard error.",
)

constraints = together(lists, cliques, singletons)
question = functools.partial(group, Question)
budget = group(Budget, timeout, memory, threads)
