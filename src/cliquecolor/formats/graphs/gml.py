"""GML: nested lists of `key value`. Vertices are named by their labels if all have one, else by their ids."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple

from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_NESTING, Builder, labels_or_ids, too_deep
from cliquecolor.formats.text.document import Document, excerpt

_PAIR = re.compile(
    rb"""(?:\s++|\#.*+)*+
    (?: (?P<close>\])
      | (?P<key>[A-Za-z_\x80-\xff][^\s\[\]"]*+) (?:\s++|\#.*+)*+
        (?: (?P<open>\[) | "(?P<string>[^"]*+)" | (?P<bare>[^\s\[\]"]++) )
      | (?P<end>\Z)
      | (?P<stray>.{1,40}) )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|\w{1,30}|#[xX][0-9a-fA-F]{1,6});")
_IDENTIFYING = ("id", "source", "target")


class _Record(NamedTuple):
    path: tuple[str, ...]  # the keys of the lists around it, and its own
    offset: int
    values: dict[str, str]


def parse(document: Document) -> Graph:
    builder = Builder(document)
    labels: list[str | None] = []
    ends: list[tuple[int, str, str]] = []
    graphs = []
    for record in _records(document):
        if record.path == ("graph", "node"):
            name = _require(document, record, "id")
            if name in builder.numbers:
                raise document.error(f"two nodes have id {excerpt(name)}", document.line_at(record.offset))
            builder.vertex(name)
            labels.append(record.values.get("label"))
        elif record.path == ("graph", "edge"):
            source, target = _require(document, record, "source"), _require(document, record, "target")
            ends.append((record.offset, source, target))
            builder.weights += "weight" in record.values or "value" in record.values
        elif record.path == ("graph",):
            graphs.append(record)
        elif record.path[-1] in ("node", "edge") and record.values.keys() & _IDENTIFYING:
            cause = f"this {record.path[-1]} is not directly inside the graph; is a bracket misplaced?"
            raise document.error(cause, document.line_at(record.offset))
    if len(graphs) != 1:
        line = document.line_at(graphs[1].offset) if graphs else 1
        raise document.error(f"expected one `graph [ ... ]`, but there are {len(graphs)}", line)
    for offset, source, target in ends:
        for name in (source, target):
            if name not in builder.numbers:
                raise document.error(f"no node has the id {excerpt(name)}", document.line_at(offset))
        builder.edge(source, target)
    builder.arcs = len(ends) if graphs[0].values.get("directed") == "1" else 0
    given = [label for label in labels if label is not None]
    return builder.graph(labels_or_ids(document, given, list(builder.numbers)) if given == labels else None)


def _records(document: Document) -> Iterator[_Record]:
    """Each list as it closes, with the values in it that are not lists."""
    stack = [_Record((), 0, {})]
    for match in _PAIR.finditer(document.data):
        kind, top = match.lastgroup, stack[-1]
        if kind == "open":
            stack.append(_Record((*top.path, match["key"].decode().lower()), match.start("key"), {}))
            if len(stack) > MAX_NESTING:
                raise too_deep(document, document.line_at(match.end()))
        elif kind in ("string", "bare"):
            key, value = match["key"].decode().lower(), match[kind].decode()
            if key in top.values and key in _IDENTIFYING and top.path[-1:] in (("node",), ("edge",)):
                raise document.error(f"a second {key} in one list", document.line_at(match.start("key")))
            top.values[key] = _ENTITY.sub(_character, value) if "&" in value else value
        elif kind == "close" and top.path:
            yield stack.pop()
        elif kind != "end":
            found = excerpt(match[kind or 0].decode(errors="ignore"))
            line = document.line_at(match.end() - 1)
            raise document.error(f"expected a key and its value, not {found}", line)
    if stack[-1].path:
        cause = f"the list `{stack[-1].path[-1][:40]} [` is never closed; is the file cut short?"
        raise document.error(cause, document.line_at(stack[-1].offset))


def _character(entity: re.Match[str]) -> str:
    code = int(entity[1] or 0)
    return chr(code) if 0 < code < 0xD800 else html.unescape(entity[0])


def _require(document: Document, record: _Record, key: str) -> str:
    if key not in record.values:
        raise document.error(f"this {record.path[-1]} has no {key}", document.line_at(record.offset))
    return record.values[key]
