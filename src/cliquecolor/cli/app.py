"""Load the command that was asked for, run it, and turn its errors into exit codes."""

import importlib
import os
import sys
import traceback
import warnings
from typing import Annotated

import typer

from cliquecolor import __version__
from cliquecolor.cli.console import Exit, complain
from cliquecolor.core.errors import InputError, InternalError, LimitError, is_broken_pipe

# Each is a module of this package whose `command` is a function, or a `typer.Typer` of subcommands.
COMMANDS = (
    "solve",
    "verify",
    "info",
    "decompose",
    "count",
    "enumerate",
    "sample",
    "reduce",
    "generate",
    "census",
    "draw",
    "compile",
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cliquecolor {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Color a graph so that no maximal clique is monochromatic.

    Example: cliquecolor solve graph.gr
    """


def build(arguments: list[str]) -> typer.Typer:
    """The application, with only the command that `arguments` name, if they name one."""
    app = typer.Typer(
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS:
        command = importlib.import_module(f"cliquecolor.cli.{name}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            code = _dispatch(arguments)
        sys.stdout.flush()
    except InputError as error:
        return _fail(str(error), Exit.BAD_INPUT)
    except LimitError as error:
        return _fail(str(error), Exit.LIMIT)
    except MemoryError:
        return _fail("the machine ran out of memory", Exit.LIMIT)
    except OSError as error:
        if is_broken_pipe(error):
            return Exit.DONE  # the reader has all that it wants
        return _fail(f"{error.filename or 'standard output'}: {error.strerror or error}", Exit.BAD_INPUT)
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("CLIQUECOLOR_DEBUG"):
            traceback.print_exc()
        cause = str(error) if isinstance(error, InternalError) else repr(error)
        return _fail(
            f"internal error: {cause}; please report it (CLIQUECOLOR_DEBUG=1 shows where)", Exit.FAULT
        )
    return code


def _dispatch(arguments: list[str]) -> int:
    try:
        build(arguments)(arguments, prog_name="cliquecolor")
    except SystemExit as end:
        if isinstance(end.__context__, BrokenPipeError):  # Typer would exit with 1, which means "no" here
            raise end.__context__ from None
        return int(end.code or 0)
    return Exit.DONE


def _fail(message: str, code: Exit) -> int:
    complain(message)
    return code
