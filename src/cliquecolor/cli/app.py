"""Load the command that was asked for, run it, and turn its errors into exit codes."""

import importlib
import os
import sys
import traceback
import warnings
from collections.abc import Callable

import click

from cliquecolor import __version__
from cliquecolor.cli.console import FAILED, Exit, complain
from cliquecolor.cli.options import Commands
from cliquecolor.core.errors import InputError, InternalError, LimitError, naming_flags
from cliquecolor.formats.text.output import finish

# Each has its name in a module of this package, which is loaded only when it is asked for.
COMMANDS = {
    "solve": "solve",
    "verify": "verify",
    "witness": "witness",
    "info": "info",
    "decompose": "decompose",
    "count": "counting",
    "enumerate": "counting",
    "sample": "counting",
    "reduce": "reduce",
    "generate": "generate",
    "census": "census",
    "hunt": "hunt",
    "draw": "draw",
    "trace": "trace",
    "encode": "encode",
}
_HELP = "Color a graph so that no maximal clique is monochromatic.\n\nExample: cliquecolor solve graph.gr"
_SETTINGS = {"help_option_names": ["-h", "--help"], "show_default": True}
_COMPLETING = "_CLIQUECOLOR_COMPLETE"  # the variable with which a shell calls back


def _action(flag: str, help: str, act: Callable[[], str]) -> click.Option:
    def callback(context: click.Context, _: click.Parameter, asked: bool) -> None:
        if asked and not context.resilient_parsing:
            print(act().rstrip())
            context.exit()

    return click.Option([flag], is_flag=True, is_eager=True, expose_value=False, callback=callback, help=help)


def build(arguments: list[str]) -> click.Command:
    """The application, with only the command that `arguments` name, if they name one."""
    names = arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS
    commands = [getattr(importlib.import_module(f"cliquecolor.cli.{COMMANDS[name]}"), name) for name in names]
    app = Commands("cliquecolor", commands, help=_HELP, context_settings=_SETTINGS)

    def completion(install: bool) -> str:
        from cliquecolor.cli import completion

        script = completion.script(app, _COMPLETING)
        return completion.install(script) if install else script

    app.params += [
        _action("--version", "Print the version.", lambda: f"cliquecolor {__version__}"),
        _action("--install-completion", "Set up completion for your shell.", lambda: completion(True)),
        _action("--show-completion", "Print the script that does this.", lambda: completion(False)),
    ]
    return app


@naming_flags()
def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            code = _dispatch(arguments)
        finish(sys.stdout)
    except InputError as error:
        return _fail(str(error), Exit.BAD_INPUT)
    except LimitError as error:
        return _fail(str(error), Exit.LIMIT)
    except MemoryError:
        return _fail("the machine ran out of memory", Exit.LIMIT)
    except OSError as error:
        return _fail(f"{error.filename or 'standard output'}: {error.strerror or error}", Exit.BAD_INPUT)
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("CLIQUECOLOR_DEBUG"):
            traceback.print_exc()
        cause = str(error) if isinstance(error, InternalError) else repr(error)
        advice = "please report it (CLIQUECOLOR_DEBUG=1 shows where)"
        return _fail(f"internal error: {cause}; {advice}", Exit.FAULT)
    return code


def _dispatch(arguments: list[str]) -> int:
    app = build(arguments)
    if instruction := os.environ.get(_COMPLETING):
        from click.shell_completion import shell_complete

        return shell_complete(app, {}, "cliquecolor", _COMPLETING, instruction)
    try:
        with app.make_context("cliquecolor", list(arguments)) as context:
            code = app.invoke(context) or Exit.DONE
    except click.ClickException as error:
        error.show()
        return Exit.BAD_INPUT
    except click.exceptions.Exit as end:
        return end.exit_code
    return Exit.BAD_INPUT if FAILED in context.meta and code != Exit.INTERRUPTED else code


def _fail(message: str, code: Exit) -> int:
    complain(message)
    return code
