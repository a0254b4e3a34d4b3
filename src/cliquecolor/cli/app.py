"""Load the command that was asked for, run it, and turn its errors into exit codes."""

import importlib
import os
import sys
import traceback
import warnings
from collections.abc import Callable

import click

from cliquecolor import __version__
from cliquecolor.cli import completion
from cliquecolor.cli.console import Exit, complain
from cliquecolor.cli.parameters import Group, as_click
from cliquecolor.core.errors import InputError, InternalError, LimitError, is_broken_pipe, naming_flags

# Each is a module of this package whose `command` is a function, or a `Group` of subcommands.
COMMANDS = (
    "solve",
    "verify",
    "witness",
    "info",
    "decompose",
    "count",
    "enumerate",
    "sample",
    "reduce",
    "generate",
    "census",
    "draw",
)
_RETIRED = "compile"  # still accepted, but not shown


_HELP = "Color a graph so that no maximal clique is monochromatic.\n\nExample: cliquecolor solve graph.gr"


def _action(flag: str, help: str, act: Callable[[], None]) -> click.Option:
    def callback(context: click.Context, _: click.Parameter, asked: bool) -> None:
        if asked:
            act()
            context.exit()

    return click.Option([flag], is_flag=True, is_eager=True, expose_value=False, callback=callback, help=help)


def build(arguments: list[str]) -> click.Command:
    """The application, with only the command that `arguments` name, if they name one."""
    names = arguments[:1] if arguments and arguments[0] in (*COMMANDS, _RETIRED) else COMMANDS
    commands = {name: importlib.import_module(f"cliquecolor.cli.{name}").command for name in names}
    app = as_click("cliquecolor", Group(_HELP, commands))
    app.params += [
        _action("--version", "Print the version.", lambda: print(f"cliquecolor {__version__}")),
        _action("--install-completion", "Set up completion in your shell's profile.", completion.install),
        _action("--show-completion", "Print the script that does this.", completion.show),
    ]
    return app


@naming_flags()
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
    app = build(arguments)
    if os.environ.get(completion.REQUEST):
        return completion.complete(app)
    try:
        with app.make_context("cliquecolor", list(arguments), help_option_names=["-h", "--help"]) as context:
            app.invoke(context)
    except click.ClickException as error:
        error.show()
        return Exit.BAD_INPUT
    except click.exceptions.Exit as end:
        return end.exit_code
    except SystemExit as end:
        return int(end.code or 0)
    return Exit.DONE


def _fail(message: str, code: Exit) -> int:
    complain(message)
    return code
