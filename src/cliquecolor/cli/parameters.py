"""Commands are functions with annotated parameters. This makes Click's commands of them.

Typer does the same, but it imports pydantic, which takes longer than a small graph does.
"""

import inspect
import typing
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import click


class Argument(NamedTuple):
    metavar: str
    help: str


class Option:
    def __init__(
        self,
        *flags: str,
        metavar: str | None = None,
        help: str = "",
        min: int | None = None,
        max: int | None = None,
    ) -> None:
        self.flags, self.metavar, self.help = flags, metavar, help
        self.range = None if min is None else click.IntRange(min, max)


class Group(NamedTuple):
    help: str
    commands: Mapping[str, "Group | Callable[..., None]"]


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in our order, and not the alphabet's


class _Command(click.Command):
    arguments: list[Argument]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self.arguments:
            with formatter.section("Arguments"):
                formatter.write_dl(self.arguments)
        super().format_options(ctx, formatter)


def as_click(name: str, command: Group | Callable[..., None]) -> click.Command:
    if isinstance(command, Group):
        return _Group(name, [as_click(*item) for item in command.commands.items()], help=command.help)
    hints = typing.get_type_hints(command, include_extras=True)
    parameters = [
        _parameter(p, *typing.get_args(hints[p.name])) for p in inspect.signature(command).parameters.values()
    ]
    built = _Command(name, callback=command, params=parameters, help=inspect.getdoc(command))
    built.arguments = [
        mark for hint in hints.values() for mark in typing.get_args(hint) if isinstance(mark, Argument)
    ]
    return built


def _parameter(parameter: inspect.Parameter, kind: Any, mark: Argument | Option) -> click.Parameter:
    if type(None) in typing.get_args(kind):
        kind = typing.get_args(kind)[0]
    required = parameter.default is parameter.empty
    settings: dict[str, Any] = {"metavar": mark.metavar, "required": required}
    if not required and parameter.default is not None:
        settings["default"] = parameter.default
    if isinstance(mark, Argument):
        if typing.get_origin(kind) is list:
            settings.update(nargs=-1, callback=lambda _, __, words: list(words) or None)
        return click.Argument([parameter.name], **settings)
    settings.update({"is_flag": True} if kind is bool else {"type": mark.range or kind, "show_default": True})
    return click.Option([*mark.flags, parameter.name], help=mark.help, **settings)
