"""Colorings and lists: `vertex color...` a line, or a JSON object from vertices to colors."""

import json
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from cliquecolor.core.graph import Graph
from cliquecolor.formats import catalog, json_text
from cliquecolor.formats.detect import by_signature
from cliquecolor.formats.text import Document, excerpt
from cliquecolor.formats.words import natural, quote, spellings, split

_JSON = re.compile(rb'\s*\{\s*(?:\}\s*$|"(?:[^"\\]|\\.)*+"\s*:)')
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")*+)" *[\t;,]([^#]*).*')
_FORMULA = re.compile(r"[=+@'\t]|-(?!\d+$)")  # a spreadsheet shows these as text only after an apostrophe
_LINE_BREAKING = re.compile(r"[\x00-\x08\n-\x1f]")
_HEADING = re.compile(r"(?i)(?:allowed.?)?colou?rs?|lists?")
_MAX_NAME_WORDS = 12  # of a name with spaces that is not quoted


class _Entry(NamedTuple):
    line: int | None
    name: str
    colors: list[str]


class _Pairs(list[tuple[str, object]]):
    """A JSON object that keeps its repeated keys."""


def parse_coloring(document: Document, graph: Graph) -> dict[Hashable, int]:
    coloring = {}
    for line, name, colors in _assignments(document, graph):
        if len(colors) != 1:
            raise document.error(f"vertex {excerpt(str(name))} needs one color, not {len(colors)}", line)
        coloring[name] = colors[0]
    return coloring


def parse_lists(document: Document, graph: Graph) -> dict[Hashable, list[int]]:
    return {name: colors for _, name, colors in _assignments(document, graph)}


def _assignments(document: Document, graph: Graph) -> Iterator[tuple[int | None, Hashable, list[int]]]:
    """Each vertex that the file mentions, with its line and its colors in ascending order."""
    given: dict[int, list[int]] = {}
    for line, name, words in _entries(document, graph):
        v = graph.find(name)
        if v is None:
            raise document.error(f"{graph.source or 'the graph'} has no vertex {excerpt(name)}", line)
        colors = sorted({_color(document, word, line) for word in words})
        if given.setdefault(v, colors) != colors:
            raise document.error(f"vertex {excerpt(name)} appears again, with other colors", line)
        yield line, graph.names[v], colors


def _color(document: Document, word: str, line: int | None) -> int:
    color = natural(word.removesuffix(".0"))
    if not color:
        raise document.error(f"a color is a whole number from 1 up, not {excerpt(word)}", line)
    return color


def _entries(document: Document, graph: Graph) -> Iterator[_Entry]:
    if _JSON.match(document.data):
        return _json_entries(document)
    if (marked := by_signature(document)) and (format := catalog.named(marked)).colors:
        return (_Entry(line, name, [color]) for line, name, color in format.load().parse_colors(document))
    return _text_entries(document, graph)


def _json_entries(document: Document) -> Iterator[_Entry]:
    pairs = json_text.load(document, object_pairs_hook=_Pairs)
    fields = dict(pairs)
    if "coloring" in fields and isinstance(fields["coloring"], _Pairs | None):
        pairs = fields["coloring"]
        if pairs is None:
            raise document.error("this result holds no coloring")
    for name, value in pairs:
        colors = value if type(value) is list else [value]
        yield _Entry(None, name, ["[...]" if isinstance(color, list) else str(color) for color in colors])


def _text_entries(document: Document, graph: Graph) -> Iterator[_Entry]:
    first = True
    for number, line in document.lines():
        line = line.strip()
        if not line.strip(",;"):
            continue
        readings = _readings(line, document, number)
        words = next((words for words in readings if words and graph.find(words[0]) is not None), None)
        if line[0] in "#%" and (words is None or not all(map(natural, words[1:]))):
            continue  # a comment, unless a vertex is called that
        if words is None:
            if first and _HEADING.fullmatch(re.split(r"[\s,;]+", line.rstrip(",;"))[-1].strip('"')):
                continue
            words = next(_readings(line, document, number), [line])
        first = False
        colors = words[1:]
        if not all(map(str.isdigit, colors)):
            colors = re.findall(r"[^\s,;]+", " ".join(colors))
        yield _Entry(number, words[0], colors)


def _readings(line: str, document: Document, number: int) -> Iterator[list[str]]:
    """The ways to take a line as a name and colors: as a row of a table, or as words."""
    if cell := _QUOTED_CELL.fullmatch(line):
        name, colors = cell[1].replace('""', '"'), re.findall(r'[^\s,;"]+', cell[2])
        yield [name[1:] if name.startswith("'") and _FORMULA.match(name, 1) else name, *colors]
    for delimiter in "\t;," if line[0] != '"' else "":
        if delimiter in line:
            name, _, rest = line.partition(delimiter)
            yield [name.strip(), *re.findall(r'[^\s,;"]+', rest.partition(" #")[0])]
    if cell and not line[cell.start(2) - 1].isspace():
        return
    words = line.split() if line[0] in "#%" else split(line, document.name, number)
    # The name may have spaces and no quotes. It reaches at least to the last word that is not a number.
    least = max((i for i, word in enumerate(words) if not word[:1].isdigit()), default=0) + 1
    for size in range(least, min(len(words), _MAX_NAME_WORDS) + 1):
        yield [" ".join(words[:size]), *words[size:]]
    yield words


def write(rows: Mapping[Hashable, Iterable[int]]) -> Iterator[str]:
    for name, colors in zip(spellings(rows), rows.values(), strict=True):
        yield " ".join((quote(name), *map(str, colors))) + "\n"


def write_json(values: Mapping[Hashable, object]) -> Iterator[str]:
    yield json.dumps(dict(zip(spellings(values), values.values(), strict=True))) + "\n"


def write_table(coloring: Mapping[Hashable, int], delimiter: str) -> Iterator[str]:
    yield f"vertex{delimiter}color\n"
    for name, color in zip(spellings(coloring, _LINE_BREAKING), coloring.values(), strict=True):
        cell = ("'" + name if _FORMULA.match(name) else name).replace('"', '""')
        yield f'"{cell}"{delimiter}{color}\n'
