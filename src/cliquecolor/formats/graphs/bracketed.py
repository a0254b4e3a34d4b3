"""Bracketed text as Python, Sage, NumPy and Mathematica print it. It is parsed, and never evaluated."""

import json
import math
import re
from itertools import pairwise
from typing import Any, NamedTuple

from cliquecolor.cliques.hypergraph import Primal, sets_in
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph
from cliquecolor.formats.builder import MAX_NESTING, build_sets, too_deep
from cliquecolor.formats.graphs.node_link import graph_of, text_of
from cliquecolor.formats.text.document import Document, excerpt

_ASSIGNMENT = re.compile(r"(?:\s++|\#.*+)*+(?:\w++(?:\[\d++\])?[ \t]*+:?=)?")
_TOKEN = re.compile(
    r"""(?:[\s,]++|\#.*+|\(\*(?s:.*?)\*\)|\\\n|\.(?=\s|\Z)|\w++=[\w.]++)*+(?:
      (?P<link><->|->|--|:|\\\[(?:Un)?[dD]irectedEdge\]|[\uf3d4\uf3d5\u2194\u2192])
    | (?P<number>-?(?!0\d)\d{1,100}+(?P<fraction>\.(?!\.)\d*+(?:[eE][-+]?\d++)?)?)(?![\w.]|-\d)
    | (?P<head>[A-Za-z_][\w.]*+)?(?P<open>[(\[{]|<\|)
    | (?P<close>[)\]}]|\|>)
    | "(?P<double>(?:[^"\\]|\\.)*+)" | '(?P<single>(?:[^'\\]|\\.)*+)'
    | (?P<semicolon>;) | (?P<word>\w++(?:[-.' ]\w++)*+) | (?P<other>.++) | \Z)""",
    re.VERBOSE,
)
_ASIDE = re.compile(r"""\#.*+|"(?:[^"\\]|\\.)*+"|(?<!\w)'[^']*+'""")  # where a comma parts no names
_CLOSERS = {"(": ")", "[": "]", "{": "}", "<|": "|>"}
_CONSTANTS = {"None": None, "null": None, "True": 1, "true": 1, "False": 0, "false": 0, "Infinity": math.inf}
_CONSTANTS |= {"inf": math.inf, "Inf": math.inf}
_EDGE = re.compile(r"(?i)(?:(?:un)?directed)?edge|e|arc|link|(?:twoway)?rule")
_PLAIN = r"list|set|frozenset|u?int\d*|float\d*|str_"
_WRAPPER = re.compile(rf"(?i)(?:\w+\.)*(?:(?:di)?graph|\w*(?:array|matrix|view)|{_PLAIN})")


class _Entry(NamedTuple):
    """Of a dict."""

    key: Any
    value: Any


class _Group:
    def __init__(self, head: str | None, closer: str | None) -> None:
        self.head, self.closer = head, closer
        self.items: list[Any] = []
        self.link: str | None = None  # between the last item and the next
        self.breaks = [0]  # where rows begin, in a matrix of MATLAB

    def add(self, item: Any) -> None:
        if self.link:
            left = self.items.pop()
            is_entry = self.link == ":" or (isinstance(item, list) and not isinstance(left, list))
            item, self.link = _Entry(left, item) if is_entry else (left, item), None
        self.items.append(item)


def parse(document: Document) -> Graph:
    return graph_of(document, load(document))


def parse_sets(document: Document) -> Primal:
    """A set in each pair of brackets, or under each key."""
    content = load(document)
    is_one = isinstance(content, list) and not any(isinstance(x, list | tuple | dict) for x in content)
    try:
        sets, _ = sets_in([content] if is_one else content)
    except InputError as error:
        raise document.error(error.cause, 1) from None
    if any(isinstance(name, list) for row in sets for name in row):
        raise document.error("expected just the sets, and not lists within them", 1)
    bare = _ASIDE.sub("", document.text)
    for name, *others in sets:
        if not others and isinstance(name, str) and " " in name and name in bare:
            raise document.error(f"{excerpt(name)} may be one name or several; use one separator", 1)
    return build_sets(document, [[text_of(document, name) for name in row] for row in sets])


def load(document: Document) -> Any:
    """The value that the text stands for, in lists, tuples and dicts. Several values make a list."""
    text, stack = document.text, [_Group(None, None)]
    has_commas = "," in _ASIDE.sub("", text)  # then a name may have blanks
    for token in _TOKEN.finditer(text, _ASSIGNMENT.match(text).end()):  # type: ignore[union-attr]
        kind, group = token.lastgroup, stack[-1]
        if kind == "number":
            number = float(token[kind]) if token["fraction"] else int(token[kind])
            group.add(int(number) if number % 1 == 0 else number)
        elif kind == "open":
            stack.append(_Group(token["head"], _CLOSERS[token[kind]]))
            if len(stack) > MAX_NESTING:
                raise too_deep(document, _line(text, token))
        elif kind == "close" and token[kind] == group.closer and not group.link:
            stack[-2].add(_value(document, stack.pop(), token))
        elif kind == "link" and group.items and not group.link:
            group.link = token[kind]
        elif kind == "semicolon":
            group.breaks.append(len(group.items))
        elif kind == "word":
            for word in [token[kind]] if has_commas else token[kind].split():
                group.add(_CONSTANTS.get(word, word))
        elif kind in ("double", "single"):
            group.add(_unescaped(token[kind]))
        elif kind:
            cause = "parts were left out in printing" if token[kind][:2] == ".." else "it does not fit here"
            raise document.error(f"cannot read {excerpt(token[kind])}: {cause}", _line(text, token))
    if len(stack) > 1 or stack[0].link:
        raise document.miscounted("a bracket does not close")
    items = stack[0].items
    is_one = len(items) == 1 and not isinstance(items[0], tuple)
    return items[0] if is_one else _value(document, stack[0], None)


def _value(document: Document, group: _Group, token: re.Match[str] | None) -> Any:
    items, head = group.items, group.head
    entries = [item for item in items if isinstance(item, _Entry)]
    if len(group.breaks) > 1 and group.closer == "]" and all(isinstance(x, int | float) for x in items):
        items = [items[a:b] for a, b in pairwise([*group.breaks, len(items)]) if a < b]
    if head and _EDGE.fullmatch(head):
        return tuple(items)
    if head and _WRAPPER.fullmatch(head) and len(items) == 1:
        return items[0]
    if head == "Graph" and len(items) > 1 and all(isinstance(part, list) for part in items[:2]):
        return {"nodes": items[0], "edges": items[1]}
    if not head and not entries:
        return tuple(items) if group.closer == ")" else items
    keys = [tuple(key) if isinstance(key, list) else key for key, _ in entries]
    if not head and len(set(map(repr, keys))) == len(items):
        names = (key if isinstance(key, int | str) else repr(key) for key in keys)
        return dict(zip(names, (value for _, value in entries), strict=True))
    cause = f"cannot tell what {excerpt(head)} makes" if head else "a dict has a key twice, or lacks one"
    raise document.error(cause, token and _line(token.string, token))


def _unescaped(text: str) -> str:
    try:
        return str(json.loads(f'"{text}"')) if "\\" in text else text
    except ValueError:
        return re.sub(r"\\(['\"\\])", r"\1", text)


def _line(text: str, token: re.Match[str]) -> int:
    return text.count("\n", 0, token.start(token.lastgroup or 0)) + 1
