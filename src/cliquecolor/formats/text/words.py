"""Vertex names in lines of text: how they are quoted, and how a line is split."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.compiled import fill_numbers
from cliquecolor.formats.text.document import excerpt

NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eEdD][-+]?\d++)?", re.ASCII)

_SPECIAL = re.compile(r"""["'({]""")
_WORD = re.compile(
    r"""
      "(?P<double>(?:[^"\\]|\\.|"")*+)"(?!\S)
    | '(?P<single>[^']*+)'(?!\S)
    | (?P<bare>\([^()]*+\)(?!\S) | \{[^{}]*+\}(?!\S) | \S+)  # networkx writes tuples and attributes unquoted
    """,
    re.VERBOSE,
)
_ESCAPE = re.compile(r'""|\\["\\]|\\u(?![dD][89a-fA-F])[0-9a-fA-F]{4}')
_NEEDS_QUOTES = re.compile(r"""^$|^BZh|^[(\[{<*%/]|[\s"'\\#,;|]""")  # bzip2 begins with BZh
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # UTF-8 cannot hold one
_CELLS_AT_ONCE = 1 << 16


def quote(name: Hashable) -> str:
    """A name as one word of a line: in double quotes if it needs them."""
    text = str(name)
    if (text.isalnum() and text[0] != "B") or not (_NEEDS_QUOTES.search(text) or _UNPRINTABLE.search(text)):
        return text
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + '"'


def split(line: str, source: str, number: int, names: int = 1) -> list[str]:
    """The words of a line, unquoted. After the first `names` of them, a `#` starts a comment."""
    if "#" not in line and not _SPECIAL.search(line):
        return line.split()
    words: list[str] = []
    for match in _WORD.finditer(line):
        word = match["bare"]
        if word is None:
            word = match["single"] if match["double"] is None else _ESCAPE.sub(_unescape, match["double"])
        elif word[0] == "#" and (len(words) >= names or word == "#"):
            break
        elif word[0] == '"':
            rest = line[match.start() :].strip()
            raise InputError(f"the quotes of {excerpt(rest)} do not close", source, number)
        words.append(word)
    return words


def _unescape(match: re.Match[str]) -> str:
    return match[0][1] if len(match[0]) == 2 else chr(int(match[0][2:], 16))


def natural(word: str) -> int | None:
    """The value of a word that is all digits, and not absurdly many."""
    return int(word) if word.isascii() and word.isdigit() and len(word) <= 100 else None


def spellings(names: Collection[Hashable], forbidden: re.Pattern[str] = _SURROGATE) -> list[str]:
    """The names as text, in which they must still differ, and have no forbidden character."""
    texts = list(map(str, names))
    if forbidden.search("".join(texts)):
        text = next(filter(forbidden.search, texts))
        raise InputError(f"this format cannot hold a character of the name {excerpt(text)}")
    # Different strings, or different numbers, are spelled differently.
    if set(map(type, names)) not in ({str}, {int}) and len(set(texts)) < len(texts):
        text = Counter(texts).most_common(1)[0][0]
        raise InputError(f"two vertices would both be written as {excerpt(text)}; rename one")
    return texts


def spelled(
    names: Sequence[Hashable], spell: Callable[[str], str], forbidden: re.Pattern[str] = _SURROGATE
) -> Array:
    """The names as a column for `fill`. A range stays numbers, which `spell` must have no cause to change."""
    if isinstance(names, range):
        return np.arange(names.start, names.stop, names.step)
    return np.fromiter(map(spell, spellings(names, forbidden)), object, len(names))


def by_color(colors: Array | None, n: int, spell: Callable[[Any, int], str], without: str) -> Array:
    """A column for `fill` with the text for each vertex's color, if any, from its label and a number."""
    labels = [None] * n if colors is None else colors.tolist()
    numbers = {x: x if isinstance(x, int) else place for place, x in enumerate(dict.fromkeys(labels))}
    texts = {label: without if label is None else spell(label, number) for label, number in numbers.items()}
    return np.fromiter(map(texts.__getitem__, labels), object, n)


def fill(template: str, *columns: Array) -> Iterator[str]:
    """The template, with a `%s` for each column, filled in for each row. A piece holds many rows."""
    step = _CELLS_AT_ONCE // max(template.count("%"), 1) + 1
    for start in range(0, len(columns[0]), step):
        rows = np.column_stack([column[start : start + step] for column in columns])
        if rows.dtype.kind == "i" and "\0" not in template:
            holes = template % (("\0",) * rows.shape[1])
            yield fill_numbers(holes.encode(), rows.astype(np.int64, copy=False).ravel())
        else:
            yield template * len(rows) % tuple(rows.ravel().tolist())
