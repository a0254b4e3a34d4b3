"""Vertex names in lines of text: how they are quoted, and how a line is split."""

import re
from collections.abc import Hashable, Iterable, Iterator

from cliquecolor.core.arrays import Array
from cliquecolor.core.errors import InputError
from cliquecolor.formats.text import excerpt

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
_NEEDS_QUOTES = re.compile(r"""^$|^[(\[{<*%/]|[\s"'\\#,;|]""")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff]")
_ROWS_AT_ONCE = 1 << 14


def quote(name: Hashable) -> str:
    """A name as one word of a line: in double quotes if it needs them."""
    text = str(name)
    if text.isalnum() or not (_NEEDS_QUOTES.search(text) or _UNPRINTABLE.search(text)):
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
            raise InputError(
                f"the quotes of {excerpt(line[match.start() :].strip())} do not close", source, number
            )
        words.append(word)
    return words


def _unescape(match: re.Match[str]) -> str:
    return match[0][1] if len(match[0]) == 2 else chr(int(match[0][2:], 16))


def natural(word: str) -> int | None:
    """The value of a word that is all digits, and not absurdly many."""
    return int(word) if word.isascii() and word.isdigit() and len(word) <= 100 else None


def spellings(names: Iterable[Hashable], forbidden: re.Pattern[str] | None = None) -> list[str]:
    """The names as text, in which they must still differ, and have no forbidden character."""
    texts = list(map(str, names))
    if forbidden and (text := next(filter(forbidden.search, texts), None)):
        raise InputError(f"this format cannot hold a character of the name {excerpt(text)}; choose another")
    if len(set(texts)) < len(texts):
        seen: set[str] = set()
        for text in texts:
            if text in seen:
                raise InputError(f"two vertices would both be written as {excerpt(text)}; rename one")
            seen.add(text)
    return texts


def fill(template: str, rows: Array) -> Iterator[str]:
    """The template, filled in with each row, many rows a piece."""
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        part = rows[start : start + _ROWS_AT_ONCE]
        yield template * len(part) % tuple(part.ravel().tolist())
