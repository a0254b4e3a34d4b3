"""Colorings, lists and layouts: `vertex color...` a line, or a JSON object from vertices to colors.

A coloring may also be a color for each vertex in turn, or classes.
"""

import contextlib
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from cliquecolor.core.colorings import AnyColoring, labels_by_vertex
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats import catalog
from cliquecolor.formats.coloring_writers import FORMULA, MISSING, label_of
from cliquecolor.formats.detect import by_signature
from cliquecolor.formats.graphs import bracketed
from cliquecolor.formats.tabular.rows import find_delimiter, read_rows, sample_lines
from cliquecolor.formats.text.document import Document, excerpt
from cliquecolor.formats.text.scan import scan
from cliquecolor.formats.text.words import natural, quote, split

_JSON = re.compile(rb'\s*\{\s*(?:\}\s*$|"(?:[^"\\]|\\.)*+"\s*:)')
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")*+)" *[\t;,]([^#]*).*')
_QUOTED_WORD = re.compile(r"""("(?:[^"\\]|\\.|"")*+"|'[^']*+')(\s.*|)""")
_OUR_WORD = r""""(?:[^"\\]|\\.)*+"|[^\s"#,;]++"""
_OUR_LINE = re.compile(rf"({_OUR_WORD})((?: [0-9]++)*+| (?:{_OUR_WORD}))\n")
_OUR_ROW = re.compile(r'"((?:[^"]|"")*+)"[,\t](?:(-?[0-9]++)|"((?:[^"]|"")*+)")\n')
_HEADING = re.compile(r"(?i)(?:allowed.?)?colou?rs?|lists?")
_NAME_HEADING = re.compile(r"(?i)vertex|node|name|id")
_COLOR = re.compile(r'[^\s,;"]+')
_REAL = r"([-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?)"
_POINT = re.compile(rf"[(\[]? ?{_REAL} {_REAL} ?[)\]]?")
_MAX_TITLE_LINES = 10
_MAX_NAME_WORDS = 12  # of a name with spaces that is not quoted


class _Entry(NamedTuple):
    line: int | None
    name: str
    colors: list[str]


class _Pairs(list[tuple[str, Any]]):
    """A JSON object that keeps its repeated keys."""


def parse_coloring(document: Document, graph: Graph) -> dict[Hashable, Any]:
    is_json = _JSON.match(document.data)
    if (plain := (_json_coloring if is_json else _scan_coloring)(document, graph)) is not None:
        return plain
    if not is_json and (rows := _without_names(document, graph)) is not None:
        try:
            return {graph.names[v]: label for v, label in labels_by_vertex(rows, graph).items()}
        except InputError as error:
            raise document.error(error.cause, 1) from None
    coloring = {}
    for line, name, colors in _assignments(document, graph, _label):
        if len(colors) != 1:
            raise document.error(f"vertex {excerpt(str(name))} needs one color, not {len(colors)}", line)
        coloring[name] = colors[0]
    words = {color for color in coloring.values() if isinstance(color, str)}
    if words and len(words) < len(set(coloring.values())):
        document.warn(f"{excerpt(min(words))} was read as a color, though others are numbers")
    return coloring


def _without_names(document: Document, graph: Graph) -> AnyColoring | None:
    """The coloring, if it is bracketed, or a color for each vertex in turn, or a class a line."""
    lines = sample_lines(document)
    if lines and re.match(r"\s*(?:[\[{]|array\()", lines[0]) and graph.find(lines[0].split()[0]) is None:
        content: AnyColoring = bracketed.load(document)
        if isinstance(content, list) and all(isinstance(x, tuple) and len(x) == 2 for x in content):
            with contextlib.suppress(TypeError):  # a name without a hash is refused as in a class
                coloring = dict(content)
                if again := [str(name) for name, color in content if coloring[name] != color]:
                    raise document.error(f"vertex {excerpt(again[0])} appears again, with other colors", 1)
                return coloring
        return content
    widths = {len(_COLOR.findall(line)) for line in lines}
    if not lines or widths == {2} or '"' in "".join(lines) or by_signature(document):
        return None
    rows = [_COLOR.findall(line) for _, line in document.uncommented()]
    words = [word for row in rows for word in row]
    if len(words) != graph.n:
        return None
    if len(rows) == 1 or widths == {1}:
        return list(map(label_of, words))
    return rows if len(set(map(graph.find, words)) - {None}) == graph.n else None


def _scan_coloring(document: Document, graph: Graph) -> dict[Hashable, int] | None:
    """A shortcut for the usual large file: vertices 1..n or 0..n-1, each once, and no fault to report."""
    if not isinstance(graph.names, range) or graph.names.step != 1:
        return None
    coloring: dict[Hashable, int] = {}
    for lines in scan(document, comments=b"#%"):
        if (lines.sizes != 2).any() or lines.padded(0).any():
            return None
        names, colors, before = lines.column(0), lines.column(1), len(coloring)
        coloring.update(zip(names.tolist(), colors.tolist(), strict=True))
        faulty = (names < max(graph.names.start, 0)) | (names >= graph.names.stop) | (colors < 0)
        if faulty.any() or len(coloring) < before + len(names):
            return None
    return coloring


def _json_coloring(document: Document, graph: Graph) -> dict[Hashable, int] | None:
    """The like shortcut for JSON: each vertex once, with a plain number."""
    pairs = _json_pairs(document)
    texts, colors = [text for text, _ in pairs], [color for _, color in pairs]
    if set(map(type, colors)) != {int}:
        return None
    names: Iterable[Hashable] = graph.names
    if texts != list(map(str, names)):  # as `solve` prints them, they need no looking up
        names = (graph.names[v] for v in map(graph.find, texts) if v is not None)
    coloring = dict(zip(names, colors, strict=False))
    return coloring if len(coloring) == len(pairs) else None


def parse_lists(document: Document, graph: Graph) -> dict[Hashable, list[int]]:
    if not document.data.strip():
        document.warn("the file is empty, so every vertex may take any color")
    return {name: colors for _, name, colors in _assignments(document, graph, _color)}


def parse_layout(document: Document, graph: Graph) -> dict[Hashable, list[float]]:
    """`vertex x y` a line."""
    layout: dict[Hashable, list[float]] = {}
    for line, name, words in _entries(document, graph):
        match = _POINT.fullmatch(" ".join(words).replace("\N{MINUS SIGN}", "-"))
        point = [float(match[1]), float(match[2])] if match else []
        if (v := graph.find(name)) is None and not (layout or point):
            continue  # a heading
        if v is None:
            raise document.error(f"{graph.source or 'the graph'} has no vertex {excerpt(name)}", line)
        if not point:
            raise document.error(f"vertex {excerpt(name)} needs two numbers, such as 0.5 -1", line)
        if layout.setdefault(graph.names[v], point) != point:
            raise document.error(f"vertex {excerpt(name)} appears again, at another point", line)
    return layout


def _assignments(
    document: Document, graph: Graph, read: Callable[[Document, str, int | None], Any]
) -> Iterator[tuple[int | None, Hashable, list[Any]]]:
    """Each vertex that the file mentions, with its line and its colors in ascending order."""
    given: dict[int, list[Any]] = {}
    for line, name, words in _entries(document, graph):
        v = graph.find(name)
        if v is None:
            raise document.error(f"{graph.source or 'the graph'} has no vertex {excerpt(name)}", line)
        colors = sorted({read(document, word, line) for word in words}, key=lambda x: (isinstance(x, str), x))
        if given.setdefault(v, colors) != colors:
            raise document.error(f"vertex {excerpt(name)} appears again, with other colors", line)
        yield line, graph.names[v], colors


def _label(document: Document, word: str, line: int | None) -> int | str:
    if word in MISSING:
        raise document.error(f"{excerpt(word)} is no color; leave out a vertex without one", line)
    return label_of(word)


def _color(document: Document, word: str, line: int | None) -> int:
    color = natural(word.removesuffix(".0"))
    if not color:
        raise document.error(f"a color is a whole number from 1 up, not {excerpt(word)}", line)
    return color


def _entries(document: Document, graph: Graph) -> Iterable[_Entry]:
    if _JSON.match(document.data):
        return _json_entries(document)
    if (entries := _as_we_write(document, graph)) is not None:
        return entries
    if (marked := by_signature(document)) and (format := catalog.named(marked)).colors:
        return (_Entry(line, name, [color]) for line, name, color in format.load().parse_colors(document))
    return _table_entries(document) or _text_entries(document, graph)


def _as_we_write(document: Document, graph: Graph) -> list[_Entry] | None:
    """The entries, if the file is just as we would write it. No name can then pass for a heading."""
    is_table = document.data.startswith((b"vertex,color\n", b"vertex\tcolor\n"))
    entries: list[_Entry] = []
    for number, line in islice(document.lines(), is_table, None):
        if not entries and line.startswith("# "):  # the summary of `solve`
            continue
        if not (row := (_OUR_ROW if is_table else _OUR_LINE).fullmatch(line)):
            return None
        name = _cell_text(row[1]) if is_table else split(row[1], document.name, number)[0]
        if graph.find(name) is None or not (is_table or quote(name) == row[1]):
            return None
        colors = [row[2] or _cell_text(row[3])] if is_table else split(row[2], document.name, number)
        entries.append(_Entry(number, name, colors))
    return entries


def _cell_text(quoted: str) -> str:
    text = quoted.replace('""', '"')
    return text[1:] if text.startswith("'") and FORMULA.match(text, 1) else text


def _json_pairs(document: Document) -> _Pairs:
    """The whole object, or its `coloring` if it is a result."""
    pairs: _Pairs = document.json(object_pairs_hook=_Pairs)
    for key, value in pairs:
        if key == "coloring" and value is None:
            raise document.error("this result holds no coloring")
        if key == "coloring" and isinstance(value, _Pairs):
            return value
    return pairs


def _json_entries(document: Document) -> Iterator[_Entry]:
    for name, value in _json_pairs(document):
        colors = value if type(value) is list else [value]
        yield _Entry(None, name, ["[...]" if isinstance(color, list) else str(color) for color in colors])


def _table_entries(document: Document) -> list[_Entry] | None:
    """The entries of a table that is more than `vertex,color`: with a title, or with other columns."""
    top = sample_lines(document)[:_MAX_TITLE_LINES]
    heading = next((line for line in top if any(map(_HEADING.fullmatch, re.split(r'[\t;,"] *', line)))), "")
    delimiter = find_delimiter([heading])
    if not delimiter or not _NAME_HEADING.search(heading) or re.search(r"\d", heading):
        return None
    rows = read_rows(document, delimiter)
    for position, (_, fields) in enumerate(islice(rows, _MAX_TITLE_LINES)):
        names = [i for i, field in enumerate(fields) if _NAME_HEADING.fullmatch(field)]
        colors = [i for i, field in enumerate(fields) if _HEADING.fullmatch(field)]
        if names and colors and (position, names[0], len(fields)) != (0, 0, 2):
            name = slice(names[0], names[0] + 1)
            color = slice(colors[0], None if colors[0] == len(fields) - 1 else colors[0] + 1)
            return [_Entry(n, "".join(row[name]), _COLOR.findall(" ".join(row[color]))) for n, row in rows]
        if names and colors:
            break
    return None


def _text_entries(document: Document, graph: Graph) -> Iterator[_Entry]:
    first = True
    for number, line in document.lines():
        if not (line := line.strip()).strip(",;"):
            continue
        entries = [_Entry(number, name, _COLOR.findall(rest.split(" #")[0])) for name, rest in _cuts(line)]
        known = [entry for entry in entries if graph.find(entry.name) is not None]
        numbered = [entry for entry in known if all(map(natural, entry.colors))]
        if line[0] in "#%" and not numbered:
            continue  # a comment, unless a vertex is called that
        if first and not known and _HEADING.fullmatch(re.split(r"[\s,;]+", line.rstrip(",;"))[-1].strip('"')):
            continue
        first = False
        yield (numbered or known[::-1] or entries)[0]


def _cuts(line: str) -> Iterator[tuple[str, str]]:
    """The ways to cut a line into a name and the rest. The name may have spaces and no quotes."""
    if cell := _QUOTED_CELL.fullmatch(line):
        yield _cell_text(cell[1]), cell[2]
    if quoted := _QUOTED_WORD.fullmatch(line):
        yield split(quoted[1], "", 0)[0], quoted[2]
    gaps = islice(re.finditer(r"[\s,;]++|$", line), _MAX_NAME_WORDS)
    for gap in sorted(gaps, key=lambda gap: not gap[0].strip(" ")):  # a delimiter is likelier than a blank
        yield line[: gap.start()], line[gap.start() :]
