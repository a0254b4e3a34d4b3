"""Checks of the plain arguments that users pass. Each gives the value in Python's own type."""

import operator
from collections.abc import Collection
from numbers import Real
from typing import Any

import numpy as np

from cliquecolor.core.errors import InputError, option

_TRUTHS = (int, np.integer, np.bool_)


def whole(value: Any, name: str, least: int | None = None, most: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or (least is not None and number < least):
        bound = "" if least is None else f" of at least {least}"
        raise InputError(f"{name} must be a whole number{bound}, not {value!r}")
    if most is not None and number > most:
        raise InputError(f"{name} = {value} is over the limit of {most:,}")
    return number


def seconds(value: Any, name: str) -> float:
    if not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{name} must be zero or more seconds, not {value!r}")
    return float(value)


def flag(value: object, name: str) -> bool:
    """Text is refused, since "no" would count as true."""
    if value is not None and not (isinstance(value, _TRUTHS) and value in (0, 1)):
        raise InputError(f"{option(name)} must be True or False, not {value!r}")
    return bool(value)


def choice(name: object, choices: Collection[str], what: str) -> str:
    if not isinstance(name, str) or name not in choices:
        raise InputError(f"there is no {what} {name!r}; choose from {', '.join(choices)}")
    return name


def require_type(value: object, kind: Any, expected: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"expected {expected}, not {type(value).__name__}")
