"""Writing colorings and lists. A coloring comes as two columns, so that a large one needs no dictionary."""

import json
import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from itertools import chain
from json.encoder import encode_basestring_ascii

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import PathLike, excerpt, extension
from cliquecolor.formats.text.words import fill, quote, spelled, spellings

FORMULA = re.compile(r"[=+@'\t]|-(?!\d+$)")  # a spreadsheet shows these as text only after an apostrophe
MISSING = ("", "None", "null", "NA", "NaN", "nan", "[...]")  # no colors
_INTEGER = re.compile(r"-?[0-9]{1,100}(?:\.0)?")
_NOT_IN_A_CELL = re.compile(r"[\x00-\x08\n-\x1f\ud800-\udfff]")


def labels(colors: Collection[Hashable]) -> Array:
    """Whole numbers as they are, and other labels as text, which must read back as just as many colors."""
    plain = {color: color if isinstance(color, int) else str(color) for color in set(colors)}
    for color in plain.values():
        if isinstance(color, int) and abs(color) >= 10**100:
            raise InputError("a color has over 100 digits")
        if isinstance(color, str) and (color in MISSING or not color.isprintable() or color != color.strip()):
            raise InputError(f"the color {excerpt(color)} cannot be written; rename it")
    if len({label_of(str(color)) for color in plain.values()}) < len(plain):
        raise InputError("two colors would be written alike; rename one")
    return np.fromiter(map(plain.__getitem__, colors), object, len(colors))


def label_of(word: str) -> int | str:
    """The color that a word stands for. A spreadsheet may have made 2.0 of 2."""
    return int(word.removesuffix(".0")) if _INTEGER.fullmatch(word) else word


def _in_words(colors: Array, spell: Callable[[str], str]) -> Array:
    """The column, with the labels that are text spelled for a format."""
    if colors.dtype != object:
        return colors
    return np.fromiter((spell(x) if isinstance(x, str) else x for x in colors), object, len(colors))


def as_text(names: Sequence[Hashable], colors: Array) -> Iterator[str]:
    return fill("%s %s\n", spelled(names, quote), _in_words(colors, quote))


def for_path(path: PathLike | None, names: Sequence[Hashable], colors: Array) -> Iterator[str]:
    """As JSON, a table or text, by the extension."""
    if extension(path) == ".json":
        return chain(as_json(names, _in_words(colors, json.dumps)), "\n")
    if delimiter := {".csv": ",", ".tsv": "\t", ".tab": "\t"}.get(extension(path)):
        columns = spelled(names, _cell, _NOT_IN_A_CELL), _in_words(colors, lambda x: f'"{_cell(x)}"')
        return chain([f"vertex{delimiter}color\n"], fill(f'"%s"{delimiter}%s\n', *columns))
    is_empty = not len(names) and path not in (None, "-")  # such a file would be read as a damaged one
    return iter(["# no vertex has a color\n"]) if is_empty else as_text(names, colors)


def _cell(name: str) -> str:
    return ("'" + name if FORMULA.match(name) else name).replace('"', '""')


def as_json(names: Sequence[Hashable], values: Array) -> Iterator[str]:
    """One object, without a line end. Each value is written as `str` gives it."""
    pieces = fill(', "%s": %s', spelled(names, lambda name: encode_basestring_ascii(name)[1:-1]), values)
    yield "{" + next(pieces, "").removeprefix(", ")
    yield from pieces
    yield "}"


def json_template(names: Sequence[Hashable]) -> str:
    """The object of `as_json` as a template for `fill`, with a column for each vertex."""
    return "".join(as_json(names, np.full(len(names), "\n", object))).replace("%", "%%").replace("\n", "%s")


def lists_as_text(names: Sequence[Hashable], lists: Iterable[Sequence[int]]) -> Iterator[str]:
    for name, colors in zip(spellings(names), lists, strict=True):
        yield " ".join((quote(name), *map(str, colors))) + "\n"
