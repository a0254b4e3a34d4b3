"""Writing colorings and lists. A coloring comes as two columns, so that a large one needs no dictionary."""

import json
import re
from collections.abc import Hashable, Iterator, Sequence

from cliquecolor.core.arrays import Array
from cliquecolor.formats.text.words import fill, quote, spelled, spellings

FORMULA = re.compile(r"[=+@'\t]|-(?!\d+$)")  # a spreadsheet shows these as text only after an apostrophe
_NOT_IN_A_CELL = re.compile(r"[\x00-\x08\n-\x1f\ud800-\udfff]")


def as_text(names: Sequence[Hashable], colors: Array) -> Iterator[str]:
    return fill("%s %s\n", spelled(names, quote), colors)


def as_table(names: Sequence[Hashable], colors: Array, delimiter: str) -> Iterator[str]:
    yield f"vertex{delimiter}color\n"
    yield from fill(f'"%s"{delimiter}%s\n', spelled(names, _cell, _NOT_IN_A_CELL), colors)


def _cell(name: str) -> str:
    return ("'" + name if FORMULA.match(name) else name).replace('"', '""')


def as_json(names: Sequence[Hashable], values: Array) -> Iterator[str]:
    """One object, without a line end. Each value is written as `str` gives it."""
    pieces = fill(', "%s": %s', spelled(names, _json_key), values)
    yield "{" + next(pieces, "").removeprefix(", ")
    yield from pieces
    yield "}"


def json_template(names: Sequence[Hashable]) -> str:
    """The object of `as_json` as a template for `fill`, with a column for each vertex."""
    keys = spelled(names, lambda name: _json_key(name).replace("%", "%%"))
    return "{" + "".join(fill(', "%s": %%s', keys)).removeprefix(", ") + "}"


def _json_key(name: str) -> str:
    return json.encoder.encode_basestring_ascii(name)[1:-1]


def lists_as_text(names: Sequence[Hashable], lists: Sequence[Sequence[int]]) -> Iterator[str]:
    for name, colors in zip(spellings(names), lists, strict=True):
        yield " ".join((quote(name), *map(str, colors))) + "\n"
